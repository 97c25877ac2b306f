//! The numbers that describe a position.

use std::ops::Neg;

use super::rate::{RateGauge, credit_needed};
use crate::model::number::brief;
use crate::model::{Extended, Measure, Number, Unreduced};
use crate::referee::{Position, Referee};
use crate::solve::Need;
use crate::synth::Solution;

/// How slack is shown, in the paper's words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    /// The slack itself: higher is better for Eve.
    Energy,
    /// Minus the slack: lower is better for Eve.
    RelativeGap,
}

impl Scale {
    /// The scale that suits the problem's measure.
    pub fn of(referee: &Referee) -> Self {
        match referee.problem.goal.measure {
            Measure::Sum | Measure::Avg => Self::Energy,
            Measure::Dsum(_) => Self::RelativeGap,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Energy => "energy",
            Self::RelativeGap => "relative gap",
        }
    }

    /// One word, for the head of a column.
    pub fn short_name(self) -> &'static str {
        match self {
            Self::Energy => "energy",
            Self::RelativeGap => "gap",
        }
    }

    /// The number that is shown for `slack`.
    pub fn reading<N: Clone + Neg<Output = N>>(self, slack: &N) -> N {
        if self == Self::Energy { slack.clone() } else { -slack.clone() }
    }

    /// Such as `>= 4` for an energy, or `< -1/2` for a relative gap.
    pub fn demand(self, need: &Need) -> String {
        let least = match &need.slack {
            Extended::MinusInfinity => return "nothing".to_owned(),
            Extended::PlusInfinity => return "infinitely much".to_owned(),
            Extended::Finite(least) => least,
        };
        let sign = if self == Self::Energy { ">" } else { "<" };
        format!("{sign}{} {}", if need.strict { "" } else { "=" }, brief(&self.reading(least)))
    }
}

/// How Eve stands at one position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gauges {
    /// `None` once Eve's run is dead.
    pub value: Option<Unreduced>,
    /// The average by the round, where the value is one by the step and the model does not say so.
    pub value_per_round: Option<Unreduced>,
    /// Against the most dangerous rival or path. `None` where weights do not matter.
    pub slack: Option<Unreduced>,
    /// The least slack from which Eve wins; with rivals or hidden paths, if she saw them.
    pub need: Option<Need>,
    /// Only under `rate`, where it is shown in place of the slack and the need.
    pub rate: Option<RateGauge>,
    /// Whether the objective must hold now.
    pub is_critical: bool,
    /// The same, where the domain decides it: not in a game or a contract.
    pub is_in_domain: Option<bool>,
    /// The best value in hindsight, if the input is in the domain and the objective has rivals.
    pub best: Option<Unreduced>,
}

impl Gauges {
    /// `needs` are the solution's for this position, or empty if they are not known yet.
    pub fn read(referee: &Referee, position: &Position, needs: &[(Unreduced, Need)]) -> Self {
        let tightest = needs.iter().min_by_key(|&(slack, need)| (need.safety(slack), slack));
        let slack = if position.at().is_none() || !referee.problem.goal.objective.has_bound() {
            None
        } else if let Some((slack, _)) = tightest {
            Some(slack.clone())
        } else {
            referee.unreduced_slacks(position).into_iter().map(|(_, slack)| slack).min()
        };
        let (model, is_critical) = (referee.model(), referee.is_critical(position));
        Self {
            value: referee.own_value(position),
            value_per_round: value_per_round(referee, position),
            slack,
            need: tightest.map(|(_, need)| need.clone()),
            rate: RateGauge::read(referee, position),
            is_critical,
            is_in_domain: (model.has_words() && !model.kind.is_contract()).then_some(is_critical),
            best: referee.best(position),
        }
    }

    /// Like [`Gauges::read`], with all that `solution` knows. `needs` are its needs at `position`.
    pub fn solved(solution: &Solution, position: &Position, needs: &[(Unreduced, Need)]) -> Self {
        let mut gauges = Self::read(&solution.referee, position, needs);
        if let Some(rate) = &mut gauges.rate {
            rate.needed = credit_needed(solution, position);
            rate.least = credit_needed(solution, &solution.referee.start());
        }
        gauges
    }

    /// How much more the best run is worth than Eve's, where both have a value.
    pub fn regret(&self) -> Option<Unreduced> {
        Some(self.best.as_ref()? - self.value.as_ref()?)
    }

    /// Such as `value 2, energy -4 (needs >= -4)`.
    pub fn summary(&self, referee: &Referee) -> String {
        let scale = Scale::of(referee);
        let mut text = match &self.value {
            Some(value) => format!("value {}", value.with_decimal()),
            None => without_run(referee).to_owned(),
        };
        if let Some(average) = &self.value_per_round {
            text += &format!(" or {} a round", average.brief());
        }
        if let Some(rate) = &self.rate {
            text += &format!(", {}", rate.summary());
        } else if let Some(slack) = &self.slack {
            text += &format!(", {} {}", scale.name(), scale.reading(slack).brief());
            if let Some(need) = &self.need {
                text += &format!(" (needs {})", scale.demand(need));
            }
        }
        if let Some(regret) = self.regret() {
            text += &format!(", regret {}", regret.brief());
        }
        if self.is_critical && tells_critical(referee) { text + ", critical" } else { text }
    }
}

/// What to say once Eve's run has had no transition to take.
pub fn without_run(referee: &Referee) -> &'static str {
    if referee.model().kind.is_contract() {
        "Eve gave no valid answer"
    } else {
        "Eve's run is dead"
    }
}

/// Whether it is worth saying that a moment is critical. In a contract that concerns the objective
/// alone, and without the key `critical` it is so after every round.
fn tells_critical(referee: &Referee) -> bool {
    let model = referee.model();
    let is_everywhere = model.rules.as_ref().is_some_and(|rules| rules.file().final_when.is_none());
    !model.kind.is_contract() || (referee.problem.goal.objective.has_bound() && !is_everywhere)
}

/// What the value would be with `step = "round"`, which counts only the rounds that are finished.
fn value_per_round(referee: &Referee, position: &Position) -> Option<Unreduced> {
    let steps = referee.problem.per_round(&Number::ONE)?;
    let rounds = (Number::from(position.clock.steps) / steps).floor();
    if rounds.is_zero() {
        return None;
    }
    Some(&position.run()?.total * &(Number::ONE / rounds))
}
