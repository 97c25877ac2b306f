//! Bellman-Ford by length: the least slack with which paths of at most k arcs reach each node.
//!
//! A path is dropped if one that is no longer reaches its node with no more slack, since whatever
//! follows is then no better after the other. So a path that is kept improves at every node.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::graph::{Arc, NodeId};
use super::limits::BYTES_PER_TRAIL;
use super::slacks::Slacks;
use crate::model::number::bit_size;
use crate::model::{Budget, Number, Stop};

/// A path that the search has kept. [`Frontier::path`] spells it out.
#[derive(Clone, Copy)]
pub struct Trail(u32);

const EMPTY: Trail = Trail(u32::MAX);

/// The end of a path that the last round kept.
pub struct Tip {
    node: NodeId,
    pub slack: Number,
    pub trail: Trail,
}

/// The search after some number of rounds.
pub struct Frontier<'a> {
    pub slacks: &'a Slacks<'a>,
    /// One for each node that the last round improved.
    pub tips: Vec<Tip>,
    /// The length of the paths to the tips.
    pub rounds: usize,
    least: Vec<Option<Number>>,
    /// Paths share their beginnings: each is an earlier one and one more arc.
    trails: Vec<(Trail, Arc)>,
    /// The memory of the digits in `least`.
    digit_bytes: usize,
}

impl<'a> Frontier<'a> {
    /// The starts are not recorded in `least`: under `avg`, a return to them counts differently.
    pub fn new(
        slacks: &'a Slacks,
        starts: impl IntoIterator<Item = NodeId>,
        slack: &Number,
    ) -> Self {
        let tip = |node| Tip { node, slack: slack.clone(), trail: EMPTY };
        Self {
            slacks,
            tips: starts.into_iter().map(tip).collect(),
            rounds: 0,
            least: vec![None; slacks.graph.node_count()],
            trails: Vec::new(),
            digit_bytes: 0,
        }
    }

    /// Makes every path one arc longer.
    pub fn advance(&mut self, budget: &Budget) -> Result<(), Stop> {
        let slacks = self.slacks;
        let mut improved = IndexMap::<_, _, FxBuildHasher>::default();
        for tip in std::mem::take(&mut self.tips) {
            budget.check_memory(self.digit_bytes + BYTES_PER_TRAIL * self.trails.len())?;
            let grown = slacks.grown(&tip.slack);
            for arc in slacks.graph.arcs(tip.node) {
                if !slacks.reaches_critical(arc.to) {
                    continue;
                }
                let slack = &grown + slacks.gain(arc);
                let least = &mut self.least[arc.to as usize];
                if least.as_ref().is_none_or(|least| slack < *least) && !slacks.is_safe(&slack) {
                    self.digit_bytes += bit_size(&slack) / 8;
                    if let Some(old) = least.replace(slack.clone()) {
                        self.digit_bytes -= bit_size(&old) / 8;
                    }
                    improved.insert(arc.to, (slack, tip.trail, *arc));
                }
            }
        }
        for (node, (slack, earlier, arc)) in improved {
            self.tips.push(Tip { node, slack, trail: Trail(self.trails.len() as u32) });
            self.trails.push((earlier, arc));
        }
        self.rounds += 1;
        Ok(())
    }

    /// How many paths have been kept so far.
    pub fn improvements(&self) -> usize {
        self.trails.len()
    }

    /// The tips at which the objective must hold.
    pub fn critical_tips(&self) -> impl Iterator<Item = &Tip> {
        self.tips.iter().filter(|tip| self.slacks.graph.is_critical(tip.node))
    }

    /// The arcs of a kept path, from its start.
    pub fn path(&self, mut trail: Trail) -> Vec<Arc> {
        let mut path = Vec::new();
        while let Some(&(earlier, arc)) = self.trails.get(trail.0 as usize) {
            path.push(arc);
            trail = earlier;
        }
        path.reverse();
        path
    }
}
