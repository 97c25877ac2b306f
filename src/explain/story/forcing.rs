//! The loop with which Adam forces a competitive ratio or a rate.

use crate::explain::plays::{Lap, confirmed_lap};
use crate::model::{Budget, LabelId, Lasso, Number, Problem, Search};

/// The lap of `lasso`, a play in the game on work functions, with the numbers that `check` finds.
pub fn forcing_lap(problem: &Problem, lasso: &Lasso<LabelId>, budget: &Budget) -> Search<Lap> {
    // The ratio is above 1, so the lap loses against the best run.
    losing_lap(&problem.with_objective(problem.ratio(&Number::ONE, &Number::ZERO)), lasso, budget)
}

/// The lap of `lasso`, if `check` finds that it loses against the bound of `problem`.
pub fn losing_lap(problem: &Problem, lasso: &Lasso<LabelId>, budget: &Budget) -> Search<Lap> {
    let (mut moves, round) = (lasso.clone(), problem.model.kind.moves_per_round());
    // A lap begins with a round, and as early as it can.
    if moves.prefix.len() % round != 0 {
        moves.prefix.push(moves.cycle[0]);
        moves.cycle.rotate_left(1);
    }
    let mut confirmed = confirmed_lap(problem, &moves, budget);
    while let Some(earlier) = moves.prefix.len().checked_sub(round)
        && moves.cycle.ends_with(&moves.prefix[earlier..])
    {
        moves.prefix.truncate(earlier);
        moves.cycle.rotate_right(round);
        match confirmed_lap(problem, &moves, budget) {
            Ok(Some(earlier)) => confirmed = Ok(Some(earlier)),
            Ok(None) | Err(_) => break,
        }
    }
    Search::incomplete(confirmed)
}
