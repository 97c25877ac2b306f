//! The tables that sweeps and lifts share.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::condensed::Condensed;
use super::pump::NodePump;
use super::width::Width;
use crate::model::Predecessors;
use crate::solve::integer::Integer;

/// What is known so far of the needs of a condensed game.
pub struct Estimates<'a, T> {
    pub game: &'a Condensed<T>,
    /// See [`Condensed::entering`].
    pub entering: &'a Predecessors<(u32, T)>,
    pub width: Width<T>,
    /// Never above the true need.
    pub need: Vec<T>,
    /// Whether an estimate had to pass the limit. All else here is then worthless.
    pub overflowed: bool,
    /// The nodes whose options may have risen above their estimate.
    pub dirty: FixedBitSet,
    /// No node outside this range is dirty.
    pub dirty_span: Range<usize>,
    pub pumps: Vec<NodePump>,
    /// The last estimate of a need that a lift found infinite.
    pub potentials: Vec<T>,
    /// The highest layer of a pump.
    pub layers: u32,
}

impl<'a, T: Integer> Estimates<'a, T> {
    /// The first estimates, with no node dirty.
    pub fn new(
        game: &'a Condensed<T>,
        entering: &'a Predecessors<(u32, T)>,
        width: Width<T>,
    ) -> Self {
        let count = game.node_count();
        debug_assert!(game.first_estimates.iter().all(|estimate| width.admits(estimate)));
        debug_assert!((0..count).flat_map(|node| game.arcs(node)).all(|arc| width.admits(&arc.1)));
        Self {
            game,
            entering,
            width,
            need: game.first_estimates.clone(),
            overflowed: false,
            dirty: FixedBitSet::with_capacity(count),
            dirty_span: 0..0,
            pumps: vec![NodePump::default(); count],
            potentials: vec![T::zero(); count],
            layers: 0,
        }
    }

    /// The slack needed before each arc of `node`. [`Width`] says which stand for infinity.
    #[inline]
    pub fn options(&self, node: usize) -> impl Iterator<Item = T> {
        let option = |(to, weight): &(u32, T)| self.need[*to as usize].clone() - weight.clone();
        self.game.arcs(node).iter().map(option)
    }

    /// The option that the owner of `node` prefers. `None` at a dead end.
    #[inline]
    pub fn best_option(&self, node: usize) -> Option<T> {
        if self.game.is_adams[node] { self.options(node).max() } else { self.options(node).min() }
    }

    /// Whether no node is dirty, so that the estimates of the component are its needs.
    pub fn is_clean(&self) -> bool {
        self.dirty_span.is_empty()
    }

    /// Makes the nodes dirty that have an arc to `node`.
    #[inline]
    pub fn mark_predecessors(&mut self, node: usize) {
        for (from, _) in self.entering.of(node as u32) {
            let from = *from as usize;
            self.dirty.insert(from);
            self.dirty_span = self.dirty_span.start.min(from)..self.dirty_span.end.max(from + 1);
        }
    }

    /// Makes the whole current component dirty.
    pub fn mark_all(&mut self, component: &Range<usize>) {
        self.dirty.insert_range(component.clone());
        self.dirty_span = component.clone();
    }

    /// For each node its need if that is finite, and else its potential; and its pump.
    pub fn finish(self) -> (Vec<T>, Vec<NodePump>) {
        let mut potentials = self.potentials;
        for (potential, need) in potentials.iter_mut().zip(self.need) {
            if need != self.width.infinite {
                *potential = need;
            }
            debug_assert!(self.width.admits(potential));
        }
        (potentials, self.pumps)
    }
}
