//! Lifts: raising at once all the vertices that are bound to rise together.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Pump;
use super::sweep::Solver;
use crate::model::EdgeId;
use crate::solve::integer::Integer;

const UNRANKED: u32 = u32::MAX;

/// The scratch space of a lift.
pub struct Lift {
    rising: Vec<u32>,
    /// The position in `rising`, until the vertex is raised.
    rank: Vec<u32>,
    /// Arcs still to be accounted for; `UNRANKED` if not counted yet.
    waiting: Vec<u32>,
    counted: Vec<u32>,
}

impl Lift {
    pub fn new(vertices: usize) -> Self {
        Self {
            rising: Vec::new(),
            rank: vec![UNRANKED; vertices],
            waiting: vec![UNRANKED; vertices],
            counted: Vec::new(),
        }
    }
}

impl<T: Integer> Solver<T> {
    /// Returns how many vertices rose. If they are a crowd, the caller must mark all as dirty.
    pub fn lift(&mut self, is_crowd: impl Fn(usize) -> bool) -> usize {
        if self.dirty_span.is_empty() {
            return 0;
        }
        self.find_rising();
        let rising = self.lift.rising.len();
        self.raise();
        self.pump_the_rest();
        for index in 0..self.lift.rising.len() {
            let vertex = self.lift.rising[index] as usize;
            self.lift.rank[vertex] = UNRANKED;
            if !is_crowd(rising) {
                self.mark_predecessors(vertex);
            }
        }
        for vertex in self.lift.counted.drain(..).chain(self.lift.rising.drain(..)) {
            self.lift.waiting[vertex as usize] = UNRANKED;
        }
        rising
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
            return drags(edge)
                && (self.layers == 0
                    || self.edges(vertex).all(|edge| self.option(edge) <= self.limit));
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
            } else {
                let rise = self.nearest_exit(vertex).map(|exit| exit - self.need[vertex].clone());
                self.least_rise[vertex] = rise.clone().unwrap_or_else(|| self.infinite.clone());
                heap.extend(rise.map(|rise| (Reverse(rise), vertex as u32)));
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
                    let rise = exit - self.need[from].clone();
                    if rise < self.least_rise[from] {
                        self.least_rise[from] = rise.clone();
                        heap.push((Reverse(rise), from as u32));
                    }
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
        let layer = self.layers + 1;
        for &vertex in &self.lift.rising {
            let (vertex, rank) = (vertex as usize, self.lift.rank[vertex as usize]);
            if rank != UNRANKED {
                let edge = EdgeId(self.lift.waiting[vertex]);
                self.pumps[vertex] = Pump { layer, rank, edge };
                self.layers = layer;
                self.pump_potentials[vertex] =
                    std::mem::replace(&mut self.need[vertex], self.infinite.clone());
            }
        }
    }
}
