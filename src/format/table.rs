//! Typed access to a parsed TOML document, with errors that keep their place.

use dashu_int::IBig;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{Fault, Span, limits, scalar};
use crate::model::Number;
use crate::model::text::{quoted, suggestion};

/// The newest version of the file formats that this program reads.
pub const FORMAT: u32 = 1;

pub struct Document<'a>(DeTable<'a>);

impl<'a> Document<'a> {
    /// Parses `text`, and refuses a `format` that is too new before anything else is judged.
    pub fn parse(text: &'a str) -> Result<Self, Fault> {
        limits::enforce(text.len(), limits::TOML_BYTES, "bytes in this TOML file")?;
        let table = DeTable::parse(text).map_err(|error| {
            let fault = Fault {
                span: error.span(),
                ..Fault::new(format!("invalid TOML: {}", error.message()))
            };
            let place = error.span().and_then(|span| text.get(span.start..)).unwrap_or_default();
            let word = place.split([',', '\n', '}', ']']).next().unwrap_or_default();
            match word {
                _ if word.contains(['“', '”', '‘', '’']) => {
                    fault.help("use straight quotes: \"name\"")
                }
                _ if word.contains(['/', '\u{2212}']) => {
                    fault.help("put such a number in quotes, as in \"-7/4\"")
                }
                _ => fault,
            }
        })?;
        let document = Self(table.into_inner());
        if let Some(format) = document.root().get("format") {
            check_format(&format.number()?).map_err(|fault| fault.at(format.span()))?;
        }
        Ok(document)
    }

    pub fn root(&self) -> Table<'_> {
        Table { entries: &self.0, span: None }
    }
}

pub fn check_format(version: &Number) -> Result<(), Fault> {
    if *version > Number::from(FORMAT) {
        return Err(Fault::new(format!(
            "this file has format {version}, and this wsynt reads format {FORMAT}"
        ))
        .help("install a newer wsynt"));
    }
    if *version != Number::ONE {
        return Err(Fault::new(format!("there is no format {version}")).help("write `format = 1`"));
    }
    Ok(())
}

#[derive(Clone)]
pub struct Table<'a> {
    entries: &'a DeTable<'a>,
    span: Option<Span>,
}

impl<'a> Table<'a> {
    /// The keys and values in the file's order.
    pub fn entries(&self) -> impl Iterator<Item = (&'a str, Value<'a>)> + use<'a> {
        self.entries.iter().map(|(key, value)| (key.get_ref().as_ref(), Value(value)))
    }

    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        self.entries().find(|&(name, _)| name == key).map(|(_, value)| value)
    }

    pub fn require(&self, key: &str) -> Result<Value<'a>, Fault> {
        self.get(key).ok_or_else(|| {
            let fault = self.fault(format!("the key `{key}` is missing"));
            let holds_it = |(_, value): &(&str, Value)| {
                value.table().is_ok_and(|inner| inner.get(key).is_some())
            };
            match self.entries().find(holds_it) {
                Some((header, _)) => fault.help(format!(
                    "it stands below [{header}], so it belongs to that table; move it up"
                )),
                None => fault.help(format!("add `{key} = ...`")),
            }
        })
    }

    pub fn fault(&self, message: String) -> Fault {
        Fault { span: self.span.clone(), ..Fault::new(message) }
    }

    pub fn span(&self) -> Span {
        self.span.clone().unwrap_or_default()
    }

    pub fn text(&self, key: &str) -> Result<Option<String>, Fault> {
        self.get(key).map(|value| value.text().map(str::to_owned)).transpose()
    }

    pub fn weight(&self) -> Result<Number, Fault> {
        self.get("weight").map_or(Ok(Number::ZERO), Value::number)
    }

    /// Refuses keys outside these groups, so that a misspelt one is never ignored.
    pub fn allow(&self, groups: &[&[&str]]) -> Result<(), Fault> {
        let known = groups.iter().flat_map(|group| group.iter().copied());
        let mut keys = self.entries.keys();
        match keys.find(|key| !known.clone().any(|name| name == key.get_ref())) {
            None => Ok(()),
            Some(key) => Err(Fault::new(format!("unknown key {}", quoted(key.get_ref())))
                .at(key.span())
                .help(suggestion(key.get_ref(), known))),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Value<'a>(&'a Spanned<DeValue<'a>>);

impl<'a> Value<'a> {
    pub fn span(self) -> Span {
        self.0.span()
    }

    pub fn fault(self, message: String) -> Fault {
        Fault::new(message).at(self.span())
    }

    fn mismatch(self, expected: &str) -> Fault {
        self.fault(format!(
            "expected {expected}, but this is of type {}",
            self.0.get_ref().type_str()
        ))
    }

    pub fn text(self) -> Result<&'a str, Fault> {
        self.0.get_ref().as_str().ok_or_else(|| self.mismatch("text in quotes"))
    }

    pub fn truth(self) -> Result<bool, Fault> {
        self.0.get_ref().as_bool().ok_or_else(|| self.mismatch("true or false"))
    }

    /// The name of a state or letter. A bare whole number is a name too.
    pub fn name(self) -> Result<&'a str, Fault> {
        match self.0.get_ref() {
            DeValue::String(name) if name.is_empty() => {
                Err(self.fault("a name cannot be empty".into()))
            }
            DeValue::String(name) => Ok(name),
            DeValue::Integer(digits) if digits.radix() == 10 => Ok(digits.as_str()),
            _ => Err(self.mismatch("a name in quotes")),
        }
    }

    pub fn number(self) -> Result<Number, Fault> {
        let number = match self.0.get_ref() {
            DeValue::Integer(digits) if digits.radix() == 10 => scalar::number(digits.as_str()),
            DeValue::Integer(digits) => {
                limits::enforce(digits.as_str().len(), limits::DIGITS, "digits in this number")
                    .and_then(|()| {
                        IBig::from_str_radix(digits.as_str(), digits.radix()).map_err(Fault::new)
                    })
                    .map(Number::from)
            }
            DeValue::Float(digits) => scalar::number(digits.as_str()),
            DeValue::String(text) => scalar::number(text),
            _ => Err(self.mismatch("a number")),
        };
        number.map_err(|fault| fault.at(self.span()))
    }

    /// The text of an expression, which may be written as a bare number or truth value.
    pub fn expression(self) -> Result<String, Fault> {
        match self.0.get_ref() {
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Boolean(truth) => Ok(truth.to_string()),
            _ => self.number().map(|number| number.to_string()),
        }
    }

    pub fn list(self) -> Result<Vec<Self>, Fault> {
        let items =
            self.0.get_ref().as_array().ok_or_else(|| self.mismatch("a list in [brackets]"))?;
        Ok(items.iter().map(Value).collect())
    }

    pub fn table(self) -> Result<Table<'a>, Fault> {
        let entries =
            self.0.get_ref().as_table().ok_or_else(|| self.mismatch("a table in {braces}"))?;
        Ok(Table { entries, span: Some(self.span()) })
    }
}
