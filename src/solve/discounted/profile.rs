//! A positional strategy for each player.

use crate::model::{EdgeId, IdVec, VertexId};

#[derive(Clone)]
pub struct Profile {
    /// The edge that the owner takes; `None` at a dead end.
    pub edge: IdVec<VertexId, Option<EdgeId>>,
    /// The critical vertices at which Adam has the play judged instead.
    pub stops: IdVec<VertexId, bool>,
}

impl Profile {
    /// The edge by which the play goes on from `vertex`.
    #[inline]
    pub fn next(&self, vertex: VertexId) -> Option<EdgeId> {
        self.edge[vertex].filter(|_| !self.stops[vertex])
    }
}
