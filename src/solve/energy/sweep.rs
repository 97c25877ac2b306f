//! The solver's tables, its sweeps, and the schedule of sweeps and lifts.

use std::hint::select_unpredictable;
use std::ops::Range;

use dashu_int::IBig;
use fixedbitset::FixedBitSet;

use super::Pump;
use super::lift::Lift;
use crate::model::{Budget, Edge, EdgeId, IdVec, Player, Predecessors, Stop, VertexId, WeightId};
use crate::solve::bulk::Bulk;
use crate::solve::contested::Contested;
use crate::solve::integer::Integer;

type Solved = (IdVec<VertexId, IBig>, IdVec<VertexId, Pump>);

/// Sweeps are far cheaper than lifts, and let the estimate take the right shape first.
const SWEEPS_PER_LIFT: usize = 8;
/// Lifting a vertex takes about as long as relaxing this many. Sweeps get as much time as lifts.
const LIFT_COST: usize = 12;
/// While more than one vertex in this many changes, it is cheaper to relax them all.
const CROWD: usize = 24;
const FEWEST_IN_BULK: usize = 256;
/// Bulk sweeps go on until fewer than one vertex in this many changes, or until they have taken
/// about as long as a lift.
const BULK_CROWD: usize = 200;
const BULK_SWEEPS: usize = 128;

pub struct Solver<T> {
    pub starts: Vec<u32>,
    pub targets: Vec<u32>,
    pub weights: Vec<T>,
    pub table: IdVec<WeightId, T>,
    pub adams: Vec<bool>,
    /// Only the arcs inside a component: the others are final by the time they are read.
    pub predecessors: Predecessors,
    /// The edge of each of those arcs, in the same order.
    pub entering: Predecessors,
    pub need: Vec<T>,
    pub infinite: T,
    /// A finite estimate above this could soon overflow, so the solver gives up on its type.
    pub limit: T,
    pub overflowed: bool,
    pub dirty: FixedBitSet,
    /// No vertex outside this range is dirty.
    pub dirty_span: Range<usize>,
    pub pumps: Vec<Pump>,
    pub pump_potentials: Vec<T>,
    /// In a lift, the nearest way out that is known for a vertex of Eve's.
    pub least_rise: Vec<T>,
    pub layers: u32,
    pub lift: Lift,
}

impl<T: Integer> Solver<T> {
    pub fn new(game: &Contested, weights: &IdVec<WeightId, IBig>, bits: usize) -> Self {
        let arena = &game.arena;
        let count = arena.vertex_count();
        let table: IdVec<WeightId, T> = weights.iter().cloned().map(T::narrowed).collect();
        let edges = || arena.vertices().flat_map(|vertex| arena.edges(vertex));
        let mut starts = vec![0];
        for vertex in arena.vertices() {
            starts.push(starts[vertex.index()] + arena.edges(vertex).len() as u32);
        }
        let inner_arcs = game.components.iter().flat_map(|range| {
            range.clone().map(VertexId::new).flat_map(move |from| {
                let arcs = arena.edge_ids(from).map(move |edge| (from, edge, arena.edge(edge).to));
                arcs.filter(|(_, _, to)| to.index() >= range.start)
            })
        });
        let rush = game
            .rush_bounds(T::zero(), |_, edge, after| after.clone() - table[edge.weight].clone());
        Self {
            starts,
            targets: edges().map(|edge| edge.to.0).collect(),
            weights: edges().map(|edge| table[edge.weight].clone()).collect(),
            adams: arena.vertices().map(|vertex| arena.owner(vertex) == Player::Adam).collect(),
            predecessors: Predecessors::new(
                count,
                inner_arcs.clone().map(|(from, _, to)| (from.0, to.0)),
            ),
            entering: Predecessors::new(count, inner_arcs.map(|(_, edge, to)| (edge.0, to.0))),
            need: rush.to_vec(),
            table,
            infinite: T::narrowed(IBig::ONE << bits),
            limit: T::narrowed(IBig::ONE << (bits - 2)),
            overflowed: false,
            dirty: FixedBitSet::with_capacity(count),
            dirty_span: 0..0,
            pumps: vec![Pump::default(); count],
            pump_potentials: vec![T::zero(); count],
            least_rise: vec![T::zero(); count],
            layers: 0,
            lift: Lift::new(count),
        }
    }

