//! The library's one error, and the inner errors that become it.

use crate::format::FileError;
use crate::model::{SettingNames, Stop};
use crate::play::MoveError;
use crate::policy::PolicyError;

/// Why a call failed. Each variant holds a message for people.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The model, a strategy or an option could not be read or understood.
    #[error("{0}")]
    Input(String),
    /// The move cannot be made.
    #[error("{0}")]
    Move(String),
    /// The search ran out of time, memory or effort, or was cancelled, so the answer is unknown.
    #[error("{0}")]
    Unknown(String),
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Self::Unknown(stop_message(stop))
    }
}

impl Error {
    pub(super) fn of_file(error: FileError) -> Self {
        match error.stop() {
            Some(stop) => stop.into(),
            None => Self::Input(error.to_string()),
        }
    }

    pub(super) fn of_policy(error: PolicyError) -> Self {
        match error {
            PolicyError::Stopped(stop) => stop.into(),
            PolicyError::TooLong(_) | PolicyError::Unconfirmed(_) => {
                Self::Unknown(error.to_string())
            }
        }
    }

    pub(super) fn of_move(error: MoveError) -> Self {
        match error {
            MoveError::Stopped(stop) => stop.into(),
            MoveError::Illegal { .. }
            | MoveError::NotAllowed(_)
            | MoveError::Ended
            | MoveError::Full => Self::Move(error.to_string()),
        }
    }
}

/// Why a search stopped, and what would let it go on, in words that name no flag.
pub(super) fn stop_message(stop: Stop) -> String {
    stop.with_remedy(&SettingNames::default())
}
