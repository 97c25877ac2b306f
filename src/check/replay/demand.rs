//! The definitions of the objectives, in num-rational's numbers.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::arithmetic::{Arithmetic, Span, rational};
use crate::model::Objective;

/// What an objective asks of the value of an accepted pair.
pub enum Demand {
    Nothing,
    /// `value >= factor * best + offset`, or `>` if strict.
    AtLeast {
        factor: BigRational,
        offset: BigRational,
        strict: bool,
    },
}

impl Demand {
    pub fn of(objective: &Objective) -> Self {
        let (zero, one) = (BigRational::zero(), BigRational::one());
        let (factor, offset, strict) = match objective {
            Objective::Boolean | Objective::Rate { .. } => return Self::Nothing,
            Objective::Value { bound, strict } => (zero, rational(bound), *strict),
            Objective::Best => (one, zero, false),
            Objective::Regret { bound, strict } => (one, -rational(bound), *strict),
            Objective::Ratio { factor, allowance } => {
                (rational(factor), -rational(allowance), false)
            }
            Objective::GainRatio { factor, allowance } => {
                (one / rational(factor), -rational(allowance) / rational(factor), false)
            }
        };
        Self::AtLeast { factor, offset, strict }
    }

    /// Whether a run over `span` with the total `own` is good enough, where the best has `best`.
    pub fn is_met(
        &self,
        arithmetic: &Arithmetic,
        own: &BigInt,
        best: &BigInt,
        span: &Span,
    ) -> bool {
        let Self::AtLeast { factor, offset, strict } = self else { return true };
        // The best value has the same denominator as Eve's. Both sides are multiplied by it and by
        // those of the factor and the offset, which are all positive.
        let value = arithmetic.value(own, span);
        let reached = value.numer() * (factor.denom() * offset.denom());
        let needed = best * (factor.numer() * offset.denom())
            + value.denom() * (offset.numer() * factor.denom());
        if *strict { reached > needed } else { reached >= needed }
    }
}
