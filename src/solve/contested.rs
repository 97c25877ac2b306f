//! The part of a game in which the weights matter: Adam can force a critical vertex there, but
//! not a fatal one.
//!
//! It is renumbered so that each strongly connected component is a range of vertices, and comes
//! after every component that it can reach.

use std::ops::Range;

use super::Attractor;
use crate::model::{Arena, ArenaBuilder, Edge, IdVec, Player, VertexId};

pub struct Contested {
    /// Every edge stays inside. A critical vertex from which Eve can leave for good has no edges.
    pub arena: Arena,
    pub components: Vec<Range<usize>>,
    /// The vertices, nearest to a critical one first.
    pub approach: Vec<VertexId>,
    pub approach_rank: IdVec<VertexId, u32>,
    inner: IdVec<VertexId, VertexId>,
}

const OUTSIDE: VertexId = VertexId(u32::MAX);

impl Contested {
    pub fn new(arena: &Arena, doomed: &Attractor) -> Self {
        let options = |vertex| arena.edges(vertex).iter().filter(|edge| !doomed.contains(edge.to));
        let forced = Attractor::new(
            arena,
            || arena.predecessors(),
            |vertex| match vertex {
                _ if doomed.contains(vertex) => None,
                _ if arena.is_critical(vertex) => Some(0),
                _ => Attractor::options(arena.owner(vertex), options(vertex).count()),
            },
        );
        let everything = forced.order.len() == arena.vertex_count();
        let edges = |vertex: VertexId| {
            let escapes = !everything
                && arena.owner(vertex) == Player::Eve
                && options(vertex).any(|edge| !forced.contains(edge.to));
            if escapes { &[] } else { arena.edges(vertex) }
        };
        let (order, components) = components(arena, |vertex| forced.contains(vertex), edges);

        let mut inner = IdVec::filled(OUTSIDE, arena.vertex_count());
        for (index, &vertex) in order.iter().enumerate() {
            inner[vertex] = VertexId::new(index);
        }
        let mut builder = ArenaBuilder::with_capacity(order.len(), arena.edge_count());
        for &vertex in &order {
            builder.add_vertex(arena.vertex(vertex));
            for edge in edges(vertex).iter().filter(|edge| inner[edge.to] != OUTSIDE) {
                builder.add_edge(Edge { to: inner[edge.to], ..*edge });
            }
        }
        Self {
            arena: builder.finish(arena.weights().clone()),
            components,
            approach: forced.order.iter().map(|&vertex| inner[vertex]).collect(),
            approach_rank: order.iter().map(|&vertex| forced.rank(vertex)).collect(),
            inner,
        }
    }

    /// The number here of a vertex of the whole game.
    pub fn inner(&self, vertex: VertexId) -> Option<VertexId> {
        Some(self.inner[vertex]).filter(|&inner| inner != OUTSIDE)
    }

    /// For each vertex, the slack below which Adam wins by heading straight for a critical
    /// vertex. `before` turns such a slack after an edge into one before it.
    pub fn rush_bounds<T: Ord + Clone>(
        &self,
        zero: T,
        before: impl Fn(VertexId, &Edge, &T) -> T,
    ) -> IdVec<VertexId, T> {
        let mut bounds = IdVec::filled(zero, self.arena.vertex_count());
        for &vertex in self.approach.iter().filter(|&&vertex| !self.arena.is_critical(vertex)) {
            let options =
                self.approaching(vertex).map(|edge| before(vertex, edge, &bounds[edge.to]));
            let adams = self.arena.owner(vertex) == Player::Adam;
            if let Some(bound) = if adams { options.max() } else { options.min() } {
                bounds[vertex] = bound;
            }
        }
        bounds
    }

    /// The edges that lead nearer to a critical vertex.
    pub fn approaching(&self, from: VertexId) -> impl Iterator<Item = &Edge> {
        let nearer = move |edge: &&Edge| self.approach_rank[edge.to] < self.approach_rank[from];
        self.arena.edges(from).iter().filter(nearer)
    }
}

/// Tarjan's algorithm with an explicit stack. petgraph's version recurses, and its iterative
/// alternative needs a second copy of the graph.
fn components<'a>(
    arena: &'a Arena,
    is_member: impl Fn(VertexId) -> bool,
    edges: impl Fn(VertexId) -> &'a [Edge],
) -> (Vec<VertexId>, Vec<Range<usize>>) {
    const UNSEEN: u32 = 0;
    const DONE: u32 = u32::MAX;
    let mut low: IdVec<VertexId, u32> =
        arena.vertices().map(|vertex| if is_member(vertex) { UNSEEN } else { DONE }).collect();
    let (mut order, mut ranges) = (Vec::new(), Vec::new());
    let (mut open, mut path) = (Vec::new(), Vec::new());
    for root in arena.vertices() {
        let mut entering = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(vertex) = entering.take() {
                open.push(vertex);
                low[vertex] = open.len() as u32;
                path.push((vertex, low[vertex], edges(vertex)));
            }
            let Some((vertex, depth, rest)) = path.last_mut() else { break };
            // An edge is passed only once its target has been seen, so a finished child counts too.
            while let Some(edge) = rest.first().filter(|edge| low[edge.to] != UNSEEN) {
                low[*vertex] = low[*vertex].min(low[edge.to]);
                *rest = &rest[1..];
            }
            if let Some(edge) = rest.first() {
                entering = Some(edge.to);
                continue;
            }
            if low[*vertex] == *depth {
                let start = order.len();
                for member in open.drain(*depth as usize - 1..).rev() {
                    low[member] = DONE;
                    order.push(member);
                }
                ranges.push(start..order.len());
            }
            path.pop();
        }
    }
    (order, ranges)
}
