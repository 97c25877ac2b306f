//! The engine for problems in which Eve needs no memory.
//!
//! A threshold is a game on the model's domain-safe part, and `best` one on pairs of runs. Seeing the
//! rival does not help Eve there: her best answer to a rival in her own state is, by transitivity,
//! good against all rivals. A contract has that transitivity only if the input alone judges it.

use super::interface::{Built, Engine, solve};
use crate::model::{Budget, LabelId, Model, Unreduced, VertexId};
use crate::referee::{Position, Referee};
use crate::solve::Threshold;
use crate::synth::reduce::pairs::PairIndex;
use crate::synth::reduce::single_run::{fresh_start, safe_part};
use crate::synth::reduce::{Domain, hides_something};

struct Positional {
    /// `None` for a threshold.
    pairs: Option<PairIndex>,
    game: Threshold,
}

pub fn applies(referee: &Referee) -> bool {
    !hides_something(&referee.problem)
}

pub fn build(referee: &Referee, domain: Option<&Domain>, budget: &Budget) -> Built {
    let (arena, pairs) = match domain.filter(|_| referee.has_rivals()) {
        Some(domain) => domain.safe_pairs(referee, budget).map(|(game, it)| (game, Some(it)))?,
        None => (safe_part(referee.model(), domain).drifted(&referee.rule.drift), None),
    };
    Ok(Box::new(Positional { pairs, game: solve(referee, arena, budget)? }))
}

impl Engine for Positional {
    fn game(&self) -> &Threshold {
        &self.game
    }

    fn state(&self, model: &Model, vertex: VertexId) -> VertexId {
        match &self.pairs {
            Some(pairs) => pairs.pair(vertex).0,
            None if vertex == fresh_start(model) => model.initial,
            None => vertex,
        }
    }

    fn cells(&self, referee: &Referee, position: &Position) -> Vec<(VertexId, Unreduced)> {
        if let Some(pairs) = &self.pairs {
            return pairs.cells(referee, position);
        }
        let Some(own) = position.run() else { return Vec::new() };
        let vertex = if referee.is_fresh(position) { fresh_start(referee.model()) } else { own.at };
        vec![(vertex, referee.slack(&position.clock, &own.total, &Unreduced::ZERO))]
    }

    fn is_positional(&self) -> bool {
        true
    }

    fn positional_move(&self, state: VertexId) -> Option<LabelId> {
        self.game.defence(self.pairs.as_ref().map_or(state, |pairs| pairs.vertex(state, state)))
    }

    fn pairs(&self) -> Option<&PairIndex> {
        self.pairs.as_ref()
    }
}
