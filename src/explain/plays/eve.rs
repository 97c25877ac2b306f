//! Eve's moves in a play that she has to lose.

use std::cmp::Reverse;

use crate::model::{Budget, Extended, LabelId, Stop};
use crate::referee::Position;
use crate::synth::Solution;

/// Holds out as well as she can, so that a play shows Adam's strength and not her blunders.
pub struct Eve<'a> {
    /// The solution for the tightest bound that she can keep. She plays for that one.
    pub guide: Option<&'a mut Solution>,
}

impl Eve<'_> {
    /// Her move at a position of `solution`. `None` if she has none.
    pub fn defend(
        &mut self,
        solution: &Solution,
        position: &Position,
        budget: &Budget,
    ) -> Result<Option<LabelId>, Stop> {
        if let Some(guide) = &mut self.guide
            && let Some(advice) = guide.judge(position, budget)?.advice
        {
            return Ok(Some(advice));
        }
        let moves = solution.referee.distinct_moves(position).into_iter();
        Ok(moves.min_by_key(|&label| {
            let next = solution.referee.after(position, label);
            let threat = solution.recall(&next).and_then(|judgement| judgement.threat);
            let total = next.run().map(|run| run.total.clone());
            Reverse((standing(solution, &next), threat, total))
        }))
    }
}

/// How well off Eve is at `position`, apart from how long Adam takes to win. An answer that leaves
/// her with less than another does is a blunder.
pub fn standing(solution: &Solution, position: &Position) -> (bool, bool, Extended) {
    let goes_on = solution.referee.ending(position).is_none();
    (!solution.is_doomed(position), goes_on, solution.margin(position))
}
