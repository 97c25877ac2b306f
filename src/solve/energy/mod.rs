//! The least slack that Eve needs at each vertex when weights are summed.
//!
//! It is the least solution of `need(x) = max(0 if x is critical, best of need(y) - w)`. Two
//! steps raise an estimate towards it from below, one component at a time, in the game
//! [`condensed`] to the vertices that matter:
//!
//! * A *sweep* applies the equation to each vertex whose successors changed.
//! * A *lift* finds all the vertices that are bound to rise together, and raises each by its
//!   distance to Eve's nearest way out, as Dijkstra's algorithm would. Where she has no way out,
//!   Adam can pump and the need is infinite.
//!
//! Neither step overshoots, so the result is exact. A lift costs O(m log n) however far it
//! raises, so a small loop before a large exit takes one lift, not one sweep for each lap.

mod condensed;
mod estimates;
mod lift;
mod pump;
mod schedule;
mod sweep;
mod width;

use dashu_int::{IBig, UBig};

use super::contested::Contested;
use crate::model::number::{common_denominator, scaled};
use crate::model::{Budget, IdVec, Number, Stop, VertexId, WeightId};
pub use pump::Pump;
use schedule::{Outcome, Start};
use width::{Magnitudes, Width};

/// The needs of a contested game whose weights are summed.
pub struct Energy {
    /// Makes all weights integers. The potentials are multiplied by it.
    scale: UBig,
    potentials: IdVec<VertexId, IBig>,
    /// Empty if Adam pumps nowhere.
    pumps: IdVec<VertexId, Pump>,
}

impl Energy {
    pub fn solve(game: &Contested, budget: &Budget) -> Result<Self, Stop> {
        Self::solve_from(game, None, budget)
    }

    /// If there is an `earlier` solution of the same game with other weights, the estimates start
    /// at its potentials. That spares most sweeps if the weights are close, but the finite needs
    /// are then not the true ones. They are those of a game that asks Eve for a fixed slack at each
    /// node. Adam can force a critical vertex from every node, so the same needs are infinite, and
    /// her cheapest edges still close no losing loop.
    pub fn solve_from(
        game: &Contested,
        earlier: Option<&Self>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let scale = common_denominator(game.arena.weights().iter());
        let weights = game.arena.weights().iter().map(|weight| scaled(weight, &scale)).collect();
        let rescaled = earlier.map(|it| |vertex| &it.potentials[vertex] * &scale / &it.scale);
        let start: Start = rescaled.as_ref().map(|it| it as _);
        match solve_in_narrowest_type(game, &weights, start, budget)? {
            Outcome::Solved { potentials, pumps } => Ok(Self { scale, potentials, pumps }),
            Outcome::TooNarrow => Err(Stop::Overflow),
        }
    }

    /// The need where it is finite; elsewhere the potential of the [`Pump`].
    pub fn potential(&self, vertex: VertexId) -> Number {
        if self.scale.is_one() {
            return self.potentials[vertex].clone().into();
        }
        Number::from_parts(self.potentials[vertex].clone(), self.scale.clone())
    }

    /// `None` if the need is finite.
    pub fn pump(&self, vertex: VertexId) -> Option<Pump> {
        match self.pumps.get(vertex.index()) {
            Some(&pump) if pump.layer > 0 => Some(pump),
            _ => None,
        }
    }
}

/// Narrow integers are fastest, so `i32` is tried even if the needs might not fit. The wider
/// words are tried only if every finite need does.
fn solve_in_narrowest_type(
    game: &Contested,
    weights: &IdVec<WeightId, IBig>,
    start: Start,
    budget: &Budget,
) -> Result<Outcome, Stop> {
    let Magnitudes { start_bits, path_bits } = Magnitudes::of(&game.arena, weights);
    let mut outcome = Outcome::TooNarrow;
    if let Some(width) = Width::<i32>::of_word(start_bits) {
        outcome = schedule::solve(game, weights, start, width, budget)?;
    }
    if let (Outcome::TooNarrow, Some(width)) = (&outcome, Width::<i64>::of_word(path_bits)) {
        outcome = schedule::solve(game, weights, start, width, budget)?;
    }
    if let (Outcome::TooNarrow, Some(width)) = (&outcome, Width::<i128>::of_word(path_bits)) {
        outcome = schedule::solve(game, weights, start, width, budget)?;
    }
    if let Outcome::TooNarrow = outcome {
        // Each arc is stored in both directions.
        let arc_bytes = size_of::<(IBig, VertexId)>() + 2 * path_bits / u8::BITS as usize;
        budget.check_memory(game.arena.edge_count().saturating_mul(arc_bytes))?;
        outcome = schedule::solve(game, weights, start, Width::of_big(path_bits), budget)?;
    }
    Ok(outcome)
}
