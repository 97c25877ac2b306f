//! The solver's tables, its sweeps, and the schedule of sweeps and lifts.

use std::hint::select_unpredictable;
use std::ops::Range;

use dashu_int::IBig;
use fixedbitset::FixedBitSet;

use super::Pump;
use super::condensed::{Condensed, Drain};
use super::lift::Lift;
use crate::model::{Budget, IdVec, Predecessors, Stop, VertexId, WeightId};
use crate::solve::bulk::{self, Until};
use crate::solve::contested::Contested;
use crate::solve::integer::Integer;

type Solved = (IdVec<VertexId, IBig>, IdVec<VertexId, Pump>);

/// Sweeps are far cheaper than lifts, and let the estimate take the right shape first.
const SWEEPS_PER_LIFT: usize = 8;
/// Lifting a node takes about as long as relaxing this many. Sweeps get as much time as lifts.
const LIFT_COST: usize = 12;
/// While more than one node in this many changes, it is cheaper to relax them all.
const CROWD: usize = 24;
const FEWEST_IN_BULK: usize = 256;
/// Bulk sweeps go on until fewer than one node in this many changes, or for so long that a lift
/// adds little to their cost.
const BULK_CROWD: usize = 200;
const BULK_SWEEPS: usize = 32;

/// Solves with integers of `bits` bits. `None` if they turned out too narrow.
pub fn solve<T: Integer>(
    game: &Contested,
    weights: &IdVec<WeightId, IBig>,
    bits: usize,
    budget: &Budget,
) -> Result<Option<Solved>, Stop> {
    let condensed = Condensed::<T>::new(game, weights);
    let entering = condensed.entering();
    let mut solver = Solver::new(&condensed, &entering, bits);
    for component in &condensed.components {
        solver.settle(component, budget)?;
        if solver.overflowed {
            return Ok(None);
        }
    }
    // The tables are freed first, so that the result can take their place.
    let Solver { need, mut potentials, drains, infinite, lift, layers, .. } = solver;
    drop((lift, entering));
    for (potential, need) in potentials.iter_mut().zip(need).filter(|(_, need)| *need != infinite) {
        *potential = need;
    }
    let pumping = game.arena.vertices().filter(|_| layers > 0);
    let pumps = pumping.map(|vertex| condensed.pump(&game.arena, vertex, &drains)).collect();
    Ok(Some((condensed.all_potentials(&potentials), pumps)))
}

pub struct Solver<'a, T> {
    pub game: &'a Condensed<T>,
    pub entering: &'a Predecessors<(u32, T)>,
    pub need: Vec<T>,
    pub infinite: T,
    /// A finite estimate above this could soon overflow, so the solver gives up on its type.
    pub limit: T,
    pub overflowed: bool,
    pub dirty: FixedBitSet,
    /// No node outside this range is dirty.
    pub dirty_span: Range<usize>,
    pub drains: Vec<Drain>,
    /// The last estimate of a need that turned out infinite.
    pub potentials: Vec<T>,
    pub layers: u32,
    pub lift: Lift<T>,
}

impl<'a, T: Integer> Solver<'a, T> {
    fn new(game: &'a Condensed<T>, entering: &'a Predecessors<(u32, T)>, bits: usize) -> Self {
        let count = game.adams.len();
        Self {
            game,
            entering,
            need: game.rush.clone(),
            infinite: T::narrowed(IBig::ONE << bits),
            limit: T::narrowed(IBig::ONE << (bits - 2)),
            overflowed: false,
            dirty: FixedBitSet::with_capacity(count),
            dirty_span: 0..0,
            drains: vec![Drain::default(); count],
            potentials: vec![T::zero(); count],
            layers: 0,
            lift: Lift::new(&game.adams),
        }
    }

