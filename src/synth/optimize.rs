//! The tightest bound that Eve can keep.
//!
//! Thresholds with perfect information are read off the solved game. Everything else is a search
//! over an *allowance*, which is easier the larger it is: the regret, the ratio, or minus the value.

use std::sync::Arc;
use std::time::Duration;

use super::bounds::{Bracket, Test};
use super::engine::Engine;
use super::{Solution, ratio, values};
use crate::model::number::common_denominator;
use crate::model::{Budget, Extended, Goal, Measure, Model, Number, Objective, Problem, Stop};
use crate::solve::average;
use crate::solve::knowledge::least_credit;

/// What to optimize.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Quantity {
    Value,
    Regret,
    Ratio,
}

impl Quantity {
    /// The quantity that `objective` bounds.
    pub fn of(objective: &Objective) -> Option<Self> {
        match objective {
            Objective::Boolean => None,
            Objective::Value { .. } => Some(Self::Value),
            Objective::Best | Objective::Regret { .. } => Some(Self::Regret),
            Objective::Ratio { .. } => Some(Self::Ratio),
        }
    }

    /// The objective with this allowance. A ratio keeps the additive part of `stated`.
    pub fn objective(self, allowance: &Number, stated: &Objective) -> Objective {
        match (self, stated) {
            (Self::Value, _) => Objective::Value { bound: -allowance, strict: false },
            (Self::Regret, _) => Objective::Regret { bound: allowance.clone(), strict: false },
            (Self::Ratio, Objective::Ratio { allowance: extra, .. }) => {
                Objective::Ratio { factor: allowance.clone(), allowance: extra.clone() }
            }
            (Self::Ratio, _) => {
                Objective::Ratio { factor: allowance.clone(), allowance: Number::ZERO }
            }
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Optimum {
    /// The tightest objective proved realizable.
    pub kept: Option<Objective>,
    /// If the search stopped: the loosest objective proved unrealizable.
    pub lost: Option<Objective>,
    /// Whether Eve keeps every bound, because she need never face a critical moment.
    pub is_unbounded: bool,
    /// Why the answer is not exact. If it is exact and nothing is kept, no bound works.
    pub stop: Option<Stop>,
}

impl Optimum {
    pub fn describe(&self) -> String {
        match (&self.kept, &self.lost, self.stop) {
            _ if self.is_unbounded => "Eve keeps every bound".to_owned(),
            (Some(kept), _, None) => format!("{kept} is the tightest bound"),
            (None, _, None) => "Eve keeps no bound at all".to_owned(),
            (Some(kept), Some(lost), _) => format!("{kept} is realizable, and {lost} is not"),
            (Some(kept), None, _) => format!("{kept} is realizable"),
            (None, Some(lost), _) => {
                format!("{lost} is not realizable, and no bound is known that is")
            }
            (None, None, _) => "no bound is known".to_owned(),
        }
    }
}

/// How long a search that may never end goes on if the user set no deadline.
const OPEN_ENDED: Duration = Duration::from_secs(10);
const CUTS_AFTER_STALL: usize = 24;

/// `quantity` must suit the model, as [`Problem::new`] tells.
pub fn optimize(problem: &Problem, quantity: Quantity, budget: &Budget) -> Optimum {
    let mut probe =
        Probe { problem, quantity, budget: budget.clone(), may_stall: false, strictly: None };
    let mut bracket = Bracket::default();
    let outcome = probe.search(&mut bracket);
    let objective = |allowance: &Number| probe.at(allowance).goal.objective;
    let kept = bracket
        .passed
        .as_ref()
        .map(|passed| objective(passed).with_strictness(probe.strictly.as_ref() == Some(passed)));
    match outcome {
        Ok(Reach::Unbounded) => Optimum { is_unbounded: true, ..Optimum::default() },
        Ok(Reach::Settled) => Optimum { kept, ..Optimum::default() },
        Err(stop) => Optimum {
            kept,
            lost: bracket.failed.as_ref().map(objective),
            is_unbounded: false,
            stop: Some(stop),
        },
    }
}

enum Reach {
    Settled,
    Unbounded,
}

struct Probe<'a> {
    problem: &'a Problem,
    quantity: Quantity,
    budget: Budget,
    /// Whether a single test might never end, so that each gets only a share of the time.
    may_stall: bool,
    /// An allowance that Eve was seen to keep strictly.
    strictly: Option<Number>,
}

impl Probe<'_> {
    fn at(&self, allowance: &Number) -> Problem {
        self.problem
            .with_objective(self.quantity.objective(allowance, &self.problem.goal.objective))
    }

    fn test_budget(&self) -> Budget {
        if self.may_stall { self.budget.share(6, OPEN_ENDED) } else { self.budget.clone() }
    }

    fn search(&mut self, bracket: &mut Bracket) -> Result<Reach, Stop> {
        let Problem { model, goal: Goal { measure, .. } } = self.problem;
        let low = match self.lower_bound()? {
            Extended::PlusInfinity => return Ok(Reach::Settled),
            Extended::MinusInfinity => return Ok(Reach::Unbounded),
            Extended::Finite(low) => low,
        };
        if self.quantity == Quantity::Value && model.observations().is_none() {
            bracket.passed = Some(low.clone());
            // Only a discounted or average value can be a limit that Adam never reaches.
            return if *measure == Measure::Sum {
                Ok(Reach::Settled)
            } else {
                self.is_least(&low).map(|_| Reach::Settled)
            };
        }
        self.may_stall = Solution::open_question(&self.at(&Number::ONE)).is_some();
        let is_sum = *measure == Measure::Sum;
        let lattice =
            Number::from_parts(1.into(), common_denominator(model.arena.weights().iter()));
        let heaviest = model.arena.heaviest();
        // Under `sum` no allowance may be enough even if the lower bound is finite, so give up somewhere.
        let reach = Number::from(model.arena.vertex_count()).sqr() * (heaviest + Number::ONE);
        let most = match (self.quantity, measure) {
            (Quantity::Ratio, _) => reach / &lattice,
            (_, Measure::Dsum(discount)) => reach * Number::from(4) / (Number::ONE - discount),
            _ => reach * Number::from(4),
        };
        if !self.budget.has_deadline() {
            let time = if self.may_stall { OPEN_ENDED } else { 3 * OPEN_ENDED };
            self.budget = self.budget.share(1, time);
        }
        if is_sum && self.quantity != Quantity::Ratio {
            return bracket.on_lattice(self, &lattice, &low, &most).map(|_| Reach::Settled);
        }
        let outcome = bracket.on_lattice(self, &Number::ONE, &low, &most).and_then(|whole| {
            // The lower bound is often the answer, and may be a long fraction.
            if low != whole && whole == Number::from(low.ceil()) && self.passes(&low)? {
                bracket.passed = Some(low.clone());
            }
            if bracket.passed.as_ref() == Some(&low) {
                // Nothing below it passes. This only asks whether it is also kept strictly.
                return self.is_least(&low).map(drop).or(Ok(()));
            }
            bracket.among_fractions(self, &whole)
        });
        if outcome.is_err() && self.may_stall {
            if bracket.passed.is_none() && self.passes(&most) == Ok(true) {
                bracket.passed = Some(most);
            }
            bracket.failed.get_or_insert(Number::from(low.ceil() - 1));
            bracket.tighten(self, CUTS_AFTER_STALL);
        }
        outcome.map(|()| Reach::Settled)
    }

    /// An allowance below which Eve surely loses. For a threshold that she plays with perfect
    /// information it is the answer.
    fn lower_bound(&self) -> Result<Extended, Stop> {
        let (Problem { model, goal }, budget) = (self.problem, &self.budget);
        if self.quantity == Quantity::Value && model.observations().is_none() {
            return Ok(-values(self.problem, &[model.initial], budget)?.remove(0));
        }
        if model.is_vacuous() {
            return Ok(Extended::MinusInfinity);
        }
        let mut solution = Solution::of(&self.at(&Number::ZERO), budget)?;
        if solution.is_doomed(&solution.referee.start()) {
            return Ok(Extended::PlusInfinity);
        }
        let low = match (self.quantity, &goal.measure) {
            (Quantity::Ratio, _)
                if !ratio::survives_free_inputs(
                    &self.at(&Number::ONE),
                    &budget.share(4, OPEN_ENDED),
                )
                .unwrap_or(true) =>
            {
                Extended::PlusInfinity
            }
            (Quantity::Ratio, _) | (Quantity::Regret, Measure::Avg) => {
                Extended::Finite(Number::ZERO)
            }
            (Quantity::Value, Measure::Avg) => {
                -average::values(&model.arena, &[model.initial], budget)?.remove(0)
            }
            (_, measure) => {
                let engine = solution.engine(budget)?;
                let start = match &*engine {
                    Engine::Pairs(index, _) => index.vertex(model.initial, model.initial),
                    _ => model.initial,
                };
                match measure {
                    Measure::Sum => least_credit(engine.floor(), start, budget)?,
                    _ => engine.floor().least_slack(start),
                }
            }
        };
        if low == Extended::MinusInfinity { self.blind_lower_bound() } else { Ok(low) }
    }

    /// For a game in which Eve would avoid the critical vertices if she saw everything. If she
    /// cannot do so blindly, Adam reaches one in bounded time, so some threshold is too high.
    fn blind_lower_bound(&self) -> Result<Extended, Stop> {
        let model = &self.problem.model;
        let zeroed = Model {
            arena: model.arena.clone().with_weights(|_| Number::ZERO),
            ..Model::clone(model)
        };
        let goal = Goal {
            measure: Measure::Sum,
            objective: Objective::Value { bound: Number::ONE, strict: false },
        };
        if Solution::won(&Problem { model: Arc::new(zeroed), goal }, &self.budget)?.is_some() {
            return Ok(Extended::MinusInfinity);
        }
        let mut allowance = -Number::ONE;
        while Solution::won(&self.at(&allowance), &self.budget)?.is_some() {
            allowance *= Number::from(2);
        }
        Ok(Extended::Finite(allowance))
    }
}

impl Test for Probe<'_> {
    fn passes(&mut self, allowance: &Number) -> Result<bool, Stop> {
        let budget = self.test_budget();
        Ok(Solution::won(&self.at(allowance), &budget)?.is_some())
    }

    fn is_least(&mut self, allowance: &Number) -> Result<bool, Stop> {
        let budget = self.test_budget();
        if self.quantity == Quantity::Ratio {
            return Ok(allowance.is_zero() || !ratio::can_be_beaten(&self.at(allowance), &budget)?);
        }
        let strict =
            self.problem.with_objective(self.at(allowance).goal.objective.with_strictness(true));
        let Some(solution) = Solution::won(&strict, &budget)? else { return Ok(true) };
        self.strictly = Some(allowance.clone());
        solution.is_at_limit(&budget)
    }
}
