//! The result of the search for the tightest bound.

use std::fmt;

use num_rational::BigRational;

use super::error::stop_message;
use crate::check::rational;
use crate::model::{Number, Objective};
use crate::synth::Optimum;

/// The tightest bound that Eve can keep. See [`Problem::tightest`](crate::Problem::tightest).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tightest {
    /// She keeps this bound, and none with a tighter number.
    Exact(Bound),
    /// She keeps every bound.
    Unbounded,
    /// She keeps none.
    NoBound,
    /// The search stopped early, and this is what it had proved.
    #[non_exhaustive]
    Open {
        /// The tightest bound that she was shown to keep.
        kept: Option<Bound>,
        /// The loosest bound that she was shown not to keep.
        lost: Option<Bound>,
        /// Why the search stopped, for people.
        reason: String,
    },
}

/// A bound on a [`Quantity`](crate::Quantity). It prints as an objective, such as `regret <= 4`,
/// which [`Options::objective`](crate::Options::objective) takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    number: BigRational,
    is_strict: bool,
    objective: String,
    credit: Option<BigRational>,
}

impl Tightest {
    /// `credit` is the least for an exact rate.
    pub(super) fn new(optimum: &Optimum, credit: Option<&Number>) -> Self {
        match optimum {
            Optimum::Exact(kept) => {
                Self::Exact(Bound { credit: credit.map(rational), ..Bound::new(kept) })
            }
            Optimum::Unbounded => Self::Unbounded,
            Optimum::NoBound => Self::NoBound,
            Optimum::Open { kept, lost, stop } => Self::Open {
                kept: kept.as_ref().map(Bound::new),
                lost: lost.as_ref().map(Bound::new),
                reason: stop_message(*stop),
            },
        }
    }
}

impl Bound {
    fn new(objective: &Objective) -> Self {
        let number = rational(&objective.figure().expect("an optimum bounds a quantity"));
        Self {
            number,
            is_strict: objective.is_strict(),
            objective: objective.to_string(),
            credit: None,
        }
    }

    /// The least value or rate, the most regret, or the factor of the ratio.
    pub fn number(&self) -> &BigRational {
        &self.number
    }

    /// For the exact highest rate: the least credit `b`, from 0 up, with which Eve keeps
    /// `sum >= rate * steps - b` whenever the play is critical.
    pub fn credit(&self) -> Option<&BigRational> {
        self.credit.as_ref()
    }

    /// Whether the number itself is excluded, as in `value > 1`.
    pub fn is_strict(&self) -> bool {
        self.is_strict
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.objective)
    }
}
