//! A positional strategy for each player.

use crate::model::{Arena, Edge, EdgeId, IdVec, Number, Player, VertexId};

/// What can happen at a vertex.
#[derive(Clone, Copy)]
pub enum Choice {
    /// The play is judged here, which asks a slack of 0. Adam may choose that at any critical
    /// vertex.
    Stop,
    Take(EdgeId),
}

/// What both players do at each vertex of a contested game.
#[derive(Clone)]
pub struct Profile {
    /// The edge that the owner takes; `None` at a dead end.
    pub edge: IdVec<VertexId, Option<EdgeId>>,
    /// The critical vertices at which Adam has the play judged instead.
    pub stops: IdVec<VertexId, bool>,
    /// The critical vertices at which that could be better for him than going on.
    pub may_stop: IdVec<VertexId, bool>,
}

impl Profile {
    /// The owners take `edge`, and Adam stops wherever he may.
    pub fn new(arena: &Arena, edge: IdVec<VertexId, Option<EdgeId>>) -> Self {
        // Going on to another critical vertex without a gain is never worse than stopping. Knowing
        // that spares exact arithmetic on needs that a long way has discounted to almost nothing.
        let is_no_worse = |edge: &Edge| {
            arena.is_critical(edge.to) && arena.weights()[edge.weight] <= Number::ZERO
        };
        let can_go_on = |vertex| match arena.owner(vertex) {
            Player::Adam => arena.edges(vertex).iter().any(is_no_worse),
            Player::Eve => arena.edges(vertex).iter().all(is_no_worse),
        };
        let may_stop: IdVec<_, _> = arena
            .vertices()
            .map(|vertex| arena.is_critical(vertex) && !can_go_on(vertex))
            .collect();
        Self { edge, stops: may_stop.clone(), may_stop }
    }

    /// What happens at `vertex`. A dead end of a contested game is critical, so the play stops.
    #[inline]
    pub fn choice(&self, vertex: VertexId) -> Choice {
        match self.edge[vertex] {
            Some(edge) if !self.stops[vertex] => Choice::Take(edge),
            _ => Choice::Stop,
        }
    }
}
