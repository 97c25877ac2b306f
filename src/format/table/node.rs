//! The tables and values of a TOML document, whether they were parsed or are read in place.

use std::fmt::Display;

use dashu_int::IBig;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::document::Document;
use super::rows::Row;
use crate::format::source::span_within;
use crate::format::{Fault, Span, limits, scalar};
use crate::model::Number;
use crate::model::rules::Text;
use crate::model::text::{quoted, suggestion};

#[derive(Clone, Copy)]
enum Entries<'a> {
    Parsed(&'a DeTable<'a>),
    InPlace(Row<'a>),
}

/// A table, inline or below a header, or the root of a document.
#[derive(Clone)]
pub struct Table<'a> {
    document: &'a Document<'a>,
    entries: Entries<'a>,
    /// `None` for the root.
    span: Option<Span>,
}

impl<'a> Table<'a> {
    pub(super) fn root(document: &'a Document<'a>) -> Self {
        Self { document, entries: Entries::Parsed(&document.entries), span: None }
    }

    /// The keys and values in the file's order.
    pub fn entries(&self) -> impl Iterator<Item = (&'a str, Value<'a>)> {
        let (parsed, in_place) = match &self.entries {
            Entries::Parsed(table) => (Some(*table), &[][..]),
            Entries::InPlace(row) => (None, row.pairs()),
        };
        let document = self.document;
        let parsed = parsed.into_iter().flatten().map(move |(key, value)| {
            let content = match &document.rows {
                Some(rows) if rows.span.start == value.span().start => {
                    Content::InPlace(&document.text[rows.span.clone()])
                }
                _ => Content::Parsed(value),
            };
            (key.get_ref().as_ref(), content)
        });
        let in_place = in_place.iter().map(|&(key, value)| (key, Content::InPlace(value)));
        parsed.chain(in_place).map(move |(key, content)| (key, Value { document, content }))
    }

    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        self.entries().find(|&(name, _)| name == key).map(|(_, value)| value)
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    /// The value under `key`, whose absence is a fault.
    pub fn require(&self, key: &str) -> Result<Value<'a>, Fault> {
        let missing = || Fault::new(format!("the key `{key}` is missing")).near(&self.span);
        self.get(key).ok_or_else(|| missing().help(self.advice_for_missing(key)))
    }

    fn advice_for_missing(&self, key: &str) -> String {
        for (header, value) in self.entries() {
            if value.table().is_ok_and(|inner| inner.has(key)) {
                return format!(
                    "it stands below [{header}], so it belongs to that table; move it up"
                );
            }
        }
        if key == "final" {
            "list the states in which a word may end: `final = [\"done\"]`".to_owned()
        } else {
            format!("add `{key} = ...`")
        }
    }

    /// All of an inline table, the header of another, and empty for the root.
    pub fn span(&self) -> Span {
        self.span.clone().unwrap_or_default()
    }

    /// The string under `key`, if there is that key.
    pub fn text(&self, key: &str) -> Result<Option<String>, Fault> {
        self.get(key).map(|value| value.text().map(str::to_owned)).transpose()
    }

    /// What `parse` makes of the expression under `key`, if there is that key.
    pub fn parsed<T>(
        &self,
        key: &str,
        parse: impl FnOnce(&str) -> Result<T, Fault>,
    ) -> Result<Option<T>, Fault> {
        let Some(value) = self.get(key) else { return Ok(None) };
        parse(&value.expression()?).map(Some).map_err(|fault| fault.at(value.span()))
    }

    /// Whether the table's `kind` is this one, however it is capitalised.
    pub fn is_kind(&self, wanted: &str) -> Result<bool, Fault> {
        Ok(self.text("kind")?.is_some_and(|kind| kind.trim().eq_ignore_ascii_case(wanted)))
    }

    /// The number under `weight`, which is 0 by default.
    pub fn weight(&self) -> Result<Number, Fault> {
        self.get("weight").map_or(Ok(Number::ZERO), Value::number)
    }

    /// Refuses keys outside these groups, so that a misspelt one is never ignored.
    pub fn allow(&self, groups: &[&[&str]]) -> Result<(), Fault> {
        let known = groups.iter().flat_map(|group| group.iter().copied());
        for (key, _) in self.entries() {
            if !known.clone().any(|name| name == key) {
                let fault = Fault::new(format!("unknown key {}", quoted(key)));
                return Err(fault.near(&self.span_of_key(key)).help(suggestion(key, known)));
            }
        }
        Ok(())
    }

    /// `key` must come from [`Table::entries`].
    pub fn span_of_key(&self, key: &str) -> Option<Span> {
        match self.entries {
            Entries::Parsed(table) => {
                let key = table.keys().find(|other| other.get_ref() == key)?;
                Some(self.document.place(key.span()))
            }
            Entries::InPlace(_) => Some(span_within(self.document.text, key)),
        }
    }
}

#[derive(Clone, Copy)]
enum Content<'a> {
    Parsed(&'a Spanned<DeValue<'a>>),
    /// The text of a list of plain rows, of one row, or of a string or a number in a row.
    InPlace(&'a str),
}