    fn settle(&mut self, component: &Range<usize>, budget: &Budget) -> Result<(), Stop> {
        let is_crowd = |nodes: usize| nodes > FEWEST_IN_BULK.max(component.len() / CROWD);
        self.mark_all(component);
        let (mut lifted, mut is_busy) = (0, false);
        while !self.dirty_span.is_empty() && !self.overflowed {
            let (mut sweeps, mut effort) = (0, 0);
            while !is_busy
                && !self.dirty_span.is_empty()
                && (sweeps < SWEEPS_PER_LIFT || effort < LIFT_COST * lifted)
            {
                sweeps += 1;
                // Alternating directions carries a change along a chain either way in one sweep.
                let relaxed = self.sweep(sweeps % 2 == 1);
                effort += relaxed + self.dirty_span.len() / 512;
                is_busy = sweeps == 2 && is_crowd(relaxed) && !self.dirty_span.is_empty();
            }
            if is_busy {
                self.sweep_in_bulk(component, budget)?;
            }
            let layers = self.layers;
            lifted = self.lift(is_crowd);
            // Only ordinary sweeps spread the infinite needs that a lift has found.
            is_busy = is_crowd(lifted) && self.layers == layers;
            if is_crowd(lifted) {
                self.mark_all(component);
            }
            if lifted > 0 {
                budget.check()?;
            }
        }
        Ok(())
    }

    /// The slack needed before each arc of `node`. Above `limit` it stands for infinity.
    #[inline]
    pub fn options(&self, node: usize) -> impl Iterator<Item = T> {
        let option = |(to, weight): &(u32, T)| self.need[*to as usize].clone() - weight.clone();
        self.game.arcs(node).iter().map(option)
    }

    #[inline]
    pub fn best_option(&self, node: usize) -> Option<T> {
        if self.game.adams[node] { self.options(node).max() } else { self.options(node).min() }
    }

    #[inline]
    pub fn mark_predecessors(&mut self, node: usize) {
        for (from, _) in self.entering.of(node as u32) {
            let from = *from as usize;
            self.dirty.insert(from);
            self.dirty_span = self.dirty_span.start.min(from)..self.dirty_span.end.max(from + 1);
        }
    }

    /// Returns how many nodes it relaxed.
    fn sweep(&mut self, upwards: bool) -> usize {
        let mut relaxed = 0;
        const BITS: usize = usize::BITS as usize;
        let Range { mut start, mut end } = self.dirty_span;
        // From here on the span collects the newly dirty nodes, which may extend this sweep.
        self.dirty_span = self.need.len()..0;
        while start < end {
            let here = if upwards { start } else { end - 1 };
            let word = self.dirty.as_slice()[here / BITS];
            let ahead =
                if upwards { word >> (here % BITS) } else { word << (BITS - 1 - here % BITS) };
            relaxed += usize::from(ahead != 0);
            match (upwards, ahead) {
                (true, 0) => start = (here / BITS + 1) * BITS,
                (false, 0) => end = here / BITS * BITS,
                (true, _) => {
                    start += ahead.trailing_zeros() as usize + 1;
                    self.relax(start - 1);
                    end = end.max(self.dirty_span.end);
                }
                (false, _) => {
                    end -= ahead.leading_zeros() as usize + 1;
                    self.relax(end);
                    start = start.min(self.dirty_span.start);
                }
            }
        }
        relaxed
    }

    fn mark_all(&mut self, component: &Range<usize>) {
        self.dirty.insert_range(component.clone());
        self.dirty_span = component.clone();
    }

    /// Sweeps without keeping track of changes, which is much faster for each node.
    /// Infinite needs are left to the ordinary sweeps.
    fn sweep_in_bulk(&mut self, component: &Range<usize>, budget: &Budget) -> Result<(), Stop> {
        let limit = self.limit.clone();
        let until = Until { sweeps: BULK_SWEEPS, changes: component.len() / BULK_CROWD };
        bulk::iterate(
            (self.game, component.clone()),
            &mut self.need,
            until,
            budget,
            |_, need, best| {
                let rises = (best > *need) & (best <= limit);
                *need = select_unpredictable(rises, best, need.clone());
                rises
            },
        )?;
        self.mark_all(component);
        Ok(())
    }

    #[inline]
    fn relax(&mut self, node: usize) {
        self.dirty.remove(node);
        let Some(best) = self.best_option(node) else { return };
        if best <= self.need[node] || self.need[node] == self.infinite {
            return;
        }
        if best <= self.limit {
            self.need[node] = best;
        } else if best > self.limit.clone() + self.limit.clone() {
            let arc = self.options(node).position(|option| option == best).unwrap_or(0) as u32;
            self.layers += 1;
            self.drains[node] = Drain { layer: self.layers, rank: 0, arc };
            self.need[node] = self.infinite.clone();
        } else {
            self.overflowed = true;
            return;
        }
        self.mark_predecessors(node);
    }
}
