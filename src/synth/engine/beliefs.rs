//! The engine that searches over what Eve knows: of the rival under regret and ratio, or of the
//! vertex in a hidden game.

use super::interface::{Built, Engine, solve};
use crate::model::{Budget, Model, Stop, Unreduced, VertexId};
use crate::referee::{Position, Referee};
use crate::solve::Threshold;
use crate::solve::knowledge::{Belief, Decision, Knowledge};
use crate::synth::reduce::pairs::PairIndex;
use crate::synth::reduce::single_run::observed;
use crate::synth::reduce::{Domain, hides_something, open_question};

struct Beliefs {
    /// `None` for a hidden game, which is played on the model's own vertices.
    pairs: Option<PairIndex>,
    knowledge: Knowledge,
}

pub fn applies(referee: &Referee) -> bool {
    hides_something(&referee.problem)
}

pub fn build(referee: &Referee, domain: Option<&Domain>, budget: &Budget) -> Built {
    let (model, rule) = (referee.model(), &referee.rule);
    let (arena, views, pairs) = if let Some(observations) = model.observations() {
        let views = observations.of.iter().map(|observation| observation.0).collect();
        (observed(model, observations).drifted(&rule.drift), views, None)
    } else {
        let (arena, pairs) = domain.expect("rivals have a domain").safe_pairs(referee, budget)?;
        (arena, pairs.views(), Some(pairs))
    };
    let (game, always_ends) =
        (solve(referee, arena, budget)?, open_question(&referee.problem).is_none());
    let knowledge = Knowledge::new(game, views, &rule.start, always_ends, budget)?;
    Ok(Box::new(Beliefs { pairs, knowledge }))
}

impl Engine for Beliefs {
    fn game(&self) -> &Threshold {
        self.knowledge.floor()
    }

    fn state(&self, _: &Model, vertex: VertexId) -> VertexId {
        self.pairs.as_ref().map_or(vertex, |pairs| pairs.pair(vertex).0)
    }

    fn cells(&self, referee: &Referee, position: &Position) -> Vec<(VertexId, Unreduced)> {
        match &self.pairs {
            Some(pairs) => pairs.cells(referee, position),
            None => referee.unreduced_slacks(position),
        }
    }

    fn knowledge(&self) -> Option<&Knowledge> {
        Some(&self.knowledge)
    }

    fn search(&mut self, belief: &Belief, budget: &Budget) -> Result<Option<Decision>, Stop> {
        self.knowledge.decide(belief, budget).map(Some)
    }

    fn pairs(&self) -> Option<&PairIndex> {
        self.pairs.as_ref()
    }
}
