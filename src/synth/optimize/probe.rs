//! The search for the least room that is enough for Eve, by solving for one bound after another.

use super::room_test::{RoomTest, avoids_critical};
use super::{Optimum, thresholds};
use crate::model::number::common_denominator;
use crate::model::{Arena, Budget, Extended, Measure, Number, Problem, Quantity, Stop};
use crate::referee::Position;
use crate::solve::bound::{Bracket, Test};
use crate::synth::engine::Method;
use crate::synth::limits::{OPEN_ENDED_TIME, SEARCH_TIME};
use crate::synth::{Solution, open_question};

/// The further bounds to try after a solve has stalled. Each takes an eighth or more off the bracket.
const CUTS_AFTER_STALL: usize = 24;

/// The tightest bound on `quantity` for the model of `base`, in which Eve must be able to stay accepted.
pub fn by_probing(base: &Solution, quantity: Quantity, budget: &Budget) -> Optimum {
    let mut test = RoomTest::new(base, quantity, base.referee.start(), budget);
    let mut bracket = Bracket::default();
    let outcome = test.search(&mut bracket);
    let is_strict = bracket.passed == test.kept_strictly;
    let kept = bracket.passed.map(|room| test.objective(&room).with_strictness(is_strict));
    match outcome {
        Ok(Extended::MinusInfinity) => Optimum::Unbounded,
        Ok(_) => kept.map_or(Optimum::NoBound, Optimum::Exact),
        Err(stop) => {
            Optimum::Open { kept, lost: bracket.failed.map(|it| test.objective(&it)), stop }
        }
    }
}

/// The least room that is enough from `position`, for a ratio or under `avg` or `dsum`. Eve must be
/// able to stay accepted from there, and under `dsum` the game of `base` must be built.
pub fn from_position(
    base: &Solution,
    position: &Position,
    budget: &Budget,
) -> Result<Extended, Stop> {
    let Problem { model, goal } = &base.referee.problem;
    if model.observations().is_some() && avoids_critical(base, position, budget)? {
        return Ok(Extended::MinusInfinity);
    }
    let by_beliefs = base.variant(base.referee.problem.clone()).by(Method::Beliefs);
    let quantity = goal.objective.quantity().unwrap_or(Quantity::Value);
    let mut test = RoomTest::new(&by_beliefs, quantity, position.clone(), budget);
    let mut least = goal.objective.has_rivals().then_some(Number::ZERO);
    if goal.measure.discount().is_some() {
        test.origin = base.referee.rule.start.clone();
        // She needs at least what she would need if she saw everything.
        least = base.margin(position).finite().map(|margin| -margin);
    }
    let least = least.map_or_else(|| test.failing_below_zero(), Ok)?;
    if test.passes(&least)? {
        return Ok(Extended::Finite(test.room(&least)));
    }
    let mut bracket = Bracket { failed: Some(least.clone()), passed: None };
    test.among_fractions(&mut bracket, &least, &(&least + generous(&model.arena)))?;
    Ok(Extended::Finite(test.room(&bracket.passed.expect("a search that ends has passed"))))
}

/// How far above its first candidate a search from a position gives up. See [`RoomTest::most_room`].
pub fn generous(arena: &Arena) -> Number {
    Number::from(4 * arena.vertex_count()).sqr() * (arena.heaviest() + Number::ONE)
}

impl RoomTest<'_> {
    /// Narrows `bracket` to the least room that is enough from the start. Returns the room at which
    /// it began. If that is infinite, it is the answer.
    fn search(&mut self, bracket: &mut Bracket) -> Result<Extended, Stop> {
        let Problem { model, goal } = self.problem().clone();
        let is_read_off = self.quantity == Quantity::Value && model.observations().is_none();
        let least = if is_read_off {
            -thresholds::highest(self.base, &[model.initial], &self.budget)?.remove(0)
        } else {
            self.least_room()?
        };
        let Extended::Finite(least) = least else { return Ok(least) };
        if is_read_off {
            bracket.passed = Some(least.clone());
            // Only a discounted or average value can be a limit that Adam never reaches.
            if goal.measure != Measure::Sum {
                self.is_least(&least)?;
            }
            return Ok(Extended::Finite(least));
        }
        self.may_stall = open_question(&self.at(&Number::ONE)).is_some();
        let time = if self.may_stall { OPEN_ENDED_TIME } else { SEARCH_TIME };
        self.budget = self.budget.share(1, time);
        let unit = Number::ONE / common_denominator(model.arena.weights().iter());
        let most = self.most_room(&unit);
        // Under `sum` every value and every regret is a multiple of the unit.
        let is_on_lattice = goal.measure == Measure::Sum && !goal.objective.is_ratio();
        let narrow = |test: &mut Self, bracket: &mut Bracket| match is_on_lattice {
            true => bracket.on_lattice(test, &unit, &least, &most).map(drop),
            false => test.among_fractions(bracket, &least, &most),
        };
        let mut outcome = narrow(self, bracket);
        if outcome.is_err() && self.may_stall && !is_on_lattice {
            self.salvage(bracket, &least, most.clone());
        }
        if outcome == Err(Stop::Time) && self.may_stall {
            // Only a share of the time has run out. The test that stalled gets the rest.
            self.may_stall = false;
            outcome = narrow(self, bracket);
        }
        outcome?;
        Ok(Extended::Finite(least))
    }

    /// Where the search gives up with [`Stop::Range`], since no room may be enough even if the
    /// least is finite. Nothing is concluded from it: it only has to be generous, and is a few
    /// times the weight of a simple path through all pairs of states.
    fn most_room(&self, unit: &Number) -> Number {
        let Problem { model, goal } = self.problem();
        let pairs = Number::from(model.arena.vertex_count()).sqr();
        let path = pairs * (model.arena.heaviest() + Number::ONE);
        match (self.quantity, goal.measure.discount()) {
            (Quantity::Ratio | Quantity::Competitive, _) => path / unit,
            (Quantity::Value | Quantity::Rate | Quantity::Regret, None) => path * Number::from(4),
            (Quantity::Value | Quantity::Rate | Quantity::Regret, Some(discount)) => {
                path * Number::from(4) / (Number::ONE - discount)
            }
        }
    }

    fn among_fractions(
        &mut self,
        bracket: &mut Bracket,
        least: &Number,
        most: &Number,
    ) -> Result<(), Stop> {
        let whole = bracket.on_lattice(self, &Number::ONE, least, most)?;
        // The least room is often the answer, and may be a long fraction.
        let is_open = *least != whole && bracket.failed.as_ref() < Some(least);
        if is_open && whole == Number::from(least.ceil()) && self.passes(least)? {
            bracket.passed = Some(least.clone());
        }
        if bracket.passed.as_ref() == Some(least) {
            // Nothing below it passes, so it is exact even if this stops. This only asks whether
            // it is also kept strictly.
            let _ = self.is_least(least);
            return Ok(());
        }
        bracket.among_fractions(self, &whole)
    }

    /// After a test has stalled: proves what can be proved around it.
    fn salvage(&mut self, bracket: &mut Bracket, least: &Number, most: Number) {
        if bracket.passed.is_none() && self.passes(&most) == Ok(true) {
            bracket.passed = Some(most);
        }
        bracket.failed.get_or_insert(Number::from(least.ceil() - 1));
        bracket.tighten(self, CUTS_AFTER_STALL);
    }
}
