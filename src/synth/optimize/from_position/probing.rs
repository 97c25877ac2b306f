//! The least room that is enough for Eve from a position, by solving for one bound after another.

use crate::model::{Arena, Budget, Extended, Number, Problem, Quantity, Stop};
use crate::referee::Position;
use crate::solve::bound::{Bracket, Test};
use crate::synth::engine::Method;
use crate::synth::optimize::room_test::{RoomTest, avoids_critical};
use crate::synth::solution::Solution;

/// For a ratio, or under `avg` or `dsum`. Eve must be able to stay accepted from `position`, and
/// under `dsum` the game of `base` must be built.
pub fn least_room(base: &Solution, position: &Position, budget: &Budget) -> Result<Extended, Stop> {
    let Problem { model, goal } = &base.referee.problem;
    if model.observations().is_some() && avoids_critical(base, position, budget)? {
        return Ok(Extended::MinusInfinity);
    }
    let by_beliefs = base.variant(base.referee.problem.clone()).by(Method::Beliefs);
    let quantity = goal.objective.quantity().unwrap_or(Quantity::Value);
    let mut test = RoomTest::new(&by_beliefs, quantity, position.clone(), budget);
    let mut lowest = None;
    if goal.measure.discount().is_some() {
        test.origin = base.referee.rule.start.clone();
        // She needs at least what she would need if she saw everything.
        lowest = base.margin(position).finite().map(|margin| -margin);
    } else if goal.objective.has_rivals() {
        lowest = Some(Number::ZERO);
    }
    let lowest = match lowest {
        Some(lowest) => lowest,
        None => test.failing_below_zero()?,
    };
    if test.passes(&lowest)? {
        return Ok(Extended::Finite(test.room(&lowest)));
    }
    let mut bracket = Bracket { failed: Some(lowest.clone()), passed: None };
    let most = &lowest + generous(&model.arena);
    let whole = bracket.on_lattice(&mut test, &Number::ONE, &lowest, &most)?;
    bracket.among_fractions(&mut test, &whole)?;
    Ok(Extended::Finite(test.room(&bracket.passed.expect("a search that ends has passed"))))
}

/// How far above its lowest candidate a search gives up. Nothing is concluded from that, so it only has to be
/// large: a few times the weight of a simple path through all pairs of vertices.
pub fn generous(arena: &Arena) -> Number {
    Number::from(4 * arena.vertex_count()).sqr() * (arena.heaviest() + Number::ONE)
}
