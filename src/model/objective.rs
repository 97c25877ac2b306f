//! Measures and objectives.
//!
//! What differs by objective is an exhaustive `match`, and objectives cannot be compared outside
//! tests. So the compiler lists each place that a new objective needs.

use std::fmt;

use super::Number;

/// How the weights along a run add up to its value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Measure {
    Sum,
    Avg,
    /// The discount lies strictly between 0 and 1.
    Dsum(Number),
}

impl Measure {
    /// As files spell it.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Sum => "sum",
            Self::Avg => "avg",
            Self::Dsum(_) => "dsum",
        }
    }

    pub fn discount(&self) -> Option<&Number> {
        match self {
            Self::Dsum(discount) => Some(discount),
            Self::Sum | Self::Avg => None,
        }
    }

    /// The value of a run of `steps` steps whose (discounted) weights add up to `total`.
    pub fn value(&self, total: &Number, steps: impl Into<Number>) -> Number {
        let steps = steps.into();
        match self {
            Self::Avg if !steps.is_zero() => total / steps,
            Self::Sum | Self::Avg | Self::Dsum(_) => total.clone(),
        }
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.discount() {
            Some(discount) => write!(f, "dsum {discount}"),
            None => f.write_str(self.name()),
        }
    }
}

/// What is demanded of Eve's pair beyond being accepted.
#[derive(Clone, Debug)]
#[cfg_attr(test, derive(PartialEq, Eq))]
pub enum Objective {
    Boolean,
    Value {
        bound: Number,
        strict: bool,
    },
    Best,
    Regret {
        bound: Number,
        strict: bool,
    },
    /// `cost <= factor * least cost + allowance`, where cost is minus the sum.
    Ratio {
        factor: Number,
        allowance: Number,
    },
    /// `best <= factor * value + allowance`, with a positive factor. It is what a ratio means on a
    /// model of gains.
    GainRatio {
        factor: Number,
        allowance: Number,
    },
}

/// An objective as `own_factor * value - rival_factor * best + allowance >= 0`, or `> 0`.
pub(super) struct Inequality {
    pub own_factor: Number,
    pub rival_factor: Number,
    pub allowance: Number,
}

impl Objective {
    pub(super) fn inequality(&self) -> Inequality {
        let (own_factor, rival_factor, allowance) = match self.clone() {
            Self::Boolean => (Number::ZERO, Number::ZERO, Number::ZERO),
            Self::Value { bound, .. } => (Number::ONE, Number::ZERO, -bound),
            Self::Best => (Number::ONE, Number::ONE, Number::ZERO),
            Self::Regret { bound, .. } => (Number::ONE, Number::ONE, bound),
            Self::Ratio { factor, allowance } => (Number::ONE, factor, allowance),
            Self::GainRatio { factor, allowance } => (factor, Number::ONE, allowance),
        };
        Inequality { own_factor, rival_factor, allowance }
    }

    /// The quantity that this objective bounds. `None` if the weights do not matter.
    pub fn quantity(&self) -> Option<Quantity> {
        match self {
            Self::Boolean => None,
            Self::Value { .. } => Some(Quantity::Value),
            Self::Best | Self::Regret { .. } => Some(Quantity::Regret),
            Self::Ratio { .. } | Self::GainRatio { .. } => Some(Quantity::Ratio),
        }
    }

    /// Whether the weights matter.
    pub fn has_bound(&self) -> bool {
        self.quantity().is_some()
    }

    /// Whether Eve's run is compared with the other runs on the same input.
    pub fn has_rivals(&self) -> bool {
        match self {
            Self::Boolean | Self::Value { .. } => false,
            Self::Best | Self::Regret { .. } | Self::Ratio { .. } | Self::GainRatio { .. } => true,
        }
    }

    /// Whether the weights are read, and shown, as minus costs.
    pub fn speaks_of_costs(&self) -> bool {
        match self {
            Self::Ratio { .. } => true,
            Self::Boolean
            | Self::Value { .. }
            | Self::Best
            | Self::Regret { .. }
            | Self::GainRatio { .. } => false,
        }
    }

    /// Whether it bounds a ratio, of costs or of gains.
    pub fn is_ratio(&self) -> bool {
        self.quantity() == Some(Quantity::Ratio)
    }

    /// The ratio that a pair has, if this objective bounds one and its denominator is not 0.
    pub fn ratio_of(&self, value: &Number, best: &Number) -> Option<Number> {
        let (above, below) = match self {
            Self::Ratio { .. } => (value, best),
            Self::GainRatio { .. } => (best, value),
            Self::Boolean | Self::Value { .. } | Self::Best | Self::Regret { .. } => return None,
        };
        (!below.is_zero()).then(|| above / below)
    }

    /// Whether this is `best`, under any of its names.
    pub fn asks_for_the_best(&self) -> bool {
        match self {
            Self::Best => true,
            Self::Regret { bound, strict } => bound.is_zero() && !strict,
            Self::Boolean | Self::Value { .. } | Self::Ratio { .. } | Self::GainRatio { .. } => {
                false
            }
        }
    }

    /// The bound on the value, if that is what this objective sets.
    pub fn threshold(&self) -> Option<&Number> {
        match self {
            Self::Value { bound, .. } => Some(bound),
            Self::Boolean
            | Self::Best
            | Self::Regret { .. }
            | Self::Ratio { .. }
            | Self::GainRatio { .. } => None,
        }
    }

    /// The number that it is written with: the value, the regret or the ratio.
    pub fn figure(&self) -> Option<Number> {
        self.threshold().cloned().or(self.room())
    }

