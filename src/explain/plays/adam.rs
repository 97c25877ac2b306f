//! Adam's moves in an explanation.

use super::replies::Replies;
use crate::model::{Budget, LabelId, Search, Stop};
use crate::play::quickest_win;
use crate::referee::Position;
use crate::synth::Solution;

/// A search for a quick win that fails takes a few milliseconds. After this many failures Adam
/// just follows the solver.
const LOOKAHEAD_MISSES: usize = 24;

/// Plays the shortest win that a bounded search finds, and otherwise as the solver advises.
///
/// Both make progress. A search that has succeeded also succeeds later in that play, so Adam leaves
/// it for the solver only when the misses are used up, which happens once.
pub struct Adam<'a> {
    pub solution: &'a mut Solution,
    misses_left: usize,
    /// Where these have a move, he makes it.
    pub replies: Option<&'a Replies>,
}

impl<'a> Adam<'a> {
    pub fn new(solution: &'a mut Solution) -> Self {
        Self { solution, misses_left: LOOKAHEAD_MISSES, replies: None }
    }

    /// An Adam who only follows the solver, and so repeats himself wherever it does.
    pub fn without_lookahead(solution: &'a mut Solution) -> Self {
        Self { solution, misses_left: 0, replies: None }
    }

    /// His move at a position that he wins. `None` if he has none.
    pub fn attack(
        &mut self,
        position: &Position,
        budget: &Budget,
    ) -> Result<Option<LabelId>, Stop> {
        if let Some(reply) = self.replies.zip(position.at()).and_then(|(it, at)| it.at(at)) {
            return Ok(Some(reply));
        }
        if self.misses_left > 0 {
            match quickest_win(&self.solution.referee, position) {
                Search::Found(win) => return Ok(Some(win.label)),
                Search::Absent | Search::GaveUp(_) => self.misses_left -= 1,
            }
        }
        // A win without advice means that any move will do.
        let advice = self.solution.judge(position, budget)?.advice;
        Ok(advice.or_else(|| self.solution.referee.distinct_moves(position).first().copied()))
    }
}
