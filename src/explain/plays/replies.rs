//! Adam's replies in a contract that Eve cannot keep: the quickest, and of those the fewest.

use crate::model::{Arena, Budget, Edge, IdVec, LabelId, Pace, Player, Stop, VertexId};
use crate::solve::Attractor;

/// Of the strategies in which Adam never wastes a round, one whose tree has the fewest moves.
pub struct Replies(IdVec<VertexId, Option<LabelId>>);

impl Replies {
    /// `doomed` is his attractor to the fatal vertices.
    pub fn new(arena: &Arena, doomed: &Attractor, budget: &Budget) -> Result<Self, Stop> {
        budget.check_memory(arena.vertex_count() * size_of::<(u64, Option<LabelId>)>())?;
        let mut sizes = IdVec::<VertexId, u64>::filled(0, arena.vertex_count());
        let mut replies = IdVec::filled(None, arena.vertex_count());
        // A quickest move leads to a lower depth, and so to a vertex that comes earlier.
        for (step, &vertex) in doomed.order.iter().enumerate() {
            budget.check_at(step)?;
            let size = |edge: &Edge| sizes[edge.to].saturating_add(1);
            let edges = arena.edges(vertex).iter();
            sizes[vertex] = match arena.owner(vertex) {
                Player::Eve => edges.map(size).fold(0, u64::saturating_add),
                Player::Adam => {
                    let depth = doomed.depth(vertex);
                    let is_quick =
                        |edge: &&Edge| doomed.contains(edge.to) && doomed.depth(edge.to) < depth;
                    let reply = edges.filter(is_quick).min_by_key(|edge| size(edge));
                    replies[vertex] = reply.map(|edge| edge.label);
                    reply.map_or(0, size)
                }
            };
        }
        Ok(Self(replies))
    }

    /// `None` where Eve can stay safe, or has failed.
    pub fn at(&self, state: VertexId) -> Option<LabelId> {
        self.0[state]
    }
}
