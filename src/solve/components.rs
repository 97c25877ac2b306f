//! Strongly connected components, by Tarjan's algorithm with an explicit stack.
//!
//! Every game passes through here, however large. petgraph's version recurses, and its iterative
//! alternative needs a second copy of the graph.

use std::ops::Range;

use crate::model::{Arena, Budget, Edge, IdVec, Pace, Stop, VertexId};

const UNSEEN: u32 = 0;
/// For a vertex that is in a finished component, or is no member.
const DONE: u32 = u32::MAX;

/// Some vertices, grouped by component.
#[derive(Default)]
pub struct Components {
    pub order: Vec<VertexId>,
    /// The part of `order` that each component takes. Each comes after those that it can reach.
    pub ranges: Vec<Range<usize>>,
}

/// A vertex on the path of the depth-first search.
struct Visit<'a> {
    vertex: VertexId,
    /// Its place among the open vertices, from 1.
    place: u32,
    edges_left: &'a [Edge],
}

impl Components {
    /// The components of the graph that `edges` spans on the members of `arena`.
    pub fn new<'a>(
        arena: &'a Arena,
        is_member: impl Fn(VertexId) -> bool,
        edges: impl Fn(VertexId) -> &'a [Edge],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        // For an open vertex, the lowest place that it is known to reach.
        let mut low: IdVec<VertexId, u32> =
            arena.vertices().map(|vertex| if is_member(vertex) { UNSEEN } else { DONE }).collect();
        let mut components = Self::default();
        let (mut open, mut path) = (Vec::new(), Vec::new());
        let enter = |vertex, open: &mut Vec<VertexId>, low: &mut IdVec<VertexId, u32>| {
            open.push(vertex);
            low[vertex] = open.len() as u32;
            Visit { vertex, place: low[vertex], edges_left: edges(vertex) }
        };
        let mut steps = 0;
        for root in arena.vertices() {
            if low[root] == UNSEEN {
                path.push(enter(root, &mut open, &mut low));
            }
            while let Some(visit) = path.last_mut() {
                steps += 1;
                budget.check_at(steps)?;
                if let Some(child) = visit.next_unseen(&mut low) {
                    path.push(enter(child, &mut open, &mut low));
                    continue;
                }
                if low[visit.vertex] == visit.place {
                    let start = components.order.len();
                    for member in open.drain(visit.place as usize - 1..).rev() {
                        low[member] = DONE;
                        components.order.push(member);
                    }
                    components.ranges.push(start..components.order.len());
                }
                path.pop();
            }
        }
        Ok(components)
    }
}

impl Visit<'_> {
    /// Passes the edges to seen vertices. An edge is passed only once its target has been seen, so
    /// a finished child counts too.
    #[inline]
    fn next_unseen(&mut self, low: &mut IdVec<VertexId, u32>) -> Option<VertexId> {
        while let [edge, rest @ ..] = self.edges_left {
            if low[edge.to] == UNSEEN {
                return Some(edge.to);
            }
            low[self.vertex] = low[self.vertex].min(low[edge.to]);
            self.edges_left = rest;
        }
        None
    }
}
