//! Adam's attractor: the nodes from which he can force the play into a target.
//!
//! It grows backwards from the target, breadth first, and counts for each node how many more of
//! its arcs must lead to members. Each arc is looked at once, so it takes linear time.

use crate::model::{
    Arena, Budget, IdVec, LabelId, Pace, Player, Predecessors, Stake, Stop, Unlimited, VertexId,
};

/// An attractor in an arena, or in any other graph whose nodes are numbered from 0.
pub struct Attractor {
    /// The members, nearest to the target first.
    pub order: Vec<VertexId>,
    /// Each member's place in `order`, and `OUTSIDE` for the other nodes.
    ranks: IdVec<VertexId, u32>,
    /// For each depth from 0, how many members are at most that deep.
    depth_ends: Vec<u32>,
}

const OUTSIDE: u32 = u32::MAX;
/// More arcs than any graph has, so a count from here never reaches 0.
const NEVER: u32 = u32::MAX;

impl Attractor {
    /// The attractor in a graph on `0..node_count`. A node joins once `needed(node)` of its arcs
    /// lead to members: 0 for a target, [`Attractor::options`] for a node at which the play goes
    /// on, and `None` for a node that never joins.
    pub fn among(
        node_count: usize,
        predecessors: &Predecessors,
        needed: impl Fn(VertexId) -> Option<usize>,
    ) -> Self {
        let Ok(mut growth) = Growth::from_targets(node_count, needed, &Unlimited);
        let Ok(()) = growth.spread(predecessors, &Unlimited);
        growth.finish()
    }

    /// Like [`Attractor::among`] for the vertices of `arena`. It asks for the predecessors only if
    /// some vertices are targets and some are not.
    pub fn new(
        arena: &Arena,
        predecessors: impl FnOnce() -> Predecessors,
        needed: impl Fn(VertexId) -> Option<usize>,
    ) -> Self {
        let Ok(mut growth) = Growth::from_targets(arena.vertex_count(), needed, &Unlimited);
        if growth.can_spread() {
            let Ok(()) = growth.spread(&predecessors(), &Unlimited);
        }
        growth.finish()
    }

    /// Like [`Attractor::new`] along all edges of `arena`, unless the budget ends.
    pub fn within(
        arena: &Arena,
        needed: impl Fn(VertexId) -> Option<usize>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut growth = Growth::from_targets(arena.vertex_count(), needed, budget)?;
        if growth.can_spread() {
            growth.spread(&arena.predecessors_within(budget)?, budget)?;
        }
        Ok(growth.finish())
    }

    /// What `needed` is for a node of `owner` with this many options: one for Adam, and all for
    /// Eve. A dead end ends the play, so it never joins.
    pub fn options(owner: Player, count: usize) -> Option<usize> {
        if count == 0 {
            return None;
        }
        match owner {
            Player::Adam => Some(1),
            Player::Eve => Some(count),
        }
    }

    /// Where Adam can force a fatal vertex.
    pub fn to_fatal(arena: &Arena, budget: &Budget) -> Result<Self, Stop> {
        let needed = |vertex| match arena.vertex(vertex).stake {
            Stake::Fatal => Some(0),
            Stake::Plain | Stake::Critical => {
                Self::options(arena.owner(vertex), arena.edges(vertex).len())
            }
        };
        Self::within(arena, needed, budget)
    }

    /// Where Adam can force a critical vertex, if Eve may take any edge.
    pub fn to_critical(arena: &Arena, budget: &Budget) -> Result<Self, Stop> {
        let needed = |vertex| match arena.vertex(vertex).stake {
            Stake::Critical => Some(0),
            Stake::Plain | Stake::Fatal => {
                Self::options(arena.owner(vertex), arena.edges(vertex).len())
            }
        };
        Self::within(arena, needed, budget)
    }

    /// Whether Adam can force the target from `node`.
    #[inline]
    pub fn contains(&self, node: VertexId) -> bool {
        self.ranks[node] != OUTSIDE
    }

    /// The place in `order`. It falls with every move while Adam follows the attractor, and is
    /// highest outside it.
    #[inline]
    pub fn rank(&self, node: VertexId) -> u32 {
        self.ranks[node]
    }

    /// The moves from a member to the target, if Adam hurries and Eve delays.
    pub fn depth(&self, node: VertexId) -> Option<usize> {
        if !self.contains(node) {
            return None;
        }
        Some(self.depth_ends.partition_point(|&end| end <= self.rank(node)))
    }

    /// The move that takes Adam nearest to the target.
    pub fn advance(&self, arena: &Arena, from: VertexId) -> Option<LabelId> {
        arena.edges(from).iter().min_by_key(|edge| self.rank(edge.to)).map(|edge| edge.label)
    }
}

/// An attractor while it grows.
struct Growth {
    /// How many more arcs of each node must lead to members.
    missing: IdVec<VertexId, u32>,
    order: Vec<VertexId>,
    depth_ends: Vec<u32>,
}

impl Growth {
    fn from_targets<P: Pace>(
        node_count: usize,
        needed: impl Fn(VertexId) -> Option<usize>,
        pace: &P,
    ) -> Result<Self, P::Stop> {
        let mut missing = Vec::with_capacity(node_count);
        for node in 0..node_count {
            pace.check_at(node)?;
            missing.push(needed(VertexId::new(node)).map_or(NEVER, |count| count as u32));
        }
        let missing = IdVec::<VertexId, _>::from(missing);
        let order = missing.ids().filter(|&node| missing[node] == 0).collect();
        Ok(Self { missing, order, depth_ends: Vec::new() })
    }

    /// Whether some nodes are members and some are not.
    fn can_spread(&self) -> bool {
        !self.order.is_empty() && self.order.len() < self.missing.len()
    }

    fn spread<P: Pace>(&mut self, predecessors: &Predecessors, pace: &P) -> Result<(), P::Stop> {
        let mut depth_start = 0;
        while depth_start < self.order.len() {
            let depth_end = self.order.len();
            for rank in depth_start..depth_end {
                pace.check_at(rank)?;
                for &from in predecessors.of(self.order[rank].0) {
                    self.count_arc(VertexId(from));
                }
            }
            self.depth_ends.push(depth_end as u32);
            depth_start = depth_end;
        }
        Ok(())
    }

    /// One more arc of `from` leads to a member.
    #[inline]
    fn count_arc(&mut self, from: VertexId) {
        if self.missing[from] > 0 {
            self.missing[from] -= 1;
            if self.missing[from] == 0 {
                self.order.push(from);
            }
        }
    }

    fn finish(self) -> Attractor {
        let mut ranks = IdVec::filled(OUTSIDE, self.missing.len());
        for (rank, &member) in self.order.iter().enumerate() {
            ranks[member] = rank as u32;
        }
        Attractor { order: self.order, ranks, depth_ends: self.depth_ends }
    }
}