    /// `None` if `T` turned out too narrow.
    pub fn run(mut self, game: &Contested, budget: &Budget) -> Result<Option<Solved>, Stop> {
        for component in &game.components {
            self.settle(game, component, budget)?;
            if self.overflowed {
                return Ok(None);
            }
        }
        let potential =
            |(need, pump): (T, T)| if need == self.infinite { pump } else { need }.into();
        let potentials = self.need.into_iter().zip(self.pump_potentials).map(potential).collect();
        Ok(Some((potentials, self.pumps.into())))
    }

    fn settle(
        &mut self,
        game: &Contested,
        component: &Range<usize>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let is_crowd = |vertices: usize| vertices > FEWEST_IN_BULK.max(component.len() / CROWD);
        self.mark_all(component);
        let (mut bulk, mut lifted, mut is_busy) = (None, 0, false);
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
                let weight = |edge: &Edge| self.table[edge.weight].clone();
                let bulk =
                    bulk.get_or_insert_with(|| Bulk::new(&game.arena, component.clone(), weight));
                self.sweep_in_bulk(bulk, component, budget)?;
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

    #[inline]
    pub fn edges(&self, vertex: usize) -> Range<usize> {
        self.starts[vertex] as usize..self.starts[vertex + 1] as usize
    }

    /// The slack needed before an edge. Above `limit` it stands for infinity.
    #[inline]
    pub fn option(&self, edge: usize) -> T {
        self.need[self.targets[edge] as usize].clone() - self.weights[edge].clone()
    }

    #[inline]
    pub fn best_option(&self, vertex: usize) -> Option<T> {
        let edges = self.edges(vertex);
        let options = self.targets[edges.clone()].iter().zip(&self.weights[edges]);
        let options = options.map(|(&to, weight)| self.need[to as usize].clone() - weight.clone());
        if self.adams[vertex] { options.max() } else { options.min() }
    }

    #[inline]
    pub fn mark_predecessors(&mut self, vertex: usize) {
        for &from in self.predecessors.of(vertex as u32) {
            let from = from as usize;
            self.dirty.insert(from);
            self.dirty_span = self.dirty_span.start.min(from)..self.dirty_span.end.max(from + 1);
        }
    }

    /// Returns how many vertices it relaxed.
    fn sweep(&mut self, upwards: bool) -> usize {
        let mut relaxed = 0;
        const BITS: usize = usize::BITS as usize;
        let Range { mut start, mut end } = self.dirty_span;
        // From here on the span collects the newly dirty vertices, which may extend this sweep.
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

    /// Sweeps without keeping track of changes, which is many times faster for each vertex.
    /// Infinite needs are left to the ordinary sweeps.
    fn sweep_in_bulk(
        &mut self,
        bulk: &mut Bulk<T>,
        component: &Range<usize>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let (limit, extremes) =
            (self.limit.clone(), [-self.infinite.clone(), self.infinite.clone()]);
        for _ in 0..BULK_SWEEPS {
            budget.check()?;
            let mut changes = 0;
            bulk.sweep(&mut self.need, &extremes, |_, need, best| {
                let rises = (best > *need) & (best <= limit);
                changes += usize::from(rises);
                *need = select_unpredictable(rises, best, need.clone());
            });
            if changes < component.len() / BULK_CROWD {
                break;
            }
        }
        self.mark_all(component);
        Ok(())
    }

    #[inline]
    fn relax(&mut self, vertex: usize) {
        self.dirty.remove(vertex);
        let Some(best) = self.best_option(vertex) else { return };
        if best <= self.need[vertex] || self.need[vertex] == self.infinite {
            return;
        }
        if best <= self.limit {
            self.need[vertex] = best;
        } else if best > self.limit.clone() + self.limit.clone() {
            let edge = self.edges(vertex).max_by_key(|&edge| self.option(edge)).unwrap_or(0);
            self.layers += 1;
            self.pumps[vertex] = Pump { layer: self.layers, rank: 0, edge: EdgeId::new(edge) };
            self.need[vertex] = self.infinite.clone();
        } else {
            self.overflowed = true;
            return;
        }
        self.mark_predecessors(vertex);
    }
}
