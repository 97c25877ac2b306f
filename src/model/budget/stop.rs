//! The reasons for which a search ends without an answer.

use crate::model::SettingNames;

/// Why a search ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("the time ran out")]
    Time,
    #[error("the memory budget ran out")]
    Memory,
    #[error("the search was cancelled")]
    Cancelled,
    /// The search has done as much work as it does without a deadline. With one it does more.
    #[error("the search reached its default effort")]
    Effort,
    #[error("the bounds left to try are too large or too fine")]
    Range,
    /// A search that is meant to be quick has reached its fixed size, which no flag raises.
    #[error("the search is too large")]
    Size,
    /// The search tries only likely candidates, so that its failure proves nothing.
    #[error("none of the candidates that were tried worked")]
    NoCandidate,
    #[error("a number outgrew the widest integers of the solver")]
    Overflow,
}

impl Stop {
    /// The reason, with the setting that would let the search go on if there is one.
    pub fn with_remedy(self, names: &SettingNames) -> String {
        match self {
            Self::Time => format!("{self} (raise {})", names.timeout),
            Self::Memory => format!("{self} (raise {})", names.memory),
            Self::Effort => format!("{self} (give {} to search longer)", names.timeout),
            Self::Cancelled | Self::Range | Self::Size | Self::NoCandidate | Self::Overflow => {
                self.to_string()
            }
        }
    }
}
