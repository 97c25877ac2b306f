//! petgraph's visit traits for [`Arena`], and the searches that they give it.
//!
//! The tuned solvers read the adjacency arrays directly. Everything else can hand an `&Arena` to
//! petgraph's algorithms.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use petgraph::visit::{
    Bfs, GraphBase, IntoNeighbors, IntoNodeIdentifiers, NodeCount, NodeIndexable, VisitMap,
    Visitable, Walker,
};

use super::{Arena, Edge, IdVec, VertexId};

/// The vertices that a search has seen.
pub struct Seen(FixedBitSet);

impl VisitMap<VertexId> for Seen {
    fn visit(&mut self, vertex: VertexId) -> bool {
        !self.0.put(vertex.index())
    }

    fn is_visited(&self, vertex: &VertexId) -> bool {
        self.0.contains(vertex.index())
    }

    fn unvisit(&mut self, vertex: VertexId) -> bool {
        let was_visited = self.is_visited(&vertex);
        self.0.remove(vertex.index());
        was_visited
    }
}

impl GraphBase for Arena {
    type NodeId = VertexId;
    type EdgeId = super::EdgeId;
}

impl NodeCount for Arena {
    fn node_count(&self) -> usize {
        self.vertex_count()
    }
}

impl NodeIndexable for Arena {
    fn node_bound(&self) -> usize {
        self.vertex_count()
    }

    fn to_index(&self, vertex: VertexId) -> usize {
        vertex.index()
    }

    fn from_index(&self, index: usize) -> VertexId {
        VertexId::new(index)
    }
}

impl Visitable for Arena {
    type Map = Seen;

    fn visit_map(&self) -> Seen {
        Seen(FixedBitSet::with_capacity(self.vertex_count()))
    }

    fn reset_map(&self, seen: &mut Seen) {
        *seen = self.visit_map();
    }
}

impl IntoNodeIdentifiers for &Arena {
    type NodeIdentifiers = std::iter::Map<Range<usize>, fn(usize) -> VertexId>;

    fn node_identifiers(self) -> Self::NodeIdentifiers {
        (0..self.vertex_count()).map(VertexId::new)
    }
}

/// The targets of some edges.
pub struct Targets<'a>(std::slice::Iter<'a, Edge>);

impl Iterator for Targets<'_> {
    type Item = VertexId;

    #[inline]
    fn next(&mut self) -> Option<VertexId> {
        self.0.next().map(|edge| edge.to)
    }
}

impl<'a> IntoNeighbors for &'a Arena {
    type Neighbors = Targets<'a>;

    #[inline]
    fn neighbors(self, vertex: VertexId) -> Targets<'a> {
        Targets(self.edges(vertex).iter())
    }
}

impl Arena {
    /// The vertices that some path from `start` visits.
    pub fn reachable(&self, start: VertexId) -> IdVec<VertexId, bool> {
        let mut reachable = IdVec::filled(false, self.vertex_count());
        // A queue lets the processor read ahead, which a stack does not.
        for vertex in Bfs::new(self, start).iter(self) {
            reachable[vertex] = true;
        }
        reachable
    }
}