    /// How much room it leaves Eve: the regret, the ratio, or minus the value.
    pub fn room(&self) -> Option<Number> {
        match self {
            Self::Boolean => None,
            Self::Value { bound, .. } => Some(-bound),
            Self::Best => Some(Number::ZERO),
            Self::Regret { bound: room, .. }
            | Self::Ratio { factor: room, .. }
            | Self::GainRatio { factor: room, .. } => Some(room.clone()),
        }
    }

    /// Whether reaching the bound exactly is not enough.
    pub fn is_strict(&self) -> bool {
        match self {
            Self::Value { strict, .. } | Self::Regret { strict, .. } => *strict,
            Self::Boolean | Self::Best | Self::Ratio { .. } | Self::GainRatio { .. } => false,
        }
    }

    /// The same bound, strict or not. Objectives that have no strict form stay as they are.
    #[must_use]
    pub fn with_strictness(&self, strict: bool) -> Self {
        match self.clone() {
            Self::Value { bound, .. } => Self::Value { bound, strict },
            Self::Regret { bound, .. } => Self::Regret { bound, strict },
            same @ (Self::Boolean | Self::Best | Self::Ratio { .. } | Self::GainRatio { .. }) => {
                same
            }
        }
    }

    /// The objective that is met by the pairs that have at least `spare` to spare under this one.
    #[must_use]
    pub fn tightened(&self, spare: &Number) -> Self {
        match self.clone() {
            Self::Boolean => Self::Boolean,
            Self::Value { bound, .. } => Self::Value { bound: bound + spare, strict: false },
            Self::Best => Self::Regret { bound: -spare, strict: false },
            Self::Regret { bound, .. } => Self::Regret { bound: bound - spare, strict: false },
            Self::Ratio { factor, allowance } => {
                Self::Ratio { factor, allowance: allowance - spare }
            }
            Self::GainRatio { factor, allowance } => {
                Self::GainRatio { allowance: allowance - spare * &factor, factor }
            }
        }
    }

    /// The `b` of `ratio <= c + b`, or 0.
    pub fn additive_part(&self) -> Number {
        match self {
            Self::Ratio { allowance, .. } | Self::GainRatio { allowance, .. } => allowance.clone(),
            Self::Boolean | Self::Value { .. } | Self::Best | Self::Regret { .. } => Number::ZERO,
        }
    }

    /// The value that Eve must reach (or pass, if strict) on an input whose best value is `best`.
    pub fn required(&self, best: &Number) -> Option<Number> {
        match self {
            Self::Boolean => None,
            Self::Value { bound, .. } => Some(bound.clone()),
            Self::Best => Some(best.clone()),
            Self::Regret { bound, .. } => Some(best - bound),
            Self::Ratio { factor, allowance } => Some(factor * best - allowance),
            Self::GainRatio { factor, allowance } => Some((best - allowance) / factor),
        }
    }

    /// The definition: whether an accepted pair worth `value` meets the objective.
    pub fn accepts(&self, value: &Number, best: &Number) -> bool {
        self.required(best)
            .is_none_or(|required| *value > required || (*value == required && !self.is_strict()))
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let or_equal = if self.is_strict() { "" } else { "=" };
        match self {
            Self::Boolean => f.write_str("boolean"),
            Self::Value { bound, .. } => write!(f, "value >{or_equal} {bound}"),
            Self::Best => f.write_str("best"),
            Self::Regret { bound, .. } => write!(f, "regret <{or_equal} {bound}"),
            Self::Ratio { factor, allowance } | Self::GainRatio { factor, allowance }
                if allowance.is_zero() =>
            {
                write!(f, "ratio <= {factor}")
            }
            Self::Ratio { factor, allowance } | Self::GainRatio { factor, allowance } => {
                write!(f, "ratio <= {factor} + {allowance}")
            }
        }
    }
}

/// What a bound can be put on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// What Eve's pair is worth.
    Value,
    /// How much more the best pair with the same input is worth.
    Regret,
    /// Her cost over the least cost of the same input, or the best gain over hers.
    Ratio,
    /// The same ratio, from 1 up, where any additive constant is allowed.
    Competitive,
}

impl Quantity {
    /// As commands spell it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::Regret => "regret",
            Self::Ratio => "ratio",
            Self::Competitive => "competitive",
        }
    }

    /// The objective that leaves Eve this much room: the regret, the ratio, or minus the value.
    /// A ratio keeps the additive part of `stated`.
    pub(crate) fn objective(self, room: &Number, stated: &Objective) -> Objective {
        match self {
            Self::Value => Objective::Value { bound: -room, strict: false },
            Self::Regret => Objective::Regret { bound: room.clone(), strict: false },
            Self::Ratio | Self::Competitive => {
                Objective::Ratio { factor: room.clone(), allowance: stated.additive_part() }
            }
        }
    }
}

/// A measure and an objective.
#[derive(Clone, Debug)]
#[cfg_attr(test, derive(PartialEq, Eq))]
pub struct Goal {
    pub measure: Measure,
    pub objective: Objective,
}

/// Why a goal makes no sense for a model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GoalError {
    #[error("a game has no rival runs to compare with, so its objective must be `value`")]
    RivalsInGame,
    #[error("`ratio` compares totals, so it needs the measure `sum`")]
    RatioMeasure,
    #[error(
        "`ratio` compares either costs or gains, but this model has both the positive weight {gain} and the negative weight {cost}"
    )]
    RatioOfMixedWeights { gain: Box<Number>, cost: Box<Number> },
    #[error("a ratio of gains must be above 0")]
    RatioOfNothing,
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.objective, self.measure)
    }
}
