//! The numbers that describe a position.

use std::ops::Neg;

use crate::model::number::brief;
use crate::model::{Extended, Measure, Number, Unreduced};
use crate::referee::{Position, Referee};
use crate::solve::Need;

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
    /// Whether the objective must hold now. For words: whether the input is in the domain.
    pub is_critical: bool,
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
        Self {
            value: referee.own_value(position),
            value_per_round: value_per_round(referee, position),
            slack,
            need: tightest.map(|(_, need)| need.clone()),
            is_critical: referee.is_critical(position),
            best: referee.best(position),
        }
    }

    /// How much more the best run is worth than Eve's, where both have a value.
    pub fn regret(&self) -> Option<Unreduced> {
        Some(self.best.as_ref()? - self.value.as_ref()?)
    }

    /// Such as `value 2, energy -4 (needs >= -4)`.
    pub fn summary(&self, scale: Scale) -> String {
        let mut text = self.value.as_ref().map_or("Eve's run is dead".to_owned(), |value| {
            format!("value {}", value.with_decimal())
        });
        if let Some(average) = &self.value_per_round {
            text += &format!(" or {} a round", average.brief());
        }
        if let Some(slack) = &self.slack {
            text += &format!(", {} {}", scale.name(), scale.reading(slack).brief());
            if let Some(need) = &self.need {
                text += &format!(" (needs {})", scale.demand(need));
            }
        }
        if let Some(regret) = self.regret() {
            text += &format!(", regret {}", regret.brief());
        }
        if self.is_critical { text + ", critical" } else { text }
    }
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
