//! Measures and objectives, and the one rule of slack that they all come down to.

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
            _ => None,
        }
    }

    /// The value of a run of `steps` steps whose (discounted) weights add up to `total`.
    pub fn value(&self, total: &Number, steps: impl Into<Number>) -> Number {
        let steps = steps.into();
        match self {
            Self::Avg if !steps.is_zero() => total / steps,
            _ => total.clone(),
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
#[derive(Clone, Debug, PartialEq, Eq)]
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
}

impl Objective {
    /// Whether Eve's run is compared with the other runs on the same input.
    pub fn has_rivals(&self) -> bool {
        matches!(self, Self::Best | Self::Regret { .. } | Self::Ratio { .. })
    }

    pub fn is_strict(&self) -> bool {
        matches!(self, Self::Value { strict: true, .. } | Self::Regret { strict: true, .. })
    }

    /// The same bound, strict or not. Objectives that have no strict form stay as they are.
    #[must_use]
    pub fn with_strictness(&self, strict: bool) -> Self {
        match self.clone() {
            Self::Value { bound, .. } => Self::Value { bound, strict },
            Self::Regret { bound, .. } => Self::Regret { bound, strict },
            other => other,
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
            Self::Ratio { factor, allowance } if allowance.is_zero() => {
                write!(f, "ratio <= {factor}")
            }
            Self::Ratio { factor, allowance } => write!(f, "ratio <= {factor} + {allowance}"),
        }
    }
}

/// A measure and an objective.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goal {
    pub measure: Measure,
    pub objective: Objective,
}

/// Why a goal makes no sense for a model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GoalError {
    #[error("a game has no rival runs to compare with, so its objective must be `value`")]
    RivalsInGame,
    #[error("`ratio` compares costs, so it needs the measure `sum`")]
    RatioMeasure,
    #[error("`ratio` reads weights as minus costs, but this model has the positive weight {0}")]
    RatioGain(Number),
}

/// Every objective says that one number, the slack, is at least 0 (above 0 if strict) whenever
/// the play is critical. This is how that number starts and moves.
#[derive(Clone, Debug)]
pub struct SlackRule {
    pub start: Number,
    /// Each step first multiplies the slack by this: one over the discount.
    pub growth: Option<Number>,
    /// Each step adds this.
    pub drift: Number,
    /// How much Eve's weights count: 1, or 0 if the objective is Boolean.
    pub own_factor: Number,
    /// How much a rival's weights count against her.
    pub rival_factor: Number,
    pub strict: bool,
    /// Under `avg`, whether the empty word meets the objective. Its slack is always 0, which
    /// says nothing about that.
    pub empty_word_holds: Option<bool>,
}

impl Goal {
    pub fn slack_rule(&self) -> SlackRule {
        let (allowance, own_factor, rival_factor) = match &self.objective {
            Objective::Boolean => (Number::ZERO, Number::ZERO, Number::ZERO),
            Objective::Value { bound, .. } => (-bound, Number::ONE, Number::ZERO),
            Objective::Best => (Number::ZERO, Number::ONE, Number::ONE),
            Objective::Regret { bound, .. } => (bound.clone(), Number::ONE, Number::ONE),
            Objective::Ratio { factor, allowance } => {
                (allowance.clone(), Number::ONE, factor.clone())
            }
        };
        let averaged = self.measure == Measure::Avg;
        let (start, drift) =
            if averaged { (Number::ZERO, allowance) } else { (allowance, Number::ZERO) };
        SlackRule {
            start,
            growth: self.measure.discount().map(|discount| Number::ONE / discount),
            drift,
            own_factor,
            rival_factor,
            strict: self.objective.is_strict(),
            empty_word_holds: averaged
                .then(|| self.objective.accepts(&Number::ZERO, &Number::ZERO)),
        }
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.objective, self.measure)
    }
}

impl SlackRule {
    /// The slack after a step in which Eve's run takes the weight `own` and the rival's `rival`.
    pub fn step(&self, slack: &Number, own: &Number, rival: &Number) -> Number {
        let gain = self.gain(own, rival);
        match &self.growth {
            Some(growth) => slack * growth + gain,
            None => slack + gain,
        }
    }

    pub fn gain(&self, own: &Number, rival: &Number) -> Number {
        own * &self.own_factor - rival * &self.rival_factor + &self.drift
    }

    /// Whether this slack is enough at a critical moment after the first step.
    pub fn holds(&self, slack: &Number) -> bool {
        if self.strict { *slack > Number::ZERO } else { *slack >= Number::ZERO }
    }

    /// Whether the objective holds before the first step.
    pub fn holds_at_start(&self) -> bool {
        self.empty_word_holds.unwrap_or_else(|| self.holds(&self.start))
    }

    pub fn discount(&self) -> Option<Number> {
        self.growth.as_ref().map(|growth| Number::ONE / growth)
    }
}
