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
mod lift;
mod sweep;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::contested::Contested;
use crate::model::number::{common_denominator, scaled};
use crate::model::{Budget, EdgeId, IdVec, Number, Stop, VertexId, WeightId};

/// How Adam drains the slack from a vertex of infinite need. Along his moves, and all of Eve's,
/// `(layer, slack - potential, rank)` falls.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pump {
    /// From 1; 0 where the need is finite.
    pub layer: u32,
    /// That of the node, and the forced steps to there.
    pub rank: (u32, u32),
    pub edge: EdgeId,
}

pub struct Energy {
    scale: UBig,
    potentials: IdVec<VertexId, IBig>,
    /// Empty if Adam pumps nowhere.
    pumps: IdVec<VertexId, Pump>,
}

impl Energy {
    pub fn solve(game: &Contested, budget: &Budget) -> Result<Self, Stop> {
        let scale = common_denominator(game.arena.weights().iter());
        let weights: IdVec<WeightId, IBig> =
            game.arena.weights().iter().map(|weight| scaled(weight, &scale)).collect();
        let heaviest = weights.iter().map(UnsignedAbs::unsigned_abs).max().unwrap_or_default();
        // One sweep or lift adds at most the weight of a simple path.
        let path_bits = (&heaviest * (game.arena.vertex_count() + 1)).bit_len();
        // Estimates start at the weight of a way to a critical vertex, and are checked as they rise.
        let uncritical = game.arena.vertices().filter(|&vertex| !game.arena.is_critical(vertex));
        let start_bits = (heaviest * (uncritical.count() + 1)).bit_len();
        let mut solved = None;
        if start_bits < 25 {
            solved = sweep::solve::<i32>(game, &weights, 29, budget)?;
        }
        if solved.is_none() && path_bits < 57 {
            solved = sweep::solve::<i64>(game, &weights, 61, budget)?;
        }
        if solved.is_none() && path_bits < 121 {
            solved = sweep::solve::<i128>(game, &weights, 125, budget)?;
        }
        if solved.is_none() {
            budget.check_memory(game.arena.edge_count().saturating_mul(32 + path_bits / 4))?;
            solved = sweep::solve::<IBig>(game, &weights, path_bits + 128, budget)?;
        }
        let (potentials, pumps) = solved.ok_or(Stop::Overflow)?;
        Ok(Self { scale, potentials, pumps })
    }

    /// The need where it is finite; elsewhere the potential of the [`Pump`].
    pub fn potential(&self, vertex: VertexId) -> Number {
        if self.scale.is_one() {
            return self.potentials[vertex].clone().into();
        }
        Number::from_parts(self.potentials[vertex].clone(), self.scale.clone())
    }

    pub fn pump(&self, vertex: VertexId) -> Option<Pump> {
        self.pumps.get(vertex.index()).copied().filter(|pump| pump.layer > 0)
    }
}
