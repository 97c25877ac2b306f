//! What a search that may give up comes back with.

use super::Stop;

/// The outcome of a search. Only [`Search::Absent`] says that there is nothing to find.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Search<T> {
    Found(T),
    /// Everything was looked at, so it is proved that there is none.
    Absent,
    /// Nothing is proved.
    GaveUp(Stop),
}

impl<T> Search<T> {
    /// The outcome of a search that looks at everything unless it is stopped.
    pub fn exhaustive(outcome: Result<Option<T>, Stop>) -> Self {
        match outcome {
            Ok(Some(found)) => Self::Found(found),
            Ok(None) => Self::Absent,
            Err(stop) => Self::GaveUp(stop),
        }
    }

    /// The outcome of a search that tries only some candidates, so that finding none proves nothing.
    pub fn incomplete(outcome: Result<Option<T>, Stop>) -> Self {
        match outcome {
            Ok(Some(found)) => Self::Found(found),
            Ok(None) => Self::GaveUp(Stop::NoCandidate),
            Err(stop) => Self::GaveUp(stop),
        }
    }

    /// The reverse of [`Search::exhaustive`].
    pub fn into_result(self) -> Result<Option<T>, Stop> {
        match self {
            Self::Found(found) => Ok(Some(found)),
            Self::Absent => Ok(None),
            Self::GaveUp(stop) => Err(stop),
        }
    }

    /// For callers to whom it makes no difference why nothing was found.
    pub fn found(self) -> Option<T> {
        match self {
            Self::Found(found) => Some(found),
            Self::Absent | Self::GaveUp(_) => None,
        }
    }
}
