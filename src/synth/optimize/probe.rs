//! The search for the least room that is enough for Eve, by solving for one bound after another.

use super::room_test::RoomTest;
use super::{Optimum, thresholds};
use crate::model::number::common_denominator;
use crate::model::{Budget, Extended, Measure, Number, Problem, Quantity, Stop};
use crate::solve::bound::{Bracket, Test};
use crate::synth::limits::{OPEN_ENDED_TIME, SEARCH_TIME};
use crate::synth::{Solution, open_question};

/// The further bounds to try after a solve has stalled. Each takes an eighth or more off the bracket.
const CUTS_AFTER_STALL: usize = 24;

/// The tightest bound on `quantity` for the model of `base`.
pub fn by_probing(base: &Solution, quantity: Quantity, budget: &Budget) -> Optimum {
    let mut test = RoomTest::new(base, quantity, base.referee.start(), budget);
    let mut bracket = Bracket::default();
    let outcome = test.search(&mut bracket);
    let kept = bracket.passed.as_ref().map(|room| {
        test.objective(room).with_strictness(test.kept_strictly.as_ref() == Some(room))
    });
    match (outcome, kept) {
        (Ok(Outcome::Unbounded), _) => Optimum::Unbounded,
        (Ok(Outcome::Settled), Some(kept)) => Optimum::Exact(kept),
        (Ok(Outcome::Settled), None) => Optimum::NoBound,
        (Err(stop), kept) => {
            let lost = bracket.failed.map(|room| test.objective(&room));
            // Without a deadline, the only clock is the search's own.
            let is_own_clock = stop == Stop::Time && !budget.has_deadline();
            Optimum::Open { kept, lost, stop: if is_own_clock { Stop::Effort } else { stop } }
        }
    }
}

/// How a search that did not stop has ended.
enum Outcome {
    /// The bracket holds the least room that is enough, if any is.
    Settled,
    Unbounded,
}

impl RoomTest<'_> {
    fn search(&mut self, bracket: &mut Bracket) -> Result<Outcome, Stop> {
        let Problem { model, goal } = self.problem().clone();
        let quantity = self.quantity;
        let is_read_off = quantity == Quantity::Value && model.observations().is_none();
        let least = if is_read_off {
            -thresholds::highest(self.base, &[model.initial], &self.budget)?.remove(0)
        } else {
            self.least_room()?
        };
        let least = match least {
            Extended::PlusInfinity => return Ok(Outcome::Settled),
            Extended::MinusInfinity => return Ok(Outcome::Unbounded),
            Extended::Finite(least) => least,
        };
        if is_read_off {
            bracket.passed = Some(least.clone());
            // Only a discounted or average value can be a limit that Adam never reaches.
            if goal.measure != Measure::Sum {
                self.is_least(&least)?;
            }
            return Ok(Outcome::Settled);
        }
        self.may_stall = open_question(&self.at(&Number::ONE)).is_some();
        if !self.budget.has_deadline() {
            let time = if self.may_stall { OPEN_ENDED_TIME } else { SEARCH_TIME };
            self.budget = self.budget.share(1, time);
        }
        let unit = Number::ONE / common_denominator(model.arena.weights().iter());
        let most = self.most_room(&unit);
        match (quantity, goal.measure) {
            // Every value and every regret is then a multiple of the unit.
            (Quantity::Value | Quantity::Regret, Measure::Sum) => {
                let mut outcome = bracket.on_lattice(self, &unit, &least, &most);
                if outcome == Err(Stop::Time) && self.may_stall {
                    self.may_stall = false;
                    outcome = bracket.on_lattice(self, &unit, &least, &most);
                }
                outcome?;
            }
            (Quantity::Ratio | Quantity::Competitive, _) | (_, Measure::Avg | Measure::Dsum(_)) => {
                let mut outcome = self.among_fractions(bracket, &least, &most);
                if outcome.is_err() && self.may_stall {
                    self.salvage(bracket, &least, most.clone());
                }
                if outcome == Err(Stop::Time) && self.may_stall {
                    // Only a share of the time has run out. The test that stalled gets the rest.
                    self.may_stall = false;
                    outcome = self.among_fractions(bracket, &least, &most);
                }
                outcome?;
            }
        }
        Ok(Outcome::Settled)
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
            (Quantity::Value | Quantity::Regret, None) => path * Number::from(4),
            (Quantity::Value | Quantity::Regret, Some(discount)) => {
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
        if *least != whole && whole == Number::from(least.ceil()) && self.passes(least)? {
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
