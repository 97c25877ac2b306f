//! Measures and objectives.
//!
//! Objectives differ in three exhaustive matches: `traits`, which the methods read, its inverse
//! `with_numbers`, and the spelling. They cannot be compared outside tests, so the compiler lists
//! each place that a new one needs.

use std::fmt;

use super::Number;
use super::number::ZERO;

static ONE: Number = Number::ONE;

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
    /// There is a credit `b` with `sum >= bound * steps - b` whenever the play is critical. No
    /// finite play violates it.
    Rate {
        bound: Number,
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

/// All that sets an objective apart. It demands `own_factor * value - rival_factor * best +
/// allowance >= 0`, or `> 0` if it is strict.
pub(super) struct Traits<'a> {
    quantity: Option<Quantity>,
    /// The value, the regret or the ratio that it is written with.
    figure: &'a Number,
    /// The `b` of `ratio <= c + b`.
    constant: &'a Number,
    /// `None` if it has no strict form.
    strict: Option<bool>,
    speaks_of_costs: bool,
    pub own_factor: &'a Number,
    pub rival_factor: &'a Number,
}

impl Objective {
    pub(super) fn traits(&self) -> Traits<'_> {
        let on = |quantity, figure| Traits {
            quantity: Some(quantity),
            figure,
            constant: &ZERO,
            strict: None,
            speaks_of_costs: false,
            own_factor: &ONE,
            rival_factor: if quantity.is_own() { &ZERO } else { &ONE },
        };
        let ratio = |factor, constant| Traits { constant, ..on(Quantity::Ratio, factor) };
        match self {
            Self::Boolean => {
                Traits { quantity: None, own_factor: &ZERO, ..on(Quantity::Value, &ZERO) }
            }
            Self::Value { bound, strict } => {
                Traits { strict: Some(*strict), ..on(Quantity::Value, bound) }
            }
            Self::Rate { bound } => on(Quantity::Rate, bound),
            Self::Best => on(Quantity::Regret, &ZERO),
            Self::Regret { bound, strict } => {
                Traits { strict: Some(*strict), ..on(Quantity::Regret, bound) }
            }
            Self::Ratio { factor, allowance } => {
                Traits { rival_factor: factor, speaks_of_costs: true, ..ratio(factor, allowance) }
            }
            Self::GainRatio { factor, allowance } => {
                Traits { own_factor: factor, ..ratio(factor, allowance) }
            }
        }
    }

    /// The objective of the same sort with this [room](Self::room), and with this additive part and
    /// strictness if it has them.
    #[must_use]
    pub fn with_numbers(&self, room: Number, allowance: Number, strict: bool) -> Self {
        match self {
            Self::Boolean => Self::Boolean,
            Self::Value { .. } => Self::Value { bound: -room, strict },
            Self::Rate { .. } => Self::Rate { bound: -room },
            Self::Best | Self::Regret { .. } => Self::Regret { bound: room, strict },
            Self::Ratio { .. } => Self::Ratio { factor: room, allowance },
            Self::GainRatio { .. } => Self::GainRatio { factor: room, allowance },
        }
    }

    /// The quantity that this objective bounds. `None` if the weights do not matter.
    pub fn quantity(&self) -> Option<Quantity> {
        self.traits().quantity
    }

    /// Whether the weights matter.
    pub fn has_bound(&self) -> bool {
        self.quantity().is_some()
    }

    /// Whether Eve's run is compared with the other runs on the same input.
    pub fn has_rivals(&self) -> bool {
        matches!(self.quantity(), Some(Quantity::Regret | Quantity::Ratio))
    }

    /// Whether the weights are read, and shown, as minus costs.
    pub fn speaks_of_costs(&self) -> bool {
        self.traits().speaks_of_costs
    }

    /// Whether it bounds a ratio, of costs or of gains.
    pub fn is_ratio(&self) -> bool {
        self.quantity() == Some(Quantity::Ratio)
    }

    /// The ratio that a pair has, if this objective bounds one and its denominator is not 0.
    pub fn ratio_of(&self, value: &Number, best: &Number) -> Option<Number> {
        let (above, below) = if self.speaks_of_costs() { (value, best) } else { (best, value) };
        (self.is_ratio() && !below.is_zero()).then(|| above / below)
    }

    /// Whether this is `best`, under any of its names.
    pub fn asks_for_the_best(&self) -> bool {
        let Traits { quantity, figure, .. } = self.traits();
        quantity == Some(Quantity::Regret) && figure.is_zero() && !self.is_strict()
    }

    /// The bound on the value, if that is what this objective sets.
    pub fn threshold(&self) -> Option<&Number> {
        (self.quantity() == Some(Quantity::Value)).then_some(self.traits().figure)
    }

    /// The bound on the long-run average, if that is what this objective sets.
    pub fn rate(&self) -> Option<&Number> {
        (self.quantity() == Some(Quantity::Rate)).then_some(self.traits().figure)
    }

    /// The number that it is written with: the value, the regret or the ratio.
    pub fn figure(&self) -> Option<Number> {
        self.has_bound().then(|| self.traits().figure.clone())
    }

    /// Eve's *room*: the regret, the ratio, or minus the value that this objective allows. Unlike
    /// the [figure](Self::figure), it is easier for her the larger it is, whatever the quantity.
    pub fn room(&self) -> Option<Number> {
        self.threshold().or(self.rate()).map(|bound| -bound).or_else(|| self.figure())
    }

    /// Whether an objective of this sort can have this room. A ratio of gains must be positive.
    pub fn allows_room(&self, room: &Number) -> bool {
        *room > Number::ZERO || !self.is_ratio() || self.speaks_of_costs()
    }

    /// Whether reaching the bound exactly is not enough.
    pub fn is_strict(&self) -> bool {
        self.traits().strict == Some(true)
    }

    /// The same bound, strict or not. Objectives that have no strict form stay as they are.
    #[must_use]
    pub fn with_strictness(&self, strict: bool) -> Self {
        match (self.room(), self.traits().strict) {
            (Some(room), Some(_)) => self.with_numbers(room, self.additive_part(), strict),
            (None, _) | (_, None) => self.clone(),
        }
    }

    /// The objective that is met by the values at least `spare` above what this one requires.
    #[must_use]
    pub fn tightened(&self, spare: &Number) -> Self {
        let allowance = self.allowance() - spare * self.traits().own_factor;
        if self.is_ratio() {
            self.with_numbers(self.traits().figure.clone(), allowance, false)
        } else {
            self.with_numbers(allowance, Number::ZERO, false)
        }
    }

    /// The `b` of `ratio <= c + b`, or 0.
    pub fn additive_part(&self) -> Number {
        self.traits().constant.clone()
    }

    /// The constant term of the inequality in [`Traits`].
    pub(super) fn allowance(&self) -> Number {
        if self.is_ratio() { self.additive_part() } else { self.room().unwrap_or_default() }
    }

    /// The value that Eve must reach (or pass, if strict) on an input whose best value is `best`.
    /// `None` if every value will do.
    pub fn required(&self, best: &Number) -> Option<Number> {
        let Traits { own_factor, rival_factor, .. } = self.traits();
        let is_demanded = self.has_bound() && self.rate().is_none();
        is_demanded.then(|| (rival_factor * best - self.allowance()) / own_factor)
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
            Self::Rate { bound } => write!(f, "rate >= {bound}"),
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
    /// Her average weight a step in the long run, where any initial credit is allowed.
    Rate,
}

impl Quantity {
    /// Whether it depends on Eve's run alone.
    fn is_own(self) -> bool {
        matches!(self, Self::Value | Self::Rate)
    }

    /// As commands spell it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::Regret => "regret",
            Self::Ratio => "ratio",
            Self::Competitive => "competitive",
            Self::Rate => "rate",
        }
    }

    /// The objective that leaves Eve this much room: the regret, the ratio, or minus the value.
    /// A ratio keeps the additive part of `stated`.
    pub(crate) fn objective(self, room: &Number, stated: &Objective) -> Objective {
        match self {
            Self::Value => Objective::Value { bound: -room, strict: false },
            Self::Rate => Objective::Rate { bound: -room },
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
    #[error("`rate` is the long-run average of a total, so it needs the measure `sum`")]
    RateMeasure,
    #[error("`rate` needs a model in which Eve sees everything; ask for `value >= t` under `avg`")]
    RateWhileHidden,
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.objective, self.measure)
    }
}
