//! One value of a TOML document, whether it was parsed or is read in place.

use dashu_int::IBig;
use toml::Spanned;
use toml::de::DeValue;

use super::rows::Row;
use super::{Document, Entries, Table};
use crate::format::error::span_within;
use crate::format::{Fault, Span, limits, scalar};
use crate::model::Number;

#[derive(Clone, Copy)]
pub(super) enum Content<'a> {
    Parsed(&'a Spanned<DeValue<'a>>),
    /// The text of a list of plain rows, of one row, or of a string or a number in a row.
    InPlace(&'a str),
}

enum Scalar<'a> {
    Text(&'a str),
    Integer(&'a str, u32),
    Decimal(&'a str),
    Truth(bool),
    Other(&'static str),
}

#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub(super) document: &'a Document<'a>,
    pub(super) content: Content<'a>,
}

impl<'a> Value<'a> {
    pub fn span(self) -> Span {
        match self.content {
            Content::Parsed(value) => value.span(),
            Content::InPlace(text) => span_within(self.document.text, text),
        }
    }

    pub fn fault(self, message: String) -> Fault {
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
        match self.scalar() {
            Scalar::Text("") => Err(self.fault("a name cannot be empty".into())),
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
            _ => self.number().map(|number| number.to_string()),
        }
    }

    pub fn list(self) -> Result<Vec<Self>, Fault> {
        let item = |content| Self { content, ..self };
        let Document { text, rows, .. } = self.document;
        let items = match self.content {
            Content::Parsed(value) => value
                .get_ref()
                .as_array()
                .map(|array| array.iter().map(Content::Parsed).map(item).collect()),
            Content::InPlace(list) => rows
                .as_ref()
                .filter(|_| list.starts_with('['))
                .map(|rows| rows.spans().map(|row| item(Content::InPlace(&text[row]))).collect()),
        };
        items.ok_or_else(|| self.mismatch("a list in [brackets]"))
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
