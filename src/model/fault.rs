//! What is wrong with a text, and where.

use std::fmt::Display;
use std::ops::Range;

use super::Stop;

/// Byte offsets into a text.
pub type Span = Range<usize>;

/// What is wrong with a text, before it is known which file that text came from.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}{}", .help.as_ref().map(|help| format!("; {help}")).unwrap_or_default())]
pub struct Fault {
    pub message: String,
    pub span: Option<Span>,
    /// The likely fix.
    pub help: Option<String>,
    /// Whether the text may well be right, and is only too large.
    pub is_over_limit: bool,
    /// Set if the budget ran out, which says nothing about the text.
    pub stop: Option<Stop>,
}

impl Fault {
    pub fn new(message: impl Display) -> Self {
        Self {
            message: message.to_string(),
            span: None,
            help: None,
            is_over_limit: false,
            stop: None,
        }
    }

    /// The fault of a text that is too large.
    pub fn over_limit(message: impl Display) -> Self {
        Self { is_over_limit: true, ..Self::new(message) }
    }

    /// The fault of a file that was not read within the budget.
    pub fn stopped(stop: Stop) -> Self {
        Self { stop: Some(stop), ..Self::over_limit(format!("it was not read to the end: {stop}")) }
    }

    /// Puts `note` before the likely fix.
    #[must_use]
    pub fn noting(self, note: String) -> Self {
        match &self.help {
            Some(advice) => {
                let help = format!("{note}\n{advice}");
                self.help(help)
            }
            None => self.help(note),
        }
    }

    /// Points at `span`, unless the fault already has a place.
    #[must_use]
    pub fn at(mut self, span: Span) -> Self {
        self.span.get_or_insert(span);
        self
    }

    /// Like [`Fault::at`], if there is a `span`.
    #[must_use]
    pub fn near(self, span: &Option<Span>) -> Self {
        match span {
            Some(span) => self.at(span.clone()),
            None => self,
        }
    }

    /// Names the likely fix, in place of any earlier one.
    #[must_use]
    pub fn help(self, help: impl Display) -> Self {
        Self { help: Some(help.to_string()), ..self }
    }
}

/// Fails if there are more than `limit` of the `things`.
pub fn enforce(count: usize, limit: usize, things: &str) -> Result<(), Fault> {
    if count > limit {
        Err(Fault::over_limit(format!("there are more than {limit} {things}, which is the limit")))
    } else {
        Ok(())
    }
}