enum Scalar<'a> {
    Text(&'a str),
    /// The digits and their radix.
    Integer(&'a str, u32),
    Decimal(&'a str),
    Truth(bool),
    Other(&'static str),
}

/// One value. Each reader fails, pointing at the value, if that is of another type.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    document: &'a Document<'a>,
    content: Content<'a>,
}

impl<'a> Value<'a> {
    pub fn span(self) -> Span {
        match self.content {
            Content::Parsed(value) => self.document.place(value.span()),
            Content::InPlace(text) => span_within(self.document.text, text),
        }
    }

    /// As the file has it, with its quotes.
    pub fn spelling(self) -> &'a str {
        &self.document.text[self.span()]
    }

    /// A fault that points at this value.
    pub fn fault(self, message: impl Display) -> Fault {
        Fault::new(message).at(self.span())
    }

    fn scalar(self) -> Scalar<'a> {
        match self.content {
            Content::InPlace(text) if text.starts_with(['"', '\'']) => {
                Scalar::Text(&text[1..text.len() - 1])
            }
            Content::InPlace(text) if text.starts_with(['[', '{']) => {
                Scalar::Other("a list or a table")
            }
            Content::InPlace(text) if text.contains('.') => Scalar::Decimal(text),
            Content::InPlace(text) => Scalar::Integer(text, 10),
            Content::Parsed(value) => match value.get_ref() {
                DeValue::String(text) => Scalar::Text(text),
                DeValue::Integer(digits) => Scalar::Integer(digits.as_str(), digits.radix()),
                DeValue::Float(digits) => Scalar::Decimal(digits.as_str()),
                DeValue::Boolean(truth) => Scalar::Truth(*truth),
                DeValue::Datetime(_) => Scalar::Other("a date"),
                DeValue::Array(_) => Scalar::Other("a list"),
                DeValue::Table(_) => Scalar::Other("a table"),
            },
        }
    }

    fn mismatch(self, expected: &str) -> Fault {
        let found = match self.scalar() {
            Scalar::Text(_) => "text",
            Scalar::Integer(..) | Scalar::Decimal(_) => "a number",
            Scalar::Truth(_) => "true or false",
            Scalar::Other(kind) => kind,
        };
        self.fault(format!("expected {expected}, but found {found}"))
    }

    pub fn text(self) -> Result<&'a str, Fault> {
        if let Scalar::Text(text) = self.scalar() {
            Ok(text)
        } else {
            Err(self.mismatch("text in quotes"))
        }
    }

    pub fn truth(self) -> Result<bool, Fault> {
        if let Scalar::Truth(truth) = self.scalar() {
            Ok(truth)
        } else {
            Err(self.mismatch("true or false"))
        }
    }

    /// The name of a state or letter. A bare whole number is a name too.
    pub fn name(self) -> Result<&'a str, Fault> {
        self.document.count_name()?;
        match self.scalar() {
            Scalar::Text("") => Err(self.fault("a name cannot be empty")),
            Scalar::Text(name) | Scalar::Integer(name, 10) => Ok(name),
            _ => Err(self.mismatch("a name in quotes")),
        }
    }

    pub fn number(self) -> Result<Number, Fault> {
        let number = match self.scalar() {
            Scalar::Text(text) | Scalar::Decimal(text) | Scalar::Integer(text, 10) => {
                scalar::number(text)
            }
            Scalar::Integer(digits, radix) => {
                limits::enforce(digits.len(), limits::DIGITS, "digits in this number")
                    .and_then(|()| IBig::from_str_radix(digits, radix).map_err(Fault::new))
                    .map(Number::from)
            }
            _ => Err(self.mismatch("a number")),
        };
        number.map_err(|fault| fault.at(self.span()))
    }

    /// The text of an expression, which may be written as a bare number or truth value.
    pub fn expression(self) -> Result<String, Fault> {
        match self.scalar() {
            Scalar::Text(text) => Ok(text.to_owned()),
            Scalar::Truth(truth) => Ok(truth.to_string()),
            Scalar::Integer(..) | Scalar::Decimal(_) => self.number().map(|it| it.to_string()),
            Scalar::Other(_) => Err(self.mismatch("a number, or text in quotes")),
        }
    }

    /// The text of an expression, which knows its place in the file.
    pub fn placed_text(self) -> Result<Text, Fault> {
        Ok(Text::placed(&self.expression()?, self.spelling(), self.span().start))
    }

    pub fn list(self) -> Result<Vec<Self>, Fault> {
        let item = |content| Self { content, ..self };
        let Document { text, rows, .. } = self.document;
        match (self.content, rows) {
            (Content::Parsed(value), _) if let Some(array) = value.get_ref().as_array() => {
                Ok(array.iter().map(Content::Parsed).map(item).collect())
            }
            (Content::InPlace(list), Some(rows)) if list.starts_with('[') => {
                Ok(rows.spans().map(|row| item(Content::InPlace(&text[row]))).collect())
            }
            _ => Err(self.mismatch("a list in [brackets]")),
        }
    }

    pub fn table(self) -> Result<Table<'a>, Fault> {
        let entries = match self.content {
            Content::Parsed(value) => value.get_ref().as_table().map(Entries::Parsed),
            Content::InPlace(text) => Row::read(text).map(|(row, _)| Entries::InPlace(row)),
        };
        let entries = entries.ok_or_else(|| self.mismatch("a table in {braces}"))?;
        Ok(Table { document: self.document, entries, span: Some(self.span()) })
    }
}
