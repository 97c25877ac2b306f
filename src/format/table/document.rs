//! Parses TOML, and says what a faulty file most likely meant.

use std::cell::Cell;

use toml::Spanned;
use toml::de::DeTable;

use super::rows::{self, Rows};
use crate::format::{Fault, Span, limits};
use crate::model::Budget;

/// A parsed TOML file.
pub struct Document<'a> {
    pub text: &'a str,
    pub entries: DeTable<'a>,
    /// The list that the parser saw as empty, because it is read in place.
    pub rows: Option<Rows>,
    budget: &'a Budget,
    names_read: Cell<usize>,
}

impl Document<'_> {
    /// The place in the text of what the parser saw at `span`.
    pub fn place(&self, span: Span) -> Span {
        match &self.rows {
            Some(rows) => rows.unhidden(span),
            None => span,
        }
    }

    /// Counts a name that is read, and now and then fails if the budget has ended. Every long list
    /// is one of names or of rows with names, so no reader needs a check of its own.
    pub fn count_name(&self) -> Result<(), Fault> {
        self.names_read.update(|count| count + 1);
        if !self.names_read.get().is_multiple_of(limits::NAMES_PER_CHECK) {
            return Ok(());
        }
        let rows = self.rows.as_ref().map_or(0, Rows::bytes);
        self.budget.check_memory(self.text.len() + rows).map_err(Fault::stopped)
    }
}

/// Parses `text` and lends the result to `read`.
pub fn with_document<T>(
    text: &str,
    budget: &Budget,
    read: impl FnOnce(&Document) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let names_read = Cell::new(0);
    if let Some(rows) = rows::find(text, budget).map_err(Fault::stopped)? {
        let without_rows = rows.hidden_in(text);
        let entries = parse(&without_rows, budget)
            .map_err(|fault| Fault { span: fault.span.map(|span| rows.unhidden(span)), ..fault })?;
        // Otherwise what looked like the list is inside a string or an inner table.
        if entries.values().any(|value| value.span().start == rows.span.start) {
            return read(&Document { text, entries, rows: Some(rows), budget, names_read });
        }
    }
    read(&Document { text, entries: parse(text, budget)?, rows: None, budget, names_read })
}

fn parse<'a>(text: &'a str, budget: &Budget) -> Result<DeTable<'a>, Fault> {
    let starts_value = |byte: &u8| matches!(byte, b',' | b'=' | b'[' | b'{' | b'.' | b'\n');
    let values = text.bytes().filter(starts_value).count();
    limits::enforce(values, limits::TOML_VALUES, "values and lines in this TOML file").map_err(
        |fault| fault.help("write one plain row { from = ... } a line; those do not count"),
    )?;
    // The parser cannot be stopped, so it starts only if there is room for it.
    let bytes = (text.len().saturating_mul(limits::BYTES_PER_TOML_BYTE))
        .saturating_add(values * limits::BYTES_PER_TOML_VALUE);
    if bytes > limits::BYTES_PER_CHECK {
        budget.check_memory(bytes).map_err(Fault::stopped)?;
    }
    DeTable::parse(text).map(Spanned::into_inner).map_err(|error| {
        let halves = error.span().and_then(|span| text.split_at_checked(span.start));
        let (before, from_fault) = halves.unwrap_or_default();
        let fault = Fault::new(format!("invalid TOML: {}", error.message())).near(&error.span());
        Fault { help: advice(before, from_fault).map(str::to_owned), ..fault }
    })
}

/// The fix for the common slip that `text` starts with, if it is one. It follows on `before`.
fn advice(before: &str, text: &str) -> Option<&'static str> {
    let line = format!("{}{}", before.rsplit('\n').next()?, text.lines().next()?);
    if let Some((key, _)) = line.split_once('=')
        && key.trim_end().ends_with(')')
        && !key.contains(['"', '\''])
    {
        return Some("put a name with arguments in quotes: \"cost(i, j)\" = ...");
    }
    let word = text.split([',', '\n', '}', ']']).next()?;
    if word.contains(['“', '”', '‘', '’']) {
        Some("use straight quotes: \"name\"")
    } else if word.contains("\u{1b}$") {
        Some("this seems to be an Asian code page, ISO-2022; save the file as UTF-8")
    } else if word.contains(['/', '\u{2212}']) {
        Some("put such a number in quotes, as in \"-7/4\"")
    } else {
        None
    }
}
