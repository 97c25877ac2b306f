//! The loop with which Adam forces a competitive ratio.

use crate::explain::plays::{Lap, confirmed_lap};
use crate::model::{Budget, LabelId, Lasso, Number, Problem, Search};

/// The lap of `lasso`, a play in the game on work functions, with the numbers that `check` finds.
pub fn forcing_lap(problem: &Problem, lasso: &Lasso<LabelId>, budget: &Budget) -> Search<Lap> {
    let mut moves = lasso.clone();
    // A lap begins with an input, and as early as it can.
    if moves.prefix.len() % 2 == 1 {
        moves.prefix.push(moves.cycle[0]);
        moves.cycle.rotate_left(1);
    }
    // The ratio is above 1, so the lap loses against the best run.
    let at_one = problem.with_objective(problem.ratio(&Number::ONE, &Number::ZERO));
    let mut confirmed = confirmed_lap(&at_one, &moves, budget);
    while moves.prefix.last_chunk::<2>().is_some_and(|round| moves.cycle.ends_with(round)) {
        moves.prefix.truncate(moves.prefix.len() - 2);
        moves.cycle.rotate_right(2);
        match confirmed_lap(&at_one, &moves, budget) {
            Ok(Some(earlier)) => confirmed = Ok(Some(earlier)),
            Ok(None) | Err(_) => break,
        }
    }
    Search::incomplete(confirmed)
}
