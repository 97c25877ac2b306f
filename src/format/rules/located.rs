//! Keeps the place of an expression, for the faults that show only when it is evaluated.

use super::text::Text;
use crate::format::table::Table;
use crate::format::{Fault, Span};

/// Something parsed from one value of the file, with the place of that value.
#[derive(Debug)]
pub struct Located<T> {
    pub content: T,
    pub span: Span,
}

impl<T> Located<T> {
    /// Runs `evaluate`, and blames this place if it fails.
    pub fn run<R>(&self, evaluate: impl FnOnce(&T) -> Result<R, Fault>) -> Result<R, Fault> {
        evaluate(&self.content).map_err(|fault| fault.at(self.span.clone()))
    }
}

/// What `parse` makes of the expression under `key`, if there is that key.
pub fn parse_key<T>(
    table: &Table,
    key: &str,
    parse: impl FnOnce(&Text) -> Result<T, Fault>,
) -> Result<Option<Located<T>>, Fault> {
    let Some(value) = table.get(key) else { return Ok(None) };
    let content = parse(&Text::of(value)?).map_err(|fault| fault.at(value.span()))?;
    Ok(Some(Located { content, span: value.span() }))
}
