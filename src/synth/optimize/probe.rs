//! The search for the least room that is enough for Eve, by solving for one bound after another.

use super::bracket::{Bracket, Test};
use super::least_room::Scale;
use super::{Optimum, ratio, thresholds};
use crate::model::number::common_denominator;
use crate::model::{Budget, Extended, Measure, Number, Problem, Quantity, Stop};
use crate::synth::limits::{CUTS_AFTER_STALL, OPEN_ENDED_TIME, SEARCH_TIME, STALLING_SHARE};
use crate::synth::{Solution, open_question};

/// The tightest bound on `quantity` for the model of `base`.
pub fn by_probing(base: &Solution, quantity: Quantity, budget: &Budget) -> Optimum {
    let scale = Scale { base, quantity };
    let mut probe = Probe { scale, budget: budget.clone(), may_stall: false, kept_strictly: None };
    let mut bracket = Bracket::default();
    let outcome = probe.search(&mut bracket);
    let kept = bracket.passed.as_ref().map(|room| {
        probe.scale.objective(room).with_strictness(probe.kept_strictly.as_ref() == Some(room))
    });
    match (outcome, kept) {
        (Ok(Reach::Unbounded), _) => Optimum::Unbounded,
        (Ok(Reach::Settled), Some(kept)) => Optimum::Exact(kept),
        (Ok(Reach::Settled), None) => Optimum::NoBound,
        (Err(stop), kept) => {
            let lost = bracket.failed.map(|room| probe.scale.objective(&room));
            // Without a deadline, the only clock is the search's own.
            let is_own_clock = stop == Stop::Time && !budget.has_deadline();
            Optimum::Open { kept, lost, stop: if is_own_clock { Stop::Effort } else { stop } }
        }
    }
}

/// How a search that did not stop has ended.
enum Reach {
    /// The bracket holds the least room that is enough, if any is.
    Settled,
    Unbounded,
}

struct Probe<'a> {
    scale: Scale<'a>,
    budget: Budget,
    /// Whether a single test might never end, so that each gets only a share of the time.
    may_stall: bool,
    /// Room with which Eve was seen to keep the strict bound too.
    kept_strictly: Option<Number>,
}

impl Probe<'_> {
    fn test_budget(&self) -> Budget {
        if self.may_stall {
            self.budget.share(STALLING_SHARE, OPEN_ENDED_TIME)
        } else {
            self.budget.clone()
        }
    }

    fn search(&mut self, bracket: &mut Bracket) -> Result<Reach, Stop> {
        let Problem { model, goal } = self.scale.problem().clone();
        let quantity = self.scale.quantity;
        let is_read_off = quantity == Quantity::Value && model.observations().is_none();
        let least = if is_read_off {
            -thresholds::highest(self.scale.base, &[model.initial], &self.budget)?.remove(0)
        } else {
            self.scale.least_room(&self.budget)?
        };
        let least = match least {
            Extended::PlusInfinity => return Ok(Reach::Settled),
            Extended::MinusInfinity => return Ok(Reach::Unbounded),
            Extended::Finite(least) => least,
        };
        if is_read_off {
            bracket.passed = Some(least.clone());
            // Only a discounted or average value can be a limit that Adam never reaches.
            if goal.measure != Measure::Sum {
                self.is_least(&least)?;
            }
            return Ok(Reach::Settled);
        }
        self.may_stall = open_question(&self.scale.at(&Number::ONE)).is_some();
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
        Ok(Reach::Settled)
    }

    /// Where the search gives up with [`Stop::Range`], since no room may be enough even if the
    /// least is finite. Nothing is concluded from it: it only has to be generous, and is a few
    /// times the weight of a simple path through all pairs of states.
    fn most_room(&self, unit: &Number) -> Number {
        let Problem { model, goal } = self.scale.problem();
        let pairs = Number::from(model.arena.vertex_count()).sqr();
        let path = pairs * (model.arena.heaviest() + Number::ONE);
        match (self.scale.quantity, goal.measure.discount()) {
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

impl Test for Probe<'_> {
    fn passes(&mut self, room: &Number) -> Result<bool, Stop> {
        self.scale.is_enough(room, &self.test_budget())
    }

    fn is_least(&mut self, room: &Number) -> Result<bool, Stop> {
        let budget = self.test_budget();
        match self.scale.quantity {
            Quantity::Ratio | Quantity::Competitive => {
                Ok(room.is_zero() || !ratio::can_be_beaten(&self.scale.at(room), &budget)?)
            }
            Quantity::Value | Quantity::Regret => {
                budget.check()?;
                let strict = self.scale.objective(room).with_strictness(true);
                let mut solution =
                    self.scale.base.variant(self.scale.problem().with_objective(strict));
                if !solution.is_realizable(&budget)? {
                    return Ok(true);
                }
                self.kept_strictly = Some(room.clone());
                solution.is_at_limit(&solution.referee.start(), &budget)
            }
        }
    }
}
