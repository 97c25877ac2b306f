//! The game with its bisimilar vertices merged.
//!
//! Two vertices are merged if they have the same owner and stake, and edges with the same weights
//! to merged vertices. Labels do not count. Each play of one game is then matched by one of the
//! other, so every need stays the same. Vertices that differ only by a renaming of letters are
//! merged by this, without anyone having to know the symmetry.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::family::Family;
use crate::model::{
    Arena, ArenaBuilder, Budget, Edge, EdgeId, IdVec, Lasso, Stop, VertexId, WeightId,
};
use crate::solve::limits::WORK_PER_EDGE;

/// Merging is given up unless it leaves at most one vertex in this many.
const WORTHWHILE_MERGING: usize = 3;
/// Merging is also given up after this many refinements, which take as long as a few solves.
const MOST_REFINEMENTS: usize = 48;

pub struct Quotient {
    /// Its edges are those of the first vertex of each class.
    pub arena: Arena,
    classes: IdVec<VertexId, VertexId>,
    /// For each weight, the first that has the same line.
    weights: IdVec<WeightId, WeightId>,
}

impl Quotient {
    /// `None` if it would not be much smaller, or takes too many refinements to find.
    pub fn of(family: &Family, budget: &Budget) -> Result<Option<Self>, Stop> {
        let (arena, lines) = (family.arena, &family.lines);
        let mut firsts = FxHashMap::default();
        let first = |id| *firsts.entry((&lines[id].constant, &lines[id].slope)).or_insert(id);
        let weights: IdVec<_, WeightId> = lines.ids().map(first).collect();
        let mut kinds = IndexSet::new();
        let kind = |vertex| {
            VertexId::new(kinds.insert_full((arena.owner(vertex), arena.vertex(vertex).stake)).0)
        };
        let mut classes: IdVec<_, _> = arena.vertices().map(kind).collect();
        let mut count = kinds.len();
        for _ in 0..MOST_REFINEMENTS {
            budget.charge(WORK_PER_EDGE * arena.edge_count())?;
            let Some((finer, finer_count)) = refined(arena, &weights, &classes) else { break };
            if finer_count == count {
                let is_sound = is_stable(arena, &weights, &finer);
                return Ok(if is_sound { Some(Self::merged(arena, finer, weights)) } else { None });
            }
            (classes, count) = (finer, finer_count);
        }
        Ok(None)
    }

    /// The classes must be numbered in the order of their first vertices.
    fn merged(
        arena: &Arena,
        classes: IdVec<VertexId, VertexId>,
        weights: IdVec<WeightId, WeightId>,
    ) -> Self {
        let mut merged = ArenaBuilder::default();
        for vertex in arena.vertices() {
            if classes[vertex].index() == merged.vertex_count() {
                merged.add_vertex(arena.vertex(vertex));
                for &edge in arena.edges(vertex) {
                    merged.add_edge(Edge {
                        to: classes[edge.to],
                        weight: weights[edge.weight],
                        ..edge
                    });
                }
            }
        }
        Self { arena: merged.finish(arena.weights().clone()), classes, weights }
    }

    pub fn class(&self, vertex: VertexId) -> VertexId {
        self.classes[vertex]
    }

    /// A lasso of the whole game from `start` that matches `merged`. Its cycle may take several
    /// laps of that one's to come back to the very same vertex.
    pub fn lifted(&self, whole: &Arena, start: VertexId, merged: &Lasso<EdgeId>) -> Lasso<EdgeId> {
        let Lasso { prefix, cycle } = merged;
        let (mut at, mut path) = (start, Vec::new());
        let mut follow = |at: &mut VertexId, edges: &[EdgeId]| {
            for &merged in edges {
                let wanted = self.arena.edge(merged);
                let matches = |&edge: &EdgeId| {
                    let edge = whole.edge(edge);
                    (self.weights[edge.weight], self.classes[edge.to]) == (wanted.weight, wanted.to)
                };
                let edge =
                    whole.edge_ids(*at).find(matches).expect("merged vertices have matching edges");
                path.push(edge);
                *at = whole.edge(edge).to;
            }
        };
        follow(&mut at, prefix);
        let mut lap_starts = IndexSet::new();
        while lap_starts.insert(at) {
            follow(&mut at, cycle);
        }
        let laps_before = lap_starts.get_index_of(&at).unwrap_or(0);
        let cycle = path.split_off(prefix.len() + laps_before * cycle.len());
        Lasso { prefix: path, cycle }
    }
}

/// The weights and classes that the edges of `vertex` lead to, as a sorted set.
fn effects(
    arena: &Arena,
    vertex: VertexId,
    weights: &IdVec<WeightId, WeightId>,
    classes: &IdVec<VertexId, VertexId>,
    found: &mut Vec<u64>,
) {
    let effect = |edge: &Edge| {
        u64::from(weights[edge.weight].0) << u32::BITS | u64::from(classes[edge.to].0)
    };
    found.clear();
    found.extend(arena.edges(vertex).iter().map(effect));
    found.sort_unstable();
    found.dedup();
}

/// Splits each class by where its vertices lead, and counts the parts. `None` if they are too many.
/// Only hashes of the effects are compared, so a split may be missed. [`is_stable`] would see that.
fn refined(
    arena: &Arena,
    weights: &IdVec<WeightId, WeightId>,
    classes: &IdVec<VertexId, VertexId>,
) -> Option<(IdVec<VertexId, VertexId>, usize)> {
    let mut parts = FxHashMap::default();
    let (mut finer, mut found) = (IdVec::default(), Vec::new());
    for vertex in arena.vertices() {
        effects(arena, vertex, weights, classes, &mut found);
        let (key, fresh) = ((classes[vertex], hash(&found)), VertexId::new(parts.len()));
        finer.push(*parts.entry(key).or_insert(fresh));
        if parts.len() * WORTHWHILE_MERGING > arena.vertex_count() {
            return None;
        }
    }
    Some((finer, parts.len()))
}

/// Each step mixes all bits, since the effects of two vertices often differ only slightly.
fn hash(effects: &[u64]) -> u64 {
    let mixed = |hash: u64, &effect: &u64| {
        let product = u128::from(hash ^ effect) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> u64::BITS) as u64
    };
    effects.iter().fold(0x243f_6a88_85a3_08d3, mixed)
}

/// Whether every vertex has the effects of the first one of its class.
fn is_stable(
    arena: &Arena,
    weights: &IdVec<WeightId, WeightId>,
    classes: &IdVec<VertexId, VertexId>,
) -> bool {
    let (mut of_classes, mut found) = (Vec::new(), Vec::new());
    for vertex in arena.vertices() {
        effects(arena, vertex, weights, classes, &mut found);
        match of_classes.get(classes[vertex].index()) {
            None => of_classes.push(found.clone()),
            Some(of_first) if *of_first == found => {}
            Some(_) => return false,
        }
    }
    true
}
