//! The least slack that Eve needs at each vertex when weights are summed.
//!
//! It is the least solution of `need(x) = max(0 if x is critical, best of need(y) - w)`. Two
//! steps raise an estimate towards it from below, one component at a time:
//!
//! * A *sweep* applies the equation to each vertex whose successors changed.
//! * A *lift* finds all the vertices that are bound to rise together, and raises each by its
//!   distance to Eve's nearest way out, as Dijkstra's algorithm would. Where she has no way out,
//!   Adam can pump and the need is infinite.
//!
//! Neither step overshoots, so the result is exact. A lift costs O(m log n) however far it
//! raises, so a small loop before a large exit takes one lift, not one sweep for each lap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use fixedbitset::FixedBitSet;

use super::contested::Contested;
use super::integer::Integer;
use crate::model::number::{common_denominator, scaled};
use crate::model::{Budget, EdgeId, IdVec, Number, Player, Predecessors, Stop, VertexId, WeightId};

/// How Adam drains the slack from a vertex of infinite need. Along his moves, and all of Eve's,
/// `(layer, slack - potential, rank)` falls.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pump {
    /// From 1; 0 where the need is finite.
    pub layer: u32,
    pub rank: u32,
    pub edge: EdgeId,
}

pub struct Energy {
    scale: UBig,
    potentials: IdVec<VertexId, IBig>,
    pumps: IdVec<VertexId, Pump>,
}

impl Energy {
    pub fn solve(game: &Contested, budget: &Budget) -> Result<Self, Stop> {
        let scale = common_denominator(game.arena.weights().iter());
        let weights: IdVec<WeightId, IBig> =
            game.arena.weights().iter().map(|weight| scaled(weight, &scale)).collect();
        let heaviest = weights.iter().map(UnsignedAbs::unsigned_abs).max().unwrap_or_default();
        // One sweep or lift adds at most the weight of a simple path.
        let path_bits = (heaviest * (game.arena.vertex_count() + 1)).bit_len();
        let mut solved = None;
        if path_bits < 57 {
            solved = Solver::<i64>::new(game, &weights, 61).run(game, budget)?;
        }
        if solved.is_none() && path_bits < 121 {
            solved = Solver::<i128>::new(game, &weights, 125).run(game, budget)?;
        }
        if solved.is_none() {
            budget.check_memory(game.arena.edge_count().saturating_mul(32 + path_bits / 4))?;
            solved = Solver::<IBig>::new(game, &weights, path_bits + 128).run(game, budget)?;
        }
        let (potentials, pumps) = solved.ok_or(Stop::Effort)?;
        Ok(Self { scale, potentials, pumps })
    }

    /// The need where it is finite; elsewhere the potential of the [`Pump`].
    pub fn potential(&self, vertex: VertexId) -> Number {
        if self.scale.is_one() {
            return self.potentials[vertex].clone().into();
        }
        Number::from_parts(self.potentials[vertex].clone(), self.scale.clone())
    }

    pub fn pump(&self, vertex: VertexId) -> Option<Pump> {
        Some(self.pumps[vertex]).filter(|pump| pump.layer > 0)
    }
}

type Solved = (IdVec<VertexId, IBig>, IdVec<VertexId, Pump>);

/// Sweeps are far cheaper than lifts, and let the estimate take the right shape first.
const SWEEPS_PER_LIFT: usize = 8;
const UNRANKED: u32 = u32::MAX;

struct Solver<T> {
    starts: Vec<u32>,
    targets: Vec<u32>,
    weights: Vec<T>,
    adams: Vec<bool>,
    /// Only the arcs inside a component: the others are final by the time they are read.
    predecessors: Predecessors,
    /// The edge of each of those arcs, in the same order.
    entering: Predecessors,
    need: Vec<T>,
    infinite: T,
    /// A finite estimate above this could soon overflow, so the solver gives up on its type.
    limit: T,
    overflowed: bool,
    dirty: FixedBitSet,
    /// No vertex outside this range is dirty.
    dirty_span: Range<usize>,
    pumps: Vec<Pump>,
    pump_potentials: Vec<T>,
    layers: u32,
    lift: Lift,
}

/// The scratch space of a lift.
struct Lift {
    rising: Vec<u32>,
    /// The position in `rising`, until the vertex is raised.
    rank: Vec<u32>,
    /// Arcs still to be accounted for; `UNRANKED` if not counted yet.
    waiting: Vec<u32>,
    counted: Vec<u32>,
}

