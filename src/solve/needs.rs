//! The needs of a contested game under either measure, for a bound that is not strict.

use std::cmp::Ordering;

use super::attractor::Attractor;
use super::contested::Contested;
use super::discounted::{Choice, Discounted};
use super::energy::{Energy, Pump};
use crate::model::{Arena, Budget, EdgeId, IdVec, Number, Predecessors, Stop, VertexId};

/// A solved contested game. Every `arena` below is that game's.
pub enum Needs {
    Sum(Energy),
    Dsum(Box<Discounted>),
}

impl Needs {
    pub fn solve(
        game: &Contested,
        discount: Option<&Number>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        Ok(match discount {
            None => Self::Sum(Energy::solve(game, budget)?),
            Some(discount) => Self::Dsum(Discounted::solve(game, discount, budget)?.into()),
        })
    }

    /// How Adam lowers the slack for ever, if the need is infinite. With a discount it never is.
    pub fn pump(&self, vertex: VertexId) -> Option<Pump> {
        match self {
            Self::Sum(energy) => energy.pump(vertex),
            Self::Dsum(_) => None,
        }
    }

    pub fn is_infinite(&self, vertex: VertexId) -> bool {
        self.pump(vertex).is_some()
    }

    /// The need where it is finite; elsewhere the potential of the [`Pump`].
    pub fn potential(&self, arena: &Arena, vertex: VertexId) -> Number {
        match self {
            Self::Sum(energy) => energy.potential(vertex),
            Self::Dsum(discounted) => discounted.need(arena, vertex),
        }
    }

    /// A number within `tolerance` of the [potential](Needs::potential), and short if it can be.
    pub fn potential_within(&self, arena: &Arena, vertex: VertexId, tolerance: &Number) -> Number {
        match self {
            Self::Sum(energy) => energy.potential(vertex),
            Self::Dsum(discounted) => discounted.need_within(arena, vertex, tolerance),
        }
    }

    /// How `slack` compares with the need.
    pub fn compare_slack(&self, arena: &Arena, slack: &Number, vertex: VertexId) -> Ordering {
        match self {
            Self::Sum(_) if self.is_infinite(vertex) => Ordering::Less,
            Self::Sum(energy) => slack.cmp(&energy.potential(vertex)),
            Self::Dsum(discounted) => discounted.compare_slack(arena, slack, vertex),
        }
    }

    /// An edge that asks least, at a vertex of Eve's.
    pub fn cheapest_edge(&self, arena: &Arena, vertex: VertexId) -> Option<EdgeId> {
        match self {
            Self::Sum(energy) => arena.edge_ids(vertex).min_by_key(|&edge| {
                let to = arena.edge(edge).to;
                (self.is_infinite(to), energy.potential(to) - arena.weight(edge))
            }),
            Self::Dsum(discounted) => discounted.best_edge(vertex),
        }
    }

    /// The *tight* edges: those that ask exactly as much as the owner's best one. The need of
    /// `vertex` must be finite, and must come from an edge and not only from being critical.
    pub fn tight_edges(&self, arena: &Arena, vertex: VertexId) -> impl Iterator<Item = EdgeId> {
        arena.edge_ids(vertex).filter(move |&edge| match self {
            Self::Sum(energy) => {
                let to = arena.edge(edge).to;
                !self.is_infinite(to)
                    && energy.potential(to) - arena.weight(edge) == energy.potential(vertex)
            }
            Self::Dsum(discounted) => {
                discounted.compare_with_best_edge(arena, vertex, Choice::Take(edge)).is_eq()
            }
        })
    }

    /// Where Adam *pins* Eve: from a slack equal to the need, he can force a critical moment with
    /// slack 0. Any edge that is not tight would leave one of them worse off, so this is his
    /// attractor along the tight edges to the critical vertices of need 0.
    pub fn pinned(&self, arena: &Arena) -> Attractor {
        let (mut arcs, mut needed) = (Vec::new(), IdVec::<VertexId, _>::default());
        for vertex in arena.vertices() {
            if self.is_infinite(vertex) {
                needed.push(None);
            } else if self.is_critical_at_zero(arena, vertex) {
                needed.push(Some(0));
            } else {
                let before = arcs.len();
                for edge in self.tight_edges(arena, vertex) {
                    arcs.push((vertex.0, arena.edge(edge).to.0));
                }
                needed.push(Attractor::options(arena.owner(vertex), arcs.len() - before));
            }
        }
        let predecessors = || Predecessors::new(arena.vertex_count(), arcs.iter().copied());
        Attractor::new(arena, predecessors, |vertex| needed[vertex])
    }

    /// Where Adam can force a critical vertex while the need stays infinite.
    pub fn revisits(&self, arena: &Arena) -> Attractor {
        let needed = |vertex| match (self.is_infinite(vertex), arena.is_critical(vertex)) {
            (false, _) => None,
            (true, true) => Some(0),
            (true, false) => Attractor::options(arena.owner(vertex), arena.edges(vertex).len()),
        };
        Attractor::new(arena, || arena.predecessors(), needed)
    }

    /// Whether `vertex` is critical, and no edge asks for more than that. Its need must be finite.
    pub fn is_critical_at_zero(&self, arena: &Arena, vertex: VertexId) -> bool {
        arena.is_critical(vertex)
            && match self {
                Self::Sum(energy) => energy.potential(vertex).is_zero(),
                Self::Dsum(discounted) => {
                    discounted.compare_with_best_edge(arena, vertex, Choice::Stop).is_ge()
                }
            }
    }
}
