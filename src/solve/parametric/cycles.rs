//! Cycles of positive weight in a plain graph, by strategy iteration on the heaviest paths.
//!
//! Each node has a path, and switches to an arc that makes it heavier. If
//! the chosen arcs close a cycle, that is positive, since the last switch on it was a strict gain.
//! If no node can switch, `height(from) >= weight + height(to)` holds on every arc, so no cycle is
//! positive. Unlike Bellman-Ford, each round carries a change along a whole path.

use std::ops::Range;

use crate::model::{Budget, EdgeId, Stop};
use crate::solve::limits::ARCS_PER_WORK;

/// Following the chosen arcs misses the cache, and takes about as long as this many passes that
/// switch them. After more passes the cycles that it finds are better, too.
const SWITCHES_PER_WALK: usize = 12;

/// An arc with the weight `constant + slope * x`.
#[derive(Clone, Copy)]
pub struct Arc {
    pub from: u32,
    pub to: u32,
    pub constant: i64,
    pub slope: i64,
    /// The edge of the game that it stands for.
    pub edge: EdgeId,
}

#[derive(Default)]
pub struct Graph {
    pub arcs: Vec<Arc>,
    /// For each node, its arcs.
    pub leaving: Vec<Range<usize>>,
}

/// A simple cycle, with the sums of its constants and of its slopes.
pub struct Cycle {
    /// In the order of the play.
    pub arcs: Vec<Arc>,
    pub constant: i128,
    pub slope: i128,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Unseen,
    OnWalk,
    Done,
}

/// The heaviest path that is known from each node. The paths are kept from one search to the next,
/// since they change little with the factors.
pub struct Paths<'a> {
    graph: &'a Graph,
    weights: Vec<i128>,
    /// Its first arc. `None` for the empty path.
    first_arcs: Vec<Option<u32>>,
    heights: Vec<i128>,
}

impl<'a> Paths<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let nodes = graph.leaving.len();
        Self { graph, weights: Vec::new(), first_arcs: vec![None; nodes], heights: vec![0; nodes] }
    }

    /// Some cycles on which `constant * factors[0] + slope * factors[1]` is positive. There are
    /// none in the graph if the list is empty.
    pub fn positive_cycles(
        &mut self,
        factors: [i128; 2],
        budget: &Budget,
    ) -> Result<Vec<Cycle>, Stop> {
        self.weights.clear();
        for arc in &self.graph.arcs {
            self.weights.push(weight(arc, factors).ok_or(Stop::Overflow)?);
        }
        self.heights.fill(0);
        let mut cycles = self.follow().ok_or(Stop::Overflow)?;
        debug_assert!(cycles.is_empty(), "each search opens the cycles that it finds");
        while cycles.is_empty() {
            for _ in 0..SWITCHES_PER_WALK {
                if !self.switch().ok_or(Stop::Overflow)? {
                    return Ok(Vec::new());
                }
                budget.charge(self.weights.len() / ARCS_PER_WORK + 1)?;
            }
            cycles = self.follow().ok_or(Stop::Overflow)?;
        }
        Ok(cycles)
    }
}

fn weight(arc: &Arc, [of_constant, of_slope]: [i128; 2]) -> Option<i128> {
    of_constant
        .checked_mul(arc.constant.into())?
        .checked_add(of_slope.checked_mul(arc.slope.into())?)
}

/// The methods return `None` on overflow.
impl Paths<'_> {
    fn through(&self, arc: usize) -> Option<i128> {
        self.weights[arc].checked_add(self.heights[self.graph.arcs[arc].to as usize])
    }

    /// Lets each node take its best arc. Returns whether any gained.
    fn switch(&mut self) -> Option<bool> {
        let mut has_gained = false;
        for (node, arcs) in self.graph.leaving.iter().enumerate().rev() {
            for arc in arcs.clone() {
                let height = self.through(arc)?;
                if height > self.heights[node] {
                    (self.heights[node], self.first_arcs[node], has_gained) =
                        (height, Some(arc as u32), true);
                }
            }
        }
        Some(has_gained)
    }

    /// Finds and opens the cycles of the chosen arcs. If there are none, the heights become those
    /// of the paths.
    fn follow(&mut self) -> Option<Vec<Cycle>> {
        let (arcs, mut marks) = (&self.graph.arcs, vec![Mark::Unseen; self.heights.len()]);
        let (mut walk, mut cycles) = (Vec::new(), Vec::new());
        for mut node in 0..marks.len() {
            while let (Mark::Unseen, Some(arc)) = (marks[node], self.first_arcs[node]) {
                marks[node] = Mark::OnWalk;
                walk.push(arc as usize);
                node = arcs[arc as usize].to as usize;
            }
            if marks[node] == Mark::OnWalk {
                let on_cycle =
                    walk.iter().map(|&arc| arcs[arc]).skip_while(|arc| arc.from as usize != node);
                cycles.push(Cycle::of(on_cycle.collect()));
                self.first_arcs[node] = None;
            }
            while let Some(arc) = walk.pop() {
                let from = arcs[arc].from as usize;
                (self.heights[from], marks[from]) = (self.through(arc)?, Mark::Done);
            }
        }
        Some(cycles)
    }
}

impl Cycle {
    fn of(arcs: Vec<Arc>) -> Self {
        let sum = |part: fn(&Arc) -> i64| arcs.iter().map(|arc| i128::from(part(arc))).sum();
        Self { constant: sum(|arc| arc.constant), slope: sum(|arc| arc.slope), arcs }
    }
}