impl<T: Integer> Solver<T> {
    fn new(game: &Contested, weights: &IdVec<WeightId, IBig>, bits: usize) -> Self {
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
            infinite: T::narrowed(IBig::ONE << bits),
            limit: T::narrowed(IBig::ONE << (bits - 2)),
            overflowed: false,
            dirty: FixedBitSet::with_capacity(count),
            dirty_span: 0..0,
            pumps: vec![Pump::default(); count],
            pump_potentials: vec![T::zero(); count],
            layers: 0,
            lift: Lift {
                rising: Vec::new(),
                rank: vec![UNRANKED; count],
                waiting: vec![UNRANKED; count],
                counted: Vec::new(),
            },
        }
    }

    /// `None` if `T` turned out too narrow.
    fn run(mut self, game: &Contested, budget: &Budget) -> Result<Option<Solved>, Stop> {
        for component in &game.components {
            self.dirty.insert_range(component.clone());
            self.dirty_span = component.clone();
            let mut sweeps = 0;
            while !self.dirty_span.is_empty() {
                sweeps += 1;
                // Alternating directions carries a change along a chain either way in one sweep.
                self.sweep(sweeps % 2 == 1);
                if sweeps % SWEEPS_PER_LIFT == 0 {
                    budget.check()?;
                    self.lift();
                }
                if self.overflowed {
                    return Ok(None);
                }
            }
        }
        let potential =
            |(need, pump): (T, T)| if need == self.infinite { pump } else { need }.into();
        let potentials = self.need.into_iter().zip(self.pump_potentials).map(potential).collect();
        Ok(Some((potentials, self.pumps.into())))
    }

    #[inline]
    fn edges(&self, vertex: usize) -> Range<usize> {
        self.starts[vertex] as usize..self.starts[vertex + 1] as usize
    }

    /// The slack needed before an edge. Above `limit` it stands for infinity.
    #[inline]
    fn option(&self, edge: usize) -> T {
        self.need[self.targets[edge] as usize].clone() - self.weights[edge].clone()
    }

    #[inline]
    fn best_option(&self, vertex: usize) -> Option<T> {
        let edges = self.edges(vertex);
        let options = self.targets[edges.clone()].iter().zip(&self.weights[edges]);
        let options = options.map(|(&to, weight)| self.need[to as usize].clone() - weight.clone());
        if self.adams[vertex] { options.max() } else { options.min() }
    }

    #[inline]
    fn mark_predecessors(&mut self, vertex: usize) {
        for &from in self.predecessors.of(vertex as u32) {
            let from = from as usize;
            self.dirty.insert(from);
            self.dirty_span = self.dirty_span.start.min(from)..self.dirty_span.end.max(from + 1);
        }
    }

    fn sweep(&mut self, upwards: bool) {
        const BITS: usize = usize::BITS as usize;
        let Range { mut start, mut end } = self.dirty_span;
        // From here on the span collects the newly dirty vertices, which may extend this sweep.
        self.dirty_span = self.need.len()..0;
        while start < end {
            let here = if upwards { start } else { end - 1 };
            let word = self.dirty.as_slice()[here / BITS];
            let ahead =
                if upwards { word >> (here % BITS) } else { word << (BITS - 1 - here % BITS) };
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

    fn lift(&mut self) {
        if self.dirty_span.is_empty() {
            return;
        }
        self.find_rising();
        self.raise();
        self.pump_the_rest();
        for index in 0..self.lift.rising.len() {
            let vertex = self.lift.rising[index] as usize;
            self.lift.rank[vertex] = UNRANKED;
            self.mark_predecessors(vertex);
        }
        for vertex in self.lift.counted.drain(..).chain(self.lift.rising.drain(..)) {
            self.lift.waiting[vertex as usize] = UNRANKED;
        }
    }

    fn enlist(&mut self, vertex: usize) {
        self.lift.rank[vertex] = self.lift.rising.len() as u32;
        self.lift.rising.push(vertex as u32);
    }

    /// The vertices whose estimate is too low, and those that Adam can lead there without loss.
    fn find_rising(&mut self) {
        let span = self.dirty_span.clone();
        let words = span.start / usize::BITS as usize..span.end.div_ceil(usize::BITS as usize);
        for word in words {
            let mut bits = self.dirty.as_slice()[word];
            while bits != 0 {
                let vertex = word * usize::BITS as usize + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                let too_low = |best: T| best > self.need[vertex] && best <= self.limit;
                if self.best_option(vertex).is_some_and(too_low) {
                    self.enlist(vertex);
                }
            }
        }
        let mut next = 0;
        while let Some(&member) = self.lift.rising.get(next) {
            next += 1;
            for index in 0..self.predecessors.of(member).len() {
                let from = self.predecessors.of(member)[index] as usize;
                let edge = self.entering.of(member)[index] as usize;
                if self.lift.rank[from] == UNRANKED && self.follows(from, edge) {
                    self.enlist(from);
                }
            }
        }
    }

    /// Whether `vertex` must rise now that the target of its `edge` does.
    fn follows(&mut self, vertex: usize, edge: usize) -> bool {
        if self.need[vertex] == self.infinite {
            return false;
        }
        let drags = |edge: usize| self.drags(edge, &self.need[vertex], UNRANKED);
        if self.adams[vertex] {
            // An edge to an infinite need is left to the next sweep.
            return drags(edge) && self.edges(vertex).all(|edge| self.option(edge) <= self.limit);
        }
        // Edges that drag keep doing so, so Eve's are each passed once.
        let edges = self.edges(vertex);
        let passed = self.lift.waiting[vertex];
        let from = if passed == UNRANKED { edges.start } else { passed as usize };
        let blocked = (from..edges.end).find(|&edge| !drags(edge));
        if passed == UNRANKED {
            self.lift.counted.push(vertex as u32);
        }
        self.lift.waiting[vertex] = blocked.unwrap_or(edges.end) as u32;
        blocked.is_none()
    }

    /// Whether the edge asks more than `need`, or as much and leads to a rank below `rank`.
    /// Ranks keep loops of weight 0, which are fine for Eve, from passing as pumps.
    #[inline]
    fn drags(&self, edge: usize, need: &T, rank: u32) -> bool {
        let option = self.option(edge);
        option > *need || (option == *need && self.lift.rank[self.targets[edge] as usize] < rank)
    }

    /// Dijkstra's algorithm from the vertices that stay. Eve takes her nearest way out. Adam is
    /// raised once every edge that drags him leads to a raised vertex.
    fn raise(&mut self) {
        let mut heap = BinaryHeap::new();
        let mut ready = Vec::new();
        for rank in 0..self.lift.rising.len() {
            let vertex = self.lift.rising[rank] as usize;
            if self.adams[vertex] {
                self.lift.waiting[vertex] = self.starts[vertex];
                if self.adam_is_ready(vertex) {
                    ready.push(vertex);
                }
            } else if let Some(exit) = self.nearest_exit(vertex) {
                heap.push((Reverse(exit - self.need[vertex].clone()), vertex as u32));
            }
        }
        loop {
            let (vertex, raised) = match ready.pop() {
                Some(vertex) => (vertex, self.best_option(vertex)),
                None => match heap.pop() {
                    Some((Reverse(rise), vertex)) => {
                        (vertex as usize, Some(self.need[vertex as usize].clone() + rise))
                    }
                    None => return,
                },
            };
            if self.lift.rank[vertex] == UNRANKED {
                continue;
            }
            let Some(raised) = raised else { continue };
            if raised > self.limit {
                self.overflowed = true;
                return;
            }
            self.need[vertex] = raised;
            self.lift.rank[vertex] = UNRANKED;
            for index in 0..self.predecessors.of(vertex as u32).len() {
                let from = self.predecessors.of(vertex as u32)[index] as usize;
                if self.lift.rank[from] == UNRANKED {
                    continue;
                }
                if self.adams[from] {
                    if self.adam_is_ready(from) {
                        ready.push(from);
                    }
                } else {
                    let exit = self.option(self.entering.of(vertex as u32)[index] as usize);
                    heap.push((Reverse(exit - self.need[from].clone()), from as u32));
                }
            }
        }
    }

    fn nearest_exit(&self, vertex: usize) -> Option<T> {
        let stays = |&edge: &usize| self.lift.rank[self.targets[edge] as usize] == UNRANKED;
        let nearest = self.edges(vertex).filter(stays).map(|edge| self.option(edge)).min();
        nearest.filter(|exit| *exit <= self.limit.clone() + self.limit.clone())
    }

    /// Moves Adam's watch to the next edge that drags him to a vertex not raised yet.
    fn adam_is_ready(&mut self, vertex: usize) -> bool {
        let end = self.starts[vertex + 1] as usize;
        let holds_him = |&edge: &usize| {
            self.lift.rank[self.targets[edge] as usize] != UNRANKED
                && self.drags(edge, &self.need[vertex], self.lift.rank[vertex])
        };
        let watched = (self.lift.waiting[vertex] as usize..end).find(holds_him);
        self.lift.waiting[vertex] = watched.unwrap_or(end) as u32;
        watched.is_none()
    }

    /// Eve cannot leave the vertices that were not raised, and every loop among them costs her.
    fn pump_the_rest(&mut self) {
        self.layers += 1;
        for &vertex in &self.lift.rising {
            let (vertex, rank) = (vertex as usize, self.lift.rank[vertex as usize]);
            if rank != UNRANKED {
                let edge = EdgeId(self.lift.waiting[vertex]);
                self.pumps[vertex] = Pump { layer: self.layers, rank, edge };
                self.pump_potentials[vertex] =
                    std::mem::replace(&mut self.need[vertex], self.infinite.clone());
            }
        }
    }
}
