//! Whether giving up a little of the bound buys a much shorter policy.

use super::find::learn;
use super::limits::CONTENT_RULES;
use crate::model::number::abs;
use crate::model::{Budget, Number, Objective, Problem};
use crate::synth::Solution;

/// A little is from one part in the first of these to one in the second.
const PARTS_GIVEN_UP: [u8; 2] = [20, 5];

/// A slightly looser objective, and the number of rules of a policy that the checker has accepted for
/// it, if that is at most two thirds of `rules`. Only one is tried, so `None` proves nothing.
pub fn shorter_for_less(
    problem: &Problem,
    rules: usize,
    budget: &Budget,
) -> Option<(Objective, usize)> {
    let objective = &problem.goal.objective;
    let room = objective.room().filter(|room| rules >= CONTENT_RULES && !room.is_zero())?;
    let [least, most] = PARTS_GIVEN_UP.map(|parts| &room + abs(&room) / Number::from(parts));
    let looser =
        objective.with_numbers(Number::simplest_in(least, most), objective.additive_part(), false);
    let mut solution = Solution::of(&problem.with_objective(looser.clone()), budget).ok()?;
    let policy = learn(&mut solution, budget).ok()??;
    (policy.is_short && 3 * policy.rules <= 2 * rules).then_some((looser, policy.rules))
}
