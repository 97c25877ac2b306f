//! Who wins a problem.

use crate::model::{Budget, Player, Problem};
use crate::synth::{Ruling, Solution};

/// Whether Eve can meet the objective against every Adam.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// She can.
    Realizable,
    /// She cannot.
    Unrealizable,
}

impl Verdict {
    pub(super) fn won_by(winner: Player) -> Self {
        match winner {
            Player::Eve => Self::Realizable,
            Player::Adam => Self::Unrealizable,
        }
    }
}

/// Finds the winner, for a caller that will not play. There is no solution if the budget ended
/// before the domain was solved, and then no winner either.
pub fn decide(problem: &Problem, budget: &Budget) -> (Option<Solution>, Ruling) {
    match Solution::of(problem, budget) {
        Ok(mut solution) => {
            let ruling = Ruling::by_all_means(&mut solution, Solution::quick_winner, budget);
            (Some(solution), ruling)
        }
        Err(stop) => (None, Ruling::stopped(problem, stop)),
    }
}
