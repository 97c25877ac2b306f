//! Critical prefix games in which Eve sees only the labels of the edges taken.
//!
//! What she knows is a *belief*: for each vertex that the play may be on, the least slack it may
//! have there. Two games with perfect information frame the search. If she could see everything
//! she would still need the *floor*, and at the *ceiling* even her worst moves cannot hurt.
//!
//! Between them, beliefs are made finite in two ways. Rounding against Eve proves wins, and
//! rounding for her proves losses. The rounding is refined until one of the two succeeds. For sums
//! that always happens if Adam can always reach a critical vertex; with discount 1/n nothing is
//! ever rounded. The number of beliefs can be exponential.

mod drain;
mod grid;
mod limit;
mod proof;
mod search;

use std::sync::Arc;

use dashu_int::IBig;

use super::integer::Integer;
use super::{Threshold, Urgency};
use crate::model::{ArenaBuilder, Budget, IdVec, LabelId, Number, Player, Stop, Vertex, VertexId};
pub use drain::least_credit;
use grid::{Frame, Grid, Rounding};
use proof::Proof;
use search::Search;

/// The label of an edge that Adam takes unseen, right after a move of Eve's.
pub const UNSEEN: LabelId = LabelId(u32::MAX);

/// Sorted by vertex. All its vertices look alike to Eve.
pub type Belief = [(VertexId, Number)];

/// Where Eve is in a winning strategy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Memory {
    /// Nothing can hurt her any more, so any move of the arena will do.
    Free,
    Node {
        proof: usize,
        node: u32,
    },
}

/// How near Adam is to ending the play, nearest first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Progress {
    /// Some vertex is under its floor, so he would win even if Eve saw it.
    UnderFloor(Urgency),
    Proved {
        proof: usize,
        rank: usize,
    },
}

/// Who wins a belief at which Adam moves, and how.
#[derive(Clone, Debug)]
pub enum Decision {
    Eve(Memory),
    Adam { label: Option<LabelId>, progress: Progress },
}

/// The comparisons of beliefs allowed to a search that may never end, if it has no deadline.
const DEFAULT_EFFORT: u64 = 60_000_000;
const DEFAULT_LEVELS: usize = 40;

pub struct Knowledge {
    floor: Threshold,
    frame: Frame,
    always_ends: bool,
    proofs: Vec<Box<dyn Proof>>,
    /// The refinement that settled the last question; coarser ones are not tried again.
    level: usize,
}

impl Knowledge {
    /// `floor` is the solved game with perfect information, and `views` groups the vertices that
    /// look alike. Every slack asked about must be reachable from `start`.
    pub fn new(
        floor: Threshold,
        views: IdVec<VertexId, u32>,
        start: &Number,
        always_ends: bool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let arena = floor.arena();
        let mut alone = ArenaBuilder::default();
        for vertex in arena.vertices() {
            alone.add_vertex(Vertex { owner: Player::Adam, ..arena.vertex(vertex) });
            for &edge in arena.edges(vertex) {
                alone.add_edge(edge);
            }
        }
        let ceiling = floor.solve_alike(Arc::new(alone.finish(arena.weights().clone())), budget)?;
        let frame = Frame::new(&floor, &ceiling, views, start, budget)?;
        Ok(Self { floor, frame, always_ends, proofs: Vec::new(), level: 0 })
    }

    pub fn floor(&self) -> &Threshold {
        &self.floor
    }

    /// The decision on `belief`, if it needs no new search.
    pub fn recall(&self, belief: &Belief) -> Option<Decision> {
        if let Some(attack) = self.floor.most_urgent(belief) {
            let progress = Progress::UnderFloor(attack.urgency);
            return Some(Decision::Adam { label: attack.label, progress });
        }
        if belief.iter().all(|(vertex, slack)| self.frame.is_safe(*vertex, slack)) {
            return Some(Decision::Eve(Memory::Free));
        }
        // The oldest proof comes first, so that Adam's progress is measured consistently.
        self.proofs.iter().enumerate().find_map(|(index, proof)| proof.decide(index, belief))
    }

    pub fn decide(&mut self, belief: &Belief, budget: &Budget) -> Result<Decision, Stop> {
        let unbounded = self.always_ends || budget.has_deadline();
        let mut effort = if unbounded { u64::MAX } else { DEFAULT_EFFORT };
        let mut level = self.level;
        let mut roundings = [Rounding::AgainstEve, Rounding::ForEve].into_iter().cycle();
        loop {
            if let Some(decision) = self.recall(belief) {
                return Ok(decision);
            }
            if !unbounded && level > DEFAULT_LEVELS {
                return Err(Stop::Effort);
            }
            let rounding = roundings.next().unwrap_or(Rounding::AgainstEve);
            let proof = match self.frame.fits_machine_words(level) {
                true => self.search::<i64>(belief, level, rounding, &mut effort, budget)?,
                false => self.search::<IBig>(belief, level, rounding, &mut effort, budget)?,
            };
            match proof {
                Some(proof) => {
                    self.proofs.push(proof);
                    self.level = level;
                }
                None if rounding == Rounding::ForEve => level += 1,
                None => {}
            }
        }
    }

    fn search<T: Integer>(
        &self,
        belief: &Belief,
        level: usize,
        rounding: Rounding,
        effort: &mut u64,
        budget: &Budget,
    ) -> Result<Option<Box<dyn Proof>>, Stop> {
        budget.check_memory(self.frame.bytes(level))?;
        let grid = Grid::<T>::new(&self.frame, level, rounding);
        Search::new(grid, level).run(belief, effort, budget)
    }

    /// Eve's answer to Adam's `label`, and her next memory. `None` means that any move will do.
    pub fn respond(&self, memory: Memory, label: LabelId) -> (Option<LabelId>, Memory) {
        let Memory::Node { proof, node } = memory else { return (None, Memory::Free) };
        let (answer, next) = self.proofs[proof].respond(node, label);
        (answer, next.map_or(Memory::Free, |node| Memory::Node { proof, node }))
    }

    /// Whether Adam can keep some slack bounded for ever. Under `avg` and `dsum` the least
    /// tightening of the bound then grows without end, so Eve keeps no tighter one.
    pub fn is_at_limit(&self, belief: &Belief, budget: &Budget) -> Result<bool, Stop> {
        for level in [self.level, self.level + 2] {
            if limit::holds(Grid::<IBig>::forgetful(&self.frame, level), belief, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
