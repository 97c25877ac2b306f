//! The engine for regret and ratio without a discount, in whose game Eve sees everything.

use super::interface::{Built, Engine};
use crate::model::{Budget, Model, Stop, Unreduced, VertexId};
use crate::referee::{Position, Referee};
use crate::solve::{Need, Threshold};
use crate::synth::reduce::work::{self, Work};
use crate::synth::reduce::{Domain, hides_something};

pub fn applies(referee: &Referee) -> bool {
    let goal = &referee.problem.goal;
    referee.has_rivals() && goal.measure.discount().is_none() && hides_something(&referee.problem)
}

pub fn build(referee: &Referee, domain: Option<&Domain>, budget: &Budget) -> Built {
    Ok(work::solve(referee, domain.expect("rivals have a domain"), budget)?)
}

impl Engine for Work {
    fn game(&self) -> &Threshold {
        &self.game
    }

    fn state(&self, _: &Model, vertex: VertexId) -> VertexId {
        self.pair(vertex).0
    }

    fn cells(&self, referee: &Referee, position: &Position) -> Vec<(VertexId, Unreduced)> {
        Vec::from_iter(self.cell(referee, position))
    }

    /// One need holds against all rivals together. Against each it is as far from the slack.
    fn needs(&self, referee: &Referee, position: &Position) -> Vec<(Unreduced, Need)> {
        let Some((vertex, slack)) = self.cell(referee, position) else { return Vec::new() };
        let need = self.game.need(vertex);
        let against = |(_, own): (_, Unreduced)| {
            let least = need.slack.clone().plus(&(&own - &slack).reduced());
            (own, Need { slack: least, strict: need.strict })
        };
        referee.unreduced_slacks(position).into_iter().map(against).collect()
    }

    fn is_partial(&self) -> bool {
        !self.is_whole
    }

    fn complete(
        &mut self,
        referee: &Referee,
        domain: &Domain,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.make_whole(referee, domain, budget)
    }

    fn work_functions(&self) -> Option<&Work> {
        Some(self)
    }
}
