//! The part of a game in which the weights matter: Adam can force a critical vertex there, but
//! not a fatal one.
//!
//! It is renumbered so that each strongly connected component is a range of vertices, and comes
//! after every component that it can reach.

use std::ops::Range;

use super::attractor::Attractor;
use super::components::Components;
use crate::model::memory::speed::{READ_AHEAD, read_ahead};
use crate::model::{Arena, ArenaBuilder, Budget, Edge, IdVec, Pace, Player, Stop, VertexId};

/// The contested part of a game, as a game of its own. Its vertices are called *inner*.
pub struct Contested {
    /// Every edge stays inside. A critical vertex from which Eve can leave for good has no edges.
    pub arena: Arena,
    /// Each comes after those that it can reach.
    pub components: Vec<Range<usize>>,
    /// The vertices, nearest to a critical one first.
    pub approach: Vec<VertexId>,
    /// Each vertex's place in `approach`.
    pub approach_rank: IdVec<VertexId, u32>,
    inner: IdVec<VertexId, VertexId>,
}

const OUTSIDE: VertexId = VertexId(u32::MAX);

impl Contested {
    /// `doomed` is where Adam can force a fatal vertex.
    pub fn new(arena: &Arena, doomed: &Attractor, budget: &Budget) -> Result<Self, Stop> {
        let forced = forced_to_critical(arena, doomed, budget)?;
        let is_everything = forced.order.len() == arena.vertex_count();
        let leaves = |edge: &Edge| !doomed.contains(edge.to) && !forced.contains(edge.to);
        let edges = |vertex: VertexId| {
            let can_leave = !is_everything
                && arena.owner(vertex) == Player::Eve
                && arena.edges(vertex).iter().any(leaves);
            if can_leave { &[] } else { arena.edges(vertex) }
        };
        let Components { order, ranges } =
            Components::new(arena, |vertex| forced.contains(vertex), edges, budget)?;

        let mut inner = IdVec::filled(OUTSIDE, arena.vertex_count());
        for (index, &vertex) in order.iter().enumerate() {
            inner[vertex] = VertexId::new(index);
        }
        let mut builder = ArenaBuilder::with_capacity(order.len(), arena.edge_count());
        for batch in order.chunks(READ_AHEAD) {
            read_ahead(batch.iter().filter_map(|&vertex| Some(arena.edges(vertex).first()?.to.0)));
            read_ahead(batch.iter().filter_map(|&vertex| Some(arena.edges(vertex).last()?.to.0)));
            for &vertex in batch {
                budget.check_at(builder.vertex_count())?;
                builder.add_vertex(arena.vertex(vertex));
                // The other edges are Eve's into doom, and Adam's to where she is safe.
                for edge in edges(vertex).iter().filter(|edge| inner[edge.to] != OUTSIDE) {
                    builder.add_edge(Edge { to: inner[edge.to], ..*edge });
                }
            }
        }
        Ok(Self {
            arena: builder.finish(arena.weights().clone()),
            components: ranges,
            approach: forced.order.iter().map(|&vertex| inner[vertex]).collect(),
            approach_rank: order.iter().map(|&vertex| forced.rank(vertex)).collect(),
            inner,
        })
    }

    /// The number here of a vertex of the whole game, if it is contested.
    pub fn inner(&self, vertex: VertexId) -> Option<VertexId> {
        match self.inner[vertex] {
            OUTSIDE => None,
            inner => Some(inner),
        }
    }

    /// For each vertex, the slack below which Adam wins by a *rush*: by heading straight for a
    /// critical vertex. `before` turns such a slack after an edge into one before it.
    pub fn rush_bounds<T: Ord + Clone>(
        &self,
        zero: T,
        before: impl Fn(VertexId, &Edge, &T) -> T,
    ) -> IdVec<VertexId, T> {
        let mut bounds = IdVec::filled(zero, self.arena.vertex_count());
        for &vertex in &self.approach {
            if self.arena.is_critical(vertex) {
                continue;
            }
            let options =
                self.approaching(vertex).map(|edge| before(vertex, edge, &bounds[edge.to]));
            let best = match self.arena.owner(vertex) {
                Player::Adam => options.max(),
                Player::Eve => options.min(),
            };
            bounds[vertex] = best.expect("a member of an attractor has an edge towards its target");
        }
        bounds
    }

    /// The edges that lead nearer to a critical vertex. If `from` is not critical, that is one of
    /// Adam's at least, and all of Eve's.
    pub fn approaching(&self, from: VertexId) -> impl Iterator<Item = &Edge> {
        let nearer = move |edge: &&Edge| self.approach_rank[edge.to] < self.approach_rank[from];
        self.arena.edges(from).iter().filter(nearer)
    }
}

/// Where Adam can force a critical vertex, if Eve keeps out of `doomed`.
fn forced_to_critical(
    arena: &Arena,
    doomed: &Attractor,
    budget: &Budget,
) -> Result<Attractor, Stop> {
    let needed = |vertex| {
        if doomed.contains(vertex) {
            return None;
        }
        if arena.is_critical(vertex) {
            return Some(0);
        }
        let options = arena.edges(vertex).iter().filter(|edge| !doomed.contains(edge.to));
        Attractor::options(arena.owner(vertex), options.count())
    };
    Attractor::within(arena, needed, budget)
}
