//! The engine for `best`: a threshold game on pairs of runs. Seeing the rival does not help Eve: her
//! best answer to a rival in her own state is, by transitivity, good against all rivals.

use super::interface::{Built, Engine, solve};
use crate::model::{Budget, LabelId, Model, Unreduced, VertexId};
use crate::referee::{Position, Referee};
use crate::solve::Threshold;
use crate::synth::reduce::Domain;
use crate::synth::reduce::pairs::PairIndex;

struct BestValue {
    pairs: PairIndex,
    game: Threshold,
}

pub fn applies(referee: &Referee) -> bool {
    referee.problem.goal.objective.asks_for_the_best()
}

pub fn build(referee: &Referee, domain: Option<&Domain>, budget: &Budget) -> Built {
    let (arena, pairs) = domain.expect("rivals have a domain").safe_pairs(referee, budget)?;
    Ok(Box::new(BestValue { pairs, game: solve(referee, arena, budget)? }))
}

impl Engine for BestValue {
    fn game(&self) -> &Threshold {
        &self.game
    }

    fn state(&self, _: &Model, vertex: VertexId) -> VertexId {
        self.pairs.pair(vertex).0
    }

    fn cells(&self, referee: &Referee, position: &Position) -> Vec<(VertexId, Unreduced)> {
        self.pairs.cells(referee, position)
    }

    fn is_positional(&self) -> bool {
        true
    }

    fn positional_move(&self, state: VertexId) -> Option<LabelId> {
        self.game.defence(self.pairs.vertex(state, state))
    }

    fn pairs(&self) -> Option<&PairIndex> {
        Some(&self.pairs)
    }
}
