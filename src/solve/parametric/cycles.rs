//! Cycles of positive weight in a plain graph, by Bellman-Ford with a queue.

use std::collections::VecDeque;
use std::ops::Range;

use crate::model::{Budget, LabelId, Stop};
use crate::solve::limits::WORK_PER_RELAXATION;

/// An arc with the weight `constant + slope * x`.
#[derive(Clone, Copy)]
pub struct Arc {
    pub from: u32,
    pub to: u32,
    pub constant: i64,
    pub slope: i64,
    pub label: LabelId,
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

const NO_ARC: usize = usize::MAX;

impl Graph {
    /// Some cycles on which `constant * factors[0] + slope * factors[1]` is positive. There are
    /// none in the graph if the list is empty.
    pub fn positive_cycles(&self, factors: [i128; 2], budget: &Budget) -> Result<Vec<Cycle>, Stop> {
        let nodes = self.leaving.len();
        let (mut heights, mut raised_by) = (vec![0i128; nodes], vec![NO_ARC; nodes]);
        let (mut queue, mut is_queued) = (VecDeque::from_iter(0..nodes), vec![true; nodes]);
        let (mut until_look, mut relaxations) = (nodes, 0);
        while let Some(node) = queue.pop_front() {
            is_queued[node] = false;
            for index in self.leaving[node].clone() {
                let (arc, to) = (&self.arcs[index], self.arcs[index].to as usize);
                let height = raised(heights[node], arc, factors).ok_or(Stop::Overflow)?;
                if height > heights[to] {
                    (heights[to], raised_by[to]) = (height, index);
                    if !std::mem::replace(&mut is_queued[to], true) {
                        queue.push_back(to);
                    }
                }
            }
            relaxations += self.leaving[node].len();
            until_look -= 1;
            if until_look == 0 {
                // Heights rise for ever only with a positive cycle, and then the arcs that last
                // raised each node close one sooner or later. They never close another kind.
                budget.charge(WORK_PER_RELAXATION * std::mem::take(&mut relaxations))?;
                let cycles = self.closed_by(&raised_by);
                if !cycles.is_empty() {
                    return Ok(cycles);
                }
                until_look = nodes;
            }
        }
        Ok(Vec::new())
    }

    /// All cycles of the graph that has only the one arc `into` each node.
    fn closed_by(&self, into: &[usize]) -> Vec<Cycle> {
        let mut cycles = Vec::new();
        // For each node, its place in the order in which the walks back have passed the nodes.
        let (mut place, mut passed) = (vec![usize::MAX; into.len()], Vec::new());
        for mut node in 0..into.len() {
            let first_of_walk = passed.len();
            while place[node] == usize::MAX && into[node] != NO_ARC {
                place[node] = passed.len();
                passed.push(into[node]);
                node = self.arcs[into[node]].from as usize;
            }
            if (first_of_walk..passed.len()).contains(&place[node]) {
                let arcs: Vec<_> =
                    passed[place[node]..].iter().rev().map(|&arc| self.arcs[arc]).collect();
                let sum =
                    |part: fn(&Arc) -> i64| arcs.iter().map(|arc| i128::from(part(arc))).sum();
                cycles.push(Cycle {
                    constant: sum(|arc| arc.constant),
                    slope: sum(|arc| arc.slope),
                    arcs,
                });
            }
        }
        cycles
    }
}

#[inline]
fn raised(height: i128, arc: &Arc, [of_constant, of_slope]: [i128; 2]) -> Option<i128> {
    let constant = of_constant.checked_mul(arc.constant.into())?;
    height.checked_add(constant)?.checked_add(of_slope.checked_mul(arc.slope.into())?)
}
