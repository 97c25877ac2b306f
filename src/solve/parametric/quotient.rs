//! The game with its bisimilar vertices merged.
//!
//! Two vertices are merged if they have the same owner and stake, and edges with the same weights
//! to merged vertices. Labels do not count. Each play of one game is then matched by one of the
//! other, so every need stays the same. Vertices that differ only by a renaming of letters are
//! merged by this, without anyone having to know the symmetry.
//!
//! Each vertex has a *fingerprint*, a hash of what can happen in the next few moves. Bisimilar
//! vertices always have the same one. Each round of refinement looks further ahead, until the
//! vertices with equal fingerprints are found to be bisimilar. That test compares no hashes.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::family::Family;
use crate::model::{
    Arena, ArenaBuilder, Budget, Edge, EdgeId, IdVec, Lasso, Player, Stop, VertexId, WeightId,
};
use crate::solve::limits::WORK_PER_EDGE;
use crate::solve::threads;

/// Merging is given up unless it leaves at most one vertex in this many.
const WORTHWHILE_MERGING: usize = 3;
/// Merging is also given up after this many rounds, which take as long as a few solves.
const MOST_ROUNDS: usize = 96;
/// Sorting the vertices into classes takes as long as several rounds. So it is done again only
/// once the rounds have grown by one part in this many.
const ROUNDS_PER_PAUSE: usize = 4;

pub struct Quotient {
    /// Its edges are those of the first vertex of each class.
    pub arena: Arena,
    classes: IdVec<VertexId, VertexId>,
    /// For each weight, the first that has the same line.
    weights: IdVec<WeightId, WeightId>,
}

impl Quotient {
    /// `None` if it would not be much smaller, or takes too many rounds to find.
    pub fn of(family: &Family, budget: &Budget) -> Result<Option<Self>, Stop> {
        let (arena, lines) = (family.arena, &family.lines);
        let mut firsts = FxHashMap::default();
        let first = |id| *firsts.entry((&lines[id].constant, &lines[id].slope)).or_insert(id);
        let weights: IdVec<_, WeightId> = lines.ids().map(first).collect();
        let (mut fingerprints, mut rounds) = (Fingerprints::new(arena, &weights), 0);
        while rounds < MOST_ROUNDS {
            for _ in 0..=rounds / ROUNDS_PER_PAUSE {
                budget.charge(WORK_PER_EDGE * arena.edge_count())?;
                fingerprints.refine();
                rounds += 1;
            }
            let Some(classes) = fingerprints.classes() else { break };
            if is_stable(arena, &weights, &classes) {
                return Ok(Some(Self::merged(arena, classes, weights)));
            }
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

struct Fingerprints<'a> {
    arena: &'a Arena,
    weights: &'a IdVec<WeightId, WeightId>,
    hashes: IdVec<VertexId, u64>,
    /// Eve's vertices that have edges, and Adam's.
    movers: [Vec<VertexId>; 2],
    /// Scratch space for the next hashes of one player.
    next: Vec<u64>,
}

impl<'a> Fingerprints<'a> {
    /// They tell only the owner and the stake.
    fn new(arena: &'a Arena, weights: &'a IdVec<WeightId, WeightId>) -> Self {
        let first =
            |vertex| mixed(mixed(0, arena.owner(vertex) as u64), arena.vertex(vertex).stake as u64);
        let movers = [Player::Eve, Player::Adam].map(|player| {
            let moves = |&it: &VertexId| arena.owner(it) == player && !arena.edges(it).is_empty();
            arena.vertices().filter(moves).collect()
        });
        Self {
            arena,
            weights,
            hashes: arena.vertices().map(first).collect(),
            movers,
            next: Vec::new(),
        }
    }

    /// One round. Adam's vertices see the new fingerprints of Eve's, so where the players take
    /// turns it looks two moves further.
    fn refine(&mut self) {
        let mut next = std::mem::take(&mut self.next);
        for vertices in &self.movers {
            next.resize(vertices.len(), 0);
            let length = threads::part_length(vertices.len());
            threads::map(
                vertices.chunks(length).zip(next.chunks_mut(length)),
                |(vertices, next)| {
                    let mut found = Vec::new();
                    for (&vertex, next) in vertices.iter().zip(next) {
                        *next = self.next_hash(vertex, &mut found);
                    }
                },
            );
            for (&vertex, &hash) in vertices.iter().zip(&next) {
                self.hashes[vertex] = hash;
            }
        }
        self.next = next;
    }

    /// `found` is scratch space.
    #[inline]
    fn next_hash(&self, vertex: VertexId, found: &mut Vec<u64>) -> u64 {
        let effect = |edge: &Edge| mixed(self.hashes[edge.to], self.weights[edge.weight].0.into());
        if let [only] = self.arena.edges(vertex) {
            return mixed(self.hashes[vertex], effect(only));
        }
        found.clear();
        found.extend(self.arena.edges(vertex).iter().map(effect));
        found.sort_unstable();
        found.dedup();
        found.iter().copied().fold(self.hashes[vertex], mixed)
    }

    /// One for each fingerprint, in the order of their first vertices. `None` if they are too many.
    fn classes(&self) -> Option<IdVec<VertexId, VertexId>> {
        let (mut known, mut classes) =
            (FxHashMap::default(), Vec::with_capacity(self.hashes.len()));
        for &hash in self.hashes.iter() {
            let fresh = VertexId::new(known.len());
            classes.push(*known.entry(hash).or_insert(fresh));
            if known.len() * WORTHWHILE_MERGING > self.hashes.len() {
                return None;
            }
        }
        Some(classes.into())
    }
}

/// It mixes all bits, since the effects of two vertices often differ only slightly.
#[inline]
fn mixed(hash: u64, more: u64) -> u64 {
    let product =
        u128::from(hash.rotate_left(23) ^ more ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> u64::BITS) as u64
}

/// Whether every vertex has the owner, the stake and the effects of the first one of its class.
fn is_stable(
    arena: &Arena,
    weights: &IdVec<WeightId, WeightId>,
    classes: &IdVec<VertexId, VertexId>,
) -> bool {
    let (mut of_classes, mut found) = (Vec::new(), Vec::new());
    for vertex in arena.vertices() {
        effects(arena, vertex, weights, classes, &mut found);
        let kind = (arena.owner(vertex), arena.vertex(vertex).stake);
        match of_classes.get(classes[vertex].index()) {
            None => of_classes.push((kind, found.clone())),
            Some((first_kind, of_first)) if *first_kind == kind && *of_first == found => {}
            Some(_) => return false,
        }
    }
    true
}
