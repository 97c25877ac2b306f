//! The text of an expression, and the places of its tokens in the file.

use super::token::{Token, placed_tokens};
use crate::format::table::Value;
use crate::format::{Fault, Span};

/// An expression as it is written.
#[derive(Clone, Debug)]
pub struct Text {
    pub content: String,
    /// How the file spells it, with quotes and escapes, and where that starts.
    spelling: Option<(String, usize)>,
}

/// A token, and its place in the file if it has one.
pub type Placed = (Token, Option<Span>);

impl Text {
    /// A text that is in no file.
    pub fn loose(content: &str) -> Self {
        Self { content: content.to_owned(), spelling: None }
    }

    /// A text that is the whole of its source.
    pub fn typed(content: &str) -> Self {
        Self { content: content.to_owned(), spelling: Some((content.to_owned(), 0)) }
    }

    /// The expression that `value` holds.
    pub fn of(value: Value) -> Result<Self, Fault> {
        let spelling = Some((value.spelling().to_owned(), value.span().start));
        Ok(Self { content: value.expression()?, spelling })
    }

    /// The place of all of it.
    pub fn span(&self) -> Option<Span> {
        self.spelling.as_ref().map(|(spelling, start)| *start..start + spelling.len())
    }

    /// The tokens. A fault points at the character that is to blame.
    pub fn tokens(&self) -> Result<Vec<Placed>, Fault> {
        let mut searched = 0;
        let mut tokens = Vec::new();
        for token in placed_tokens(&self.content) {
            match token {
                Ok((token, within)) => tokens.push((token, self.place(within, &mut searched))),
                Err(mut fault) => {
                    fault.span = fault.span.and_then(|within| self.place(within, &mut searched));
                    return Err(fault);
                }
            }
        }
        Ok(tokens)
    }

    /// Where the part `within` the content is in the file. Escapes shift the offsets, so it is
    /// sought after the `searched` bytes of the spelling, which hold the earlier tokens.
    fn place(&self, within: Span, searched: &mut usize) -> Option<Span> {
        let (spelling, start) = self.spelling.as_ref()?;
        let part = &self.content[within];
        // The opening quote is no part of the content.
        let from = (*searched).max(usize::from(spelling.starts_with(['"', '\''])));
        let Some(offset) = spelling[from..].find(part) else { return self.span() };
        *searched = from + offset + part.len();
        Some(start + from + offset..start + *searched)
    }
}
