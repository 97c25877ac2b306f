//! What Eve has to spare: the most that can be taken off her slack while she still wins.
//!
//! It is negative where she lacks that much. Every objective here must be non-strict.

use crate::model::number::common_denominator;
use crate::model::{Budget, Extended, Number, Player, Stop};
use crate::referee::{Position, Referee};
use crate::solve::bound::{Bracket, Test};
use crate::synth::optimize::probe;
use crate::synth::optimize::room_test::avoids_critical;
use crate::synth::solution::Solution;

/// Eve must be able to stay accepted from `position`. Under `best` she must win it.
pub fn find(
    solution: &mut Solution,
    position: &Position,
    budget: &Budget,
) -> Result<Extended, Stop> {
    solution.whole_engine(budget)?;
    // This changes to the search over beliefs if the game has no place for the position.
    if !solution.is_searching() {
        solution.decide(position, budget)?;
    }
    if let Some(spare) = solution.known_spare(position) {
        return Ok(spare);
    }
    if !solution.is_searching() {
        // The play has ended with runs that are too far apart for the game on work functions.
        return Err(Stop::Overflow);
    }
    let referee = solution.referee.clone();
    if referee.problem.goal.measure.discount().is_some() {
        let least = probe::from_position(solution, position, budget)?;
        return Ok(scaled((-least).plus(&room(&referee)), &(Number::ONE / &position.clock.factor)));
    }
    // She needs at least what she would need if she saw everything.
    let lowest = match solution.margin(position) {
        Extended::MinusInfinity => return Ok(Extended::MinusInfinity),
        Extended::Finite(margin) => Some(-margin),
        Extended::PlusInfinity if avoids_critical(solution, position, budget)? => {
            return Ok(Extended::PlusInfinity);
        }
        Extended::PlusInfinity => None,
    };
    // Every slack is a multiple of the unit, so the least extra slack with which she wins is one too.
    let game = solution.engine(budget)?.game().arena().clone();
    let unit = Number::ONE / common_denominator(game.weights().iter().chain([&referee.rule.start]));
    // Whether she wins with this much more slack. All amounts share the proofs of one solution.
    let mut test = |extra: &Number| {
        budget.check()?;
        let position = position.clone().with_lead(&(extra / &referee.rule.own_factor));
        Ok(solution.decide(&position, budget)?.winner() == Player::Eve)
    };
    let lowest = lowest.map_or_else(|| test.failing_below_zero(), Ok)?;
    let most = &lowest + probe::generous(&game);
    let extra = Bracket::default().on_lattice(&mut test, &unit, &lowest, &most)?;
    Ok(Extended::Finite(-extra))
}

/// Under `sum` or `dsum`, the room with which Eve would have nothing to spare at `position`. The
/// room is the first slack, and each step has divided it by the discount.
pub fn room_that_leaves_none(referee: &Referee, position: &Position, spare: Extended) -> Extended {
    (-scaled(spare, &position.clock.factor)).plus(&room(referee))
}

fn room(referee: &Referee) -> Number {
    referee.problem.goal.objective.room().expect("the objective has a bound")
}

fn scaled(amount: Extended, positive: &Number) -> Extended {
    match amount {
        Extended::Finite(amount) => Extended::Finite(amount * positive),
        Extended::MinusInfinity | Extended::PlusInfinity => amount,
    }
}
