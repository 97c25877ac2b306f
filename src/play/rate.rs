//! How Eve stands under `rate`, which no finite play violates.
//!
//! The slack is the sum of the weights less the bound for each step. So minus the slack is the credit
//! that the play has used, and the need less the slack is the credit with which she wins from here.

use super::History;
use super::limits::LONGEST_LOOP_TOLD;
use crate::model::number::{brief, with_decimal};
use crate::model::text::counted;
use crate::model::{Extended, Number, Unreduced};
use crate::referee::{Position, Referee};
use crate::synth::Solution;

/// The average so far, and the credit. Every credit counts from 0 up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RateGauge {
    pub bound: Number,
    /// `None` before the first step.
    pub average: Option<Number>,
    /// How far the sum is behind the bound now.
    pub used: Number,
    /// The least credit that covers every critical moment from here on, if that is known.
    pub needed: Option<Extended>,
    /// The same at the start.
    pub least: Option<Extended>,
}

impl RateGauge {
    /// What the rules alone say. `None` under another objective, or if Eve's run has ended.
    pub(super) fn read(referee: &Referee, position: &Position) -> Option<Self> {
        let bound = referee.problem.goal.objective.rate()?.clone();
        let (total, steps) = (&position.run()?.total, position.clock.steps);
        let slack = referee.slack(&position.clock, total, &Unreduced::ZERO).reduced();
        let average = (steps > 0).then(|| total.reduced() / Number::from(steps));
        Some(Self { bound, average, used: (-slack).max(Number::ZERO), needed: None, least: None })
    }

    /// Whether Adam can make the play use more than any credit.
    pub fn is_lost(&self) -> bool {
        self.needed == Some(Extended::PlusInfinity)
    }

    /// The least credit, if it covers `amount`. Between critical moments a play may use more.
    pub fn least_covering(&self, amount: &Number) -> Option<&Number> {
        self.least.as_ref().and_then(Extended::finite).filter(|&least| amount <= least)
    }

    /// Such as `average -4 (bound -3), credit 2 of 9 used, 7 needed`.
    pub(super) fn summary(&self) -> String {
        let average = self.average.as_ref().map_or("none yet".to_owned(), with_decimal);
        let least = self.least_covering(&self.used);
        let of_least = least.map(|least| format!(" of {}", brief(least))).unwrap_or_default();
        let needed = match &self.needed {
            Some(Extended::Finite(needed)) => format!(", {} needed", brief(needed)),
            Some(Extended::PlusInfinity) => ", and no credit is enough".to_owned(),
            Some(Extended::MinusInfinity) | None => String::new(),
        };
        let (bound, used) = (brief(&self.bound), brief(&self.used));
        format!("average {average} against {bound}, credit {used}{of_least} used{needed}")
    }
}

/// See [`RateGauge::needed`]. The objective must be `rate`.
pub(super) fn credit_needed(solution: &Solution, position: &Position) -> Option<Extended> {
    let needs = solution.needs(position);
    let lacking = needs.iter().map(|(slack, need)| -need.margin(slack)).max()?;
    Some(lacking.max(Extended::Finite(Number::ZERO)))
}

/// Says how Adam wins a rate that is [lost](RateGauge::is_lost) at the cursor, as the play never ends.
pub fn lost_rate(history: &History, gauge: &RateGauge) -> String {
    const OUTLOOK: &str = "No finite play loses a rate, but any credit runs out.";
    let (bound, noun) = (brief(&gauge.bound), history.referee.model().kind.step_noun());
    match last_loop(history).filter(|(_, average)| *average < gauge.bound) {
        Some((steps, average)) => format!(
            "Adam is winning: he is on a loop of {} whose average, {}, is below {bound}. {OUTLOOK}",
            counted(steps, noun),
            with_decimal(&average)
        ),
        None => {
            format!("Adam is winning: he can force loops whose average is below {bound}. {OUTLOOK}")
        }
    }
}

/// The steps and the average weight since the play was last at the vertex of the cursor.
fn last_loop(history: &History) -> Option<(u64, Number)> {
    let now = history.position();
    let earlier = (0..history.cursor()).rev().take(LONGEST_LOOP_TOLD);
    let then = earlier.map(|depth| history.position_at(depth)).find(|it| it.at() == now.at())?;
    let steps = now.clock.steps - then.clock.steps;
    let gain = (&now.run()?.total - &then.run()?.total).reduced();
    (steps > 0).then(|| (steps, gain / Number::from(steps)))
}
