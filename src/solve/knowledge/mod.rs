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

mod antichains;
mod band;
mod belief;
mod confinement;
mod credit;
mod decision;
mod grid;
mod proof;
mod search;

use dashu_int::IBig;

use super::limits::{DEFAULT_LEVELS, DEFAULT_WORK, WORK_PER_BAND_VERTEX};
use super::threshold::Threshold;
use crate::model::{Budget, IdVec, LabelId, Number, Stop, VertexId};
use band::Band;
pub use belief::{Belief, UNSEEN};
pub use confinement::Confinement;
pub use credit::credit_lower_bound;
pub use decision::{Decision, Memory, Progress};
use grid::{Grid, Rounding};
use proof::{Branch, Proof};
use search::{Attempt, BeliefSearch};

/// A confined slack may need a finer grid than the last proof did, so a second try is this many
/// refinements further on.
const FINER_LEVELS_FOR_CONFINEMENT: usize = 2;

/// A game with imperfect information, and all that has been proved about its beliefs so far.
pub struct Knowledge {
    floor: Threshold,
    band: Band,
    always_ends: bool,
    proofs: Vec<Box<dyn Proof>>,
    /// The refinement that settled the last question; coarser ones are not tried again.
    level: usize,
}

impl Knowledge {
    /// `floor` is the solved game with perfect information, and `views` groups the vertices that
    /// look alike. Every slack asked about must be reachable from `start`. Unless the search
    /// `always_ends` on this game or has a deadline, it is given a fixed amount of work.
    pub fn new(
        floor: Threshold,
        views: IdVec<VertexId, u32>,
        start: &Number,
        always_ends: bool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        budget.charge(WORK_PER_BAND_VERTEX * floor.arena().vertex_count())?;
        let band = Band::new(&floor, views, start, budget)?;
        Ok(Self { floor, band, always_ends, proofs: Vec::new(), level: 0 })
    }

    /// The solved game in which Eve sees everything.
    pub fn floor(&self) -> &Threshold {
        &self.floor
    }

    /// The decision on `belief`, if it needs no new search.
    pub fn recall(&self, belief: &Belief) -> Option<Decision> {
        if let Some(attack) = self.floor.most_urgent(belief) {
            let progress = Progress::UnderFloor(attack.urgency);
            return Some(Decision::Adam { label: attack.label, progress });
        }
        if belief.iter().all(|(vertex, slack)| self.band.is_safe(*vertex, slack)) {
            return Some(Decision::Eve(Memory::Free));
        }
        // The oldest proof comes first, so that Adam's progress is measured consistently.
        self.proofs.iter().enumerate().find_map(|(index, proof)| proof.decide(index, belief))
    }

    /// For a belief that meets its floors and was found lost: a lost one that is no harder, and
    /// Adam's move there. After it, each answer breaks a floor or has an earlier refutation.
    pub fn refutation(&self, belief: &Belief) -> Option<(Vec<(VertexId, Number)>, LabelId)> {
        self.proofs.iter().find_map(|proof| proof.refutation(belief))
    }

    /// The decision on `belief`, at which Adam moves. It refines the rounding until there is one.
    pub fn decide(&mut self, belief: &Belief, budget: &Budget) -> Result<Decision, Stop> {
        if let Some(decision) = self.recall(belief) {
            return Ok(decision);
        }
        let is_limited = !self.always_ends && !budget.has_deadline();
        let (budget, last_level) = if is_limited {
            (&budget.with_work(DEFAULT_WORK, Stop::Effort), DEFAULT_LEVELS)
        } else {
            (budget, usize::MAX)
        };
        for level in self.level..=last_level {
            for rounding in [Rounding::AgainstEve, Rounding::ForEve] {
                let attempt = self.search(belief, level, rounding, budget)?;
                if let Attempt::Proved(proof) = attempt {
                    let decision = proof.decide(self.proofs.len(), belief);
                    self.proofs.push(proof);
                    self.level = level;
                    return Ok(decision.expect("a proof covers the belief that it began at"));
                }
            }
        }
        Err(Stop::Effort)
    }

    fn search(
        &self,
        belief: &Belief,
        level: usize,
        rounding: Rounding,
        budget: &Budget,
    ) -> Result<Attempt, Stop> {
        budget.check_memory(self.band.grid_bytes(level))?;
        if self.band.fits_machine_words(level) {
            let grid = Grid::<i64>::new(&self.band, level, rounding);
            BeliefSearch::new(grid, level).run(belief, budget)
        } else {
            let grid = Grid::<IBig>::new(&self.band, level, rounding);
            BeliefSearch::new(grid, level).run(belief, budget)
        }
    }

    /// Eve's answer to Adam's `label`, and her next memory. `None` means that any move will do.
    pub fn respond(&self, memory: Memory, label: LabelId) -> (Option<LabelId>, Memory) {
        let Memory::Node { proof, node } = memory else { return (None, Memory::Free) };
        match self.proofs[proof].branch(node, label) {
            Some(Branch { answer, next: Some(node), .. }) => (answer, Memory::Node { proof, node }),
            Some(Branch { answer, next: None, .. }) => (answer, Memory::Free),
            None => (None, Memory::Free),
        }
    }

    /// Whether Adam can keep some slack bounded for ever. Under `avg` and `dsum` the least
    /// tightening of the bound then grows without end, so Eve keeps no tighter one.
    pub fn confinement(&self, belief: &Belief, budget: &Budget) -> Result<Confinement, Stop> {
        for level in [self.level, self.level + FINER_LEVELS_FOR_CONFINEMENT] {
            let grid = Grid::<IBig>::forgetful(&self.band, level);
            if confinement::solve(&grid, belief, budget)? == Confinement::Proved {
                return Ok(Confinement::Proved);
            }
        }
        Ok(Confinement::Open)
    }
}
