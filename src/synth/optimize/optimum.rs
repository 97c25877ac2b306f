//! What a search for the tightest bound has proved.

use crate::model::{Objective, Stop};

/// The tightest bound that Eve can keep, or what is known of it.
#[derive(Clone, Debug)]
#[cfg_attr(test, derive(PartialEq, Eq))]
pub enum Optimum {
    /// This is realizable, and no tighter number is.
    Exact(Objective),
    /// Eve keeps every bound, because she need never face a critical moment.
    Unbounded,
    /// She keeps none.
    NoBound,
    /// The search stopped between a bound that is proved realizable and one that is refuted.
    Open { kept: Option<Objective>, lost: Option<Objective>, stop: Stop },
}

impl Optimum {
    /// The tightest objective that is proved realizable.
    pub fn kept(&self) -> Option<&Objective> {
        match self {
            Self::Exact(kept) => Some(kept),
            Self::Open { kept, .. } => kept.as_ref(),
            Self::Unbounded | Self::NoBound => None,
        }
    }

    /// If the search stopped: the loosest objective that is proved unrealizable.
    pub fn lost(&self) -> Option<&Objective> {
        match self {
            Self::Open { lost, .. } => lost.as_ref(),
            Self::Exact(_) | Self::Unbounded | Self::NoBound => None,
        }
    }

    /// Why the answer is not exact, if it is not.
    pub fn stop(&self) -> Option<Stop> {
        match self {
            Self::Open { stop, .. } => Some(*stop),
            Self::Exact(_) | Self::Unbounded | Self::NoBound => None,
        }
    }

    /// What is proved, as a clause.
    pub fn describe(&self) -> String {
        match self {
            Self::Exact(kept) => format!("{kept} is the tightest bound"),
            Self::Unbounded => "Eve keeps every bound".to_owned(),
            Self::NoBound => "Eve keeps no bound at all".to_owned(),
            Self::Open { kept, lost, .. } => match (kept, lost) {
                (Some(kept), Some(lost)) => format!("{kept} is realizable, and {lost} is not"),
                (Some(kept), None) => format!("{kept} is realizable"),
                (None, Some(lost)) => {
                    format!("{lost} is not realizable, and no bound is known that is")
                }
                (None, None) => "no bound is known".to_owned(),
            },
        }
    }
}
