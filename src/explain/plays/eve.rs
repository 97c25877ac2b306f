//! Eve's moves in a play that she has to lose.

use std::cmp::Reverse;

use crate::model::{Budget, LabelId, Stop};
use crate::referee::Position;
use crate::synth::{Solution, Threat};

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
        let referee = &solution.referee;
        let rank = |&label: &LabelId| {
            let next = referee.after(position, label);
            let threat = solution.recall(&next).and_then(|judgement| judgement.threat);
            let goes_on = threat != Some(Threat::Ended);
            let total = next.run().map(|run| run.total.clone());
            Reverse((!solution.is_doomed(&next), goes_on, solution.margin(&next), threat, total))
        };
        Ok(referee.distinct_moves(position).into_iter().min_by_key(rank))
    }
}
