//! The beliefs that a search has met, indexed to find a harder open one or an easier lost one.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::belief::{Cells, is_as_hard};
use crate::solve::integer::Integer;

/// Beliefs are numbered from 0 in the order in which they are added.
pub type NodeId = u32;

/// One bit for each vertex of a belief, chosen by a hash. It settles most comparisons at once.
#[derive(Clone, Copy)]
struct Support(u64);

impl Support {
    fn of<T>(cells: &Cells<T>) -> Self {
        // Fibonacci hashing: 2^32 over the golden ratio, and then the top bits of the product.
        const MULTIPLIER: u32 = 0x9E37_79B9;
        const SHIFT: u32 = u32::BITS - u64::BITS.ilog2();
        let bit = |vertex: u32| 1 << (vertex.wrapping_mul(MULTIPLIER) >> SHIFT);
        Self(cells.iter().fold(0, |bits, (vertex, _)| bits | bit(vertex.0)))
    }

    /// False only if `other` has a vertex that this belief lacks.
    #[inline]
    fn may_include(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }
}

#[derive(Clone, Copy)]
struct Entry {
    node: NodeId,
    support: Support,
}

/// The beliefs of one view.
#[derive(Default)]
struct Bucket {
    /// Those that are not lost so far.
    open: Vec<Entry>,
    /// The easiest lost ones: an antichain, since none is as hard as another.
    lost: Vec<Entry>,
}

/// Beliefs that are open or lost. Each method is told the view of the belief that it is about.
#[derive(Default)]
pub struct Antichains<T> {
    beliefs: IndexSet<Cells<T>, FxBuildHasher>,
    buckets: FxHashMap<u32, Bucket>,
    /// How many comparisons the methods may have made. The search adds its own work, and resets it.
    pub comparisons: usize,
}

impl<T: Integer> Antichains<T> {
    /// The belief of `node`.
    pub fn cells(&self, node: NodeId) -> &Cells<T> {
        &self.beliefs[node as usize]
    }

    /// Adds a new belief as an open one.
    pub fn add(&mut self, cells: Cells<T>, view: u32) -> NodeId {
        let entry = Entry { node: self.beliefs.len() as NodeId, support: Support::of(&cells) };
        self.buckets.entry(view).or_default().open.push(entry);
        let is_new = self.beliefs.insert(cells);
        debug_assert!(is_new);
        entry.node
    }

    /// Whether `cells` are as hard as a lost belief.
    pub fn is_known_lost(&mut self, cells: &Cells<T>, view: u32) -> bool {
        let Some(bucket) = self.buckets.get(&view) else { return false };
        self.comparisons += bucket.lost.len();
        let support = Support::of(cells);
        let mut candidates = bucket.lost.iter().filter(|lost| support.may_include(lost.support));
        candidates.any(|lost| is_as_hard(cells, self.cells(lost.node)))
    }

    /// An open belief that is at least as hard as `cells`, which are not known to be lost.
    pub fn cover(&mut self, cells: &Cells<T>, view: u32) -> Option<NodeId> {
        if let Some(node) = self.beliefs.get_index_of(cells) {
            return Some(node as NodeId);
        }
        let bucket = self.buckets.get(&view)?;
        self.comparisons += bucket.open.len();
        let support = Support::of(cells);
        let candidates = bucket.open.iter().filter(|open| open.support.may_include(support));
        candidates.map(|open| open.node).find(|&node| is_as_hard(self.cells(node), cells))
    }

    /// Moves an open belief to the lost ones, where it replaces those that are harder.
    pub fn lose(&mut self, node: NodeId, view: u32) {
        let (beliefs, bucket) = (&self.beliefs, self.buckets.entry(view).or_default());
        self.comparisons += bucket.open.len() + bucket.lost.len();
        let cells = &beliefs[node as usize];
        let support = Support::of(cells);
        let is_harder = |old: &Entry| {
            old.support.may_include(support) && is_as_hard(&beliefs[old.node as usize], cells)
        };
        bucket.open.retain(|open| open.node != node);
        bucket.lost.retain(|old| !is_harder(old));
        bucket.lost.push(Entry { node, support });
    }
}
