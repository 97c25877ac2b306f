//! The ways in which a play ends.

use crate::model::{Number, Player, Rejection};

/// Why a play is over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The objective fails at a critical moment. `best` is given if it has rivals.
    Violated { value: Number, best: Option<Number>, needed: Number },
    /// The input is in the domain, and Eve's pair is not accepted. In a contract: she has broken a
    /// guarantee, or given an output for which no rule applies.
    Rejected(Rejection),
    /// No word of the domain starts with this input.
    LeftDomain,
    /// Eve has met the objective, and no longer word of the domain starts with this input.
    Exhausted,
    /// A game has reached a vertex without edges.
    DeadEnd,
    /// The assumptions of a contract leave Adam no input.
    NoInputAllowed,
}

impl Ending {
    pub fn winner(&self) -> Player {
        match self {
            Self::Violated { .. } | Self::Rejected(_) => Player::Adam,
            Self::LeftDomain | Self::Exhausted | Self::DeadEnd | Self::NoInputAllowed => {
                Player::Eve
            }
        }
    }
}
