//! Whether Eve's outputs bear on what a contract allows and when it is judged.
//!
//! States that one input reaches are merged, and then their successors on each input, as in the
//! test of two automata for equivalence. If only alike states are ever merged, all runs on an input
//! are alike. Almost linear time.

use petgraph::unionfind::UnionFind;

use crate::model::{Arena, EdgeId, IdVec, Player, VertexId};

/// What may differ between two runs on the same input that have both kept a contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Influence {
    /// What is allowed and what is critical depend on the input alone.
    Nothing,
    /// Whether they are critical, but not what is allowed.
    CriticalMoments,
    /// What is allowed, and perhaps whether they are critical.
    Assumptions,
}

impl Influence {
    /// For the arena of a contract. It may say that more differs than does, but never less.
    pub fn of(arena: &Arena) -> Self {
        // For each input of a state that stands for its class, a state that it leads to.
        let mut next = IdVec::<EdgeId, _>::filled(None, arena.edge_count());
        let mut pending: Vec<[VertexId; 2]> = Vec::new();
        for state in arena.vertices().filter(|&state| arena.owner(state) == Player::Adam) {
            for input in arena.edge_ids(state) {
                let targets = arena.edges(arena.edge(input).to).iter().map(|edge| edge.to);
                for to in targets.filter(|&to| !arena.is_fatal(to)) {
                    pending.extend(next[input].replace(to).map(|other| [other, to]));
                }
            }
        }
        let (mut classes, mut influence) = (UnionFind::new(arena.vertex_count()), Self::Nothing);
        while let Some(pair) = pending.pop() {
            let [left, right] = pair.map(|state| VertexId(classes.find_mut(state.0)));
            if !classes.union(left.0, right.0) {
                continue;
            }
            if !arena.labels(left).eq(arena.labels(right)) {
                return Self::Assumptions;
            }
            if arena.is_critical(left) != arena.is_critical(right) {
                influence = Self::CriticalMoments;
            }
            for (ours, theirs) in arena.edge_ids(left).zip(arena.edge_ids(right)) {
                pending.extend(next[ours].zip(next[theirs]).map(<[_; 2]>::from));
                next[ours] = next[ours].or(next[theirs]);
                next[theirs] = next[ours];
            }
        }
        influence
    }
}
