//! The least slack with which a path reaches each node of a graph: Bellman and Ford's algorithm.
//!
//! An arc maps a slack `s` to `growth * s + gain`, with `growth >= 1`. So a lap that lowers the
//! slack once lowers it by at least as much each further time, and there is then no least one. Such
//! laps show as cycles among the arcs that gave each node its slack.

use std::collections::VecDeque;

use crate::model::number::bit_size;
use crate::model::{Budget, Extended, Number, Stop};

/// The work of bounding the slack, at one unit an arc: under a second.
const DESCRIBING_WORK: u64 = 5_000_000;
/// Reducing a fraction takes quadratic time in its length, counted in units of this many bits.
const BITS_PER_DESCRIBING_STEP: usize = 128;

/// What an arc does to the slack.
#[derive(Clone)]
pub struct Effect {
    pub growth: Number,
    pub gain: Number,
}

/// Paths start at node 0, from which all nodes can be reached.
pub struct Graph {
    pub effects: Vec<Effect>,
    /// For each node, the target of each arc and the index of its effect.
    pub arcs: Vec<Vec<(usize, usize)>>,
}

impl Graph {
    /// The greatest slack at each node. `None` if that takes too long.
    pub fn greatest(&self, start: &Number) -> Option<Vec<Extended>> {
        let negated = |effect: &Effect| Effect { gain: -&effect.gain, ..effect.clone() };
        let effects: Vec<_> = self.effects.iter().map(negated).collect();
        Some(self.least_with(&effects, &-start)?.into_iter().map(|least| -least).collect())
    }

    /// The least slack at each node. `None` if that takes too long.
    pub fn least(&self, start: &Number) -> Option<Vec<Extended>> {
        self.least_with(&self.effects, start)
    }

    fn least_with(&self, effects: &[Effect], start: &Number) -> Option<Vec<Extended>> {
        let count = self.arcs.len();
        let mut labels = Labels::new(count);
        labels.lower(0, Extended::Finite(start.clone()), None);
        let (budget, mut visits) = (Budget::default().with_work(DESCRIBING_WORK, Stop::Size), 0);
        while let Some(from) = labels.next_changed() {
            let slack = labels.least[from].clone();
            let length = slack.finite().map_or(0, bit_size) / BITS_PER_DESCRIBING_STEP;
            budget.charge(self.arcs[from].len() * (1 + length).pow(2)).ok()?;
            for &(to, effect) in &self.arcs[from] {
                let Effect { growth, gain } = &effects[effect];
                match slack.finite() {
                    Some(slack) => {
                        labels.lower(to, Extended::Finite(slack * growth + gain), Some(from));
                    }
                    None => labels.lower(to, Extended::MinusInfinity, None),
                }
            }
            // Looking for cycles takes about as long as this many visits.
            visits += 1;
            if visits % count == 0 {
                labels.release_cycles();
            }
        }
        Some(labels.least)
    }
}

/// The least slacks found so far.
struct Labels {
    least: Vec<Extended>,
    /// The node from which each got its slack, if that is finite.
    parents: Vec<Option<usize>>,
    changed: VecDeque<usize>,
    is_changed: Vec<bool>,
}

impl Labels {
    fn new(count: usize) -> Self {
        Self {
            least: vec![Extended::PlusInfinity; count],
            parents: vec![None; count],
            changed: VecDeque::new(),
            is_changed: vec![false; count],
        }
    }

    fn lower(&mut self, node: usize, slack: Extended, parent: Option<usize>) {
        if slack >= self.least[node] {
            return;
        }
        (self.least[node], self.parents[node]) = (slack, parent);
        if !self.is_changed[node] {
            self.is_changed[node] = true;
            self.changed.push_back(node);
        }
    }

    fn next_changed(&mut self) -> Option<usize> {
        let node = self.changed.pop_front()?;
        self.is_changed[node] = false;
        Some(node)
    }

    /// Gives one node of each cycle of parents minus infinity, which then spreads.
    fn release_cycles(&mut self) {
        let mut visited_from = vec![None; self.least.len()];
        for first in 0..self.least.len() {
            let mut next = Some(first);
            while let Some(node) = next
                && visited_from[node].is_none()
            {
                visited_from[node] = Some(first);
                next = self.parents[node];
            }
            if let Some(node) = next
                && visited_from[node] == Some(first)
            {
                self.lower(node, Extended::MinusInfinity, None);
            }
        }
    }
}
