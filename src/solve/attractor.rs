//! Adam's attractor: the vertices from which he can force the play into a target. Linear time.

use crate::model::{Arena, IdVec, LabelId, Player, Predecessors, Stake, VertexId};

pub struct Attractor {
    /// The members, nearest to the target first.
    pub order: Vec<VertexId>,
    ranks: IdVec<VertexId, u32>,
}

const OUTSIDE: u32 = u32::MAX;

impl Attractor {
    /// A vertex joins once `needed(vertex)` of its arcs lead to members: 0 for a target, 1 for
    /// Adam, all her options for Eve, and `None` for a vertex that never joins.
    pub fn new(
        arena: &Arena,
        predecessors: impl FnOnce() -> Predecessors,
        needed: impl Fn(VertexId) -> Option<usize>,
    ) -> Self {
        let mut missing: IdVec<VertexId, u32> =
            arena.vertices().map(|v| needed(v).map_or(OUTSIDE, |count| count as u32)).collect();
        let mut order: Vec<_> = arena.vertices().filter(|&v| missing[v] == 0).collect();
        let can_grow = !order.is_empty() && order.len() < arena.vertex_count();
        if let Some(predecessors) = can_grow.then(predecessors) {
            let mut next = 0;
            while let Some(&member) = order.get(next) {
                next += 1;
                for from in predecessors.of(member.0).iter().copied().map(VertexId) {
                    if missing[from] > 0 {
                        missing[from] -= 1;
                        if missing[from] == 0 {
                            order.push(from);
                        }
                    }
                }
            }
        }
        let mut ranks = IdVec::filled(OUTSIDE, arena.vertex_count());
        for (rank, &member) in order.iter().enumerate() {
            ranks[member] = rank as u32;
        }
        Self { order, ranks }
    }

    /// What `needed` is for a vertex of `owner` with this many options. A dead end ends the play.
    pub fn options(owner: Player, count: usize) -> Option<usize> {
        (count > 0).then_some(if owner == Player::Adam { 1 } else { count })
    }

    /// Where Adam can force a fatal vertex.
    pub fn to_fatal(arena: &Arena) -> Self {
        Self::new(
            arena,
            || arena.predecessors(),
            |vertex| match arena.vertex(vertex).stake {
                Stake::Fatal => Some(0),
                _ => Self::options(arena.owner(vertex), arena.edges(vertex).len()),
            },
        )
    }

    #[inline]
    pub fn contains(&self, vertex: VertexId) -> bool {
        self.ranks[vertex] != OUTSIDE
    }

    /// Falls with every move while Adam follows the attractor, and is highest outside it.
    #[inline]
    pub fn rank(&self, vertex: VertexId) -> u32 {
        self.ranks[vertex]
    }

    /// The move that takes Adam nearest to the target.
    pub fn advance(&self, arena: &Arena, from: VertexId) -> Option<LabelId> {
        arena.edges(from).iter().min_by_key(|edge| self.rank(edge.to)).map(|edge| edge.label)
    }
}
