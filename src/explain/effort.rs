//! A count of work that a search may still do.

use super::limits::{EFFORT_PER_SOLVE, EFFORT_PER_VERTEX};
use crate::model::{Budget, Model, Stop};
use crate::synth::Solution;

/// The work of loading or copying `model`, in edges.
pub fn size(model: &Model) -> usize {
    model.arena.edge_count().max(EFFORT_PER_VERTEX * model.arena.vertex_count())
}

/// Work that is left, in a unit that the search chooses.
pub struct Effort(usize);

impl Effort {
    pub fn new(amount: usize) -> Self {
        Self(amount)
    }

    pub fn left(&self) -> usize {
        self.0
    }

    /// Counts `amount`. Fails if nothing was left before, so the first step is always allowed.
    pub fn spend(&mut self, amount: usize) -> Result<(), Stop> {
        if self.0 == 0 {
            return Err(Stop::Size);
        }
        self.0 = self.0.saturating_sub(amount);
        Ok(())
    }

    /// Whether Eve wins a problem that was set up anew. It counts the edges of all its games.
    pub fn solve(&mut self, mut solution: Solution, budget: &Budget) -> Result<bool, Stop> {
        self.0 = self.0.saturating_sub(solution.domain_edges());
        self.solve_weights(&mut solution, budget)
    }

    /// Whether Eve wins a problem whose domain was solved before.
    pub fn solve_weights(
        &mut self,
        solution: &mut Solution,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        budget.check()?;
        self.spend(EFFORT_PER_SOLVE)?;
        let outcome = solution.is_realizable(budget);
        self.0 = self.0.saturating_sub(solution.weighted_edges());
        outcome
    }
}
