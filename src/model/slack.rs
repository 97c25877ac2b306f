//! The one rule of slack that every measure and objective comes down to.

use super::{Goal, Measure, Number};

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
    /// How slack starts and moves under this goal.
    pub fn slack_rule(&self) -> SlackRule {
        let (traits, allowance) = (self.objective.traits(), self.objective.allowance());
        // An average is a sum over the steps, so multiplied out the allowance is due at each.
        let (start, drift, empty_word_holds) = match self.measure {
            // Under `rate` the slack counts from 0, and any credit may be added to it.
            _ if self.objective.rate().is_some() => (Number::ZERO, allowance, None),
            Measure::Sum | Measure::Dsum(_) => (allowance, Number::ZERO, None),
            Measure::Avg => {
                let holds = self.objective.accepts(&Number::ZERO, &Number::ZERO);
                (Number::ZERO, allowance, Some(holds))
            }
        };
        SlackRule {
            start,
            growth: self.measure.discount().map(|discount| Number::ONE / discount),
            drift,
            own_factor: traits.own_factor.clone(),
            rival_factor: traits.rival_factor.clone(),
            strict: self.objective.is_strict(),
            empty_word_holds,
        }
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

    /// What such a step adds to the slack.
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

    /// One over `growth`.
    pub fn discount(&self) -> Option<Number> {
        self.growth.as_ref().map(|growth| Number::ONE / growth)
    }
}
