//! The engine for a threshold with perfect information: a game on the model's domain-safe part.

use super::interface::{Built, Engine, solve};
use crate::model::{Budget, LabelId, Model, Unreduced, VertexId};
use crate::referee::{Position, Referee};
use crate::solve::Threshold;
use crate::synth::reduce::Domain;
use crate::synth::reduce::single_run::{fresh_start, safe_part};

struct SingleRun(Threshold);

pub fn applies(referee: &Referee) -> bool {
    !referee.has_rivals() && referee.model().observations().is_none()
}

pub fn build(referee: &Referee, domain: Option<&Domain>, budget: &Budget) -> Built {
    let arena = safe_part(referee.model(), domain).drifted(&referee.rule.drift);
    Ok(Box::new(SingleRun(solve(referee, arena, budget)?)))
}

impl Engine for SingleRun {
    fn game(&self) -> &Threshold {
        &self.0
    }

    fn state(&self, model: &Model, vertex: VertexId) -> VertexId {
        if vertex == fresh_start(model) { model.initial } else { vertex }
    }

    fn cells(&self, referee: &Referee, position: &Position) -> Vec<(VertexId, Unreduced)> {
        let Some(own) = position.run() else { return Vec::new() };
        let vertex = if referee.is_fresh(position) { fresh_start(referee.model()) } else { own.at };
        vec![(vertex, referee.slack(&position.clock, &own.total, &Unreduced::ZERO))]
    }

    fn is_positional(&self) -> bool {
        true
    }

    fn positional_move(&self, state: VertexId) -> Option<LabelId> {
        self.0.defence(state)
    }
}
