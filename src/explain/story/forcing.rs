//! The loop with which Adam forces a competitive ratio.

use super::told::{Outputs, Story};
use crate::explain::plays::{Repetition, confirmed_lap};
use crate::model::{Budget, LabelId, Lasso, Number, Problem, Search};

/// The story of `lasso`, a play in the game on work functions, with the numbers that `check` finds.
pub fn forcing_loop(problem: &Problem, lasso: &Lasso<LabelId>, budget: &Budget) -> Search<Story> {
    let (mut prefix, mut lap) = (lasso.prefix.clone(), lasso.cycle.clone());
    // A lap begins with an input, and as early as it can.
    if prefix.len() % 2 == 1 {
        prefix.push(lap[0]);
        lap.rotate_left(1);
    }
    // The ratio is above 1, so the lap loses against the best run.
    let at_one = problem.with_objective(problem.ratio(&Number::ONE, &Number::ZERO));
    let mut confirmed =
        confirmed_lap(&at_one, &Repetition { prefix: prefix.clone(), lap: lap.clone() }, budget);
    while prefix.len() >= 2 && lap.ends_with(&prefix[prefix.len() - 2..]) {
        prefix.truncate(prefix.len() - 2);
        lap.rotate_right(2);
        match confirmed_lap(
            &at_one,
            &Repetition { prefix: prefix.clone(), lap: lap.clone() },
            budget,
        ) {
            Ok(Some(earlier)) => confirmed = Ok(Some(earlier)),
            Ok(None) | Err(_) => break,
        }
    }
    let story = |lap| Story { lap: Some(lap), loss: None, outputs: Outputs::Played, course: None };
    Search::incomplete(confirmed.map(|lap| lap.map(story)))
}
