//! The test behind every search that solves for one bound after another: is this room enough for Eve?
//! It also tells where such a search can start.

use super::ratio;
use crate::model::number::common_denominator;
use crate::model::{
    Budget, Extended, Goal, Measure, Model, Number, Objective, Player, Problem, Quantity, Stop,
};
use crate::referee::Position;
use crate::solve::average;
use crate::solve::bound::Test;
use crate::solve::knowledge::credit_lower_bound;
use crate::synth::engine::Method;
use crate::synth::limits::{OPEN_ENDED_TIME, STALLING_SHARE};
use crate::synth::solution::Solution;

/// Whether Eve wins from `position` with some room.
///
/// A candidate c stands for the room `origin + c * position.clock.factor`. Under a discount that
/// counts in the weights of the present step, so c stays a short fraction however long the play is.
pub struct RoomTest<'a> {
    /// A solution for any objective. Its domain is shared.
    pub base: &'a Solution,
    pub quantity: Quantity,
    pub position: Position,
    pub origin: Number,
    pub budget: Budget,
    /// Whether a single test might never end, so that each gets only a share of the time.
    pub may_stall: bool,
    /// A candidate with which Eve was seen to keep the strict bound too.
    pub kept_strictly: Option<Number>,
}

impl<'a> RoomTest<'a> {
    pub fn new(
        base: &'a Solution,
        quantity: Quantity,
        position: Position,
        budget: &Budget,
    ) -> Self {
        let (origin, budget) = (Number::ZERO, budget.clone());
        Self { base, quantity, position, origin, budget, may_stall: false, kept_strictly: None }
    }

    pub fn problem(&self) -> &'a Problem {
        &self.base.referee.problem
    }

    pub fn room(&self, candidate: &Number) -> Number {
        &self.origin + candidate * &self.position.clock.factor
    }

    pub fn objective(&self, candidate: &Number) -> Objective {
        self.problem().objective_with_room(self.quantity, &self.room(candidate))
    }

    /// The problem with the room that `candidate` stands for.
    pub fn at(&self, candidate: &Number) -> Problem {
        self.problem().with_objective(self.objective(candidate))
    }

    fn budget_of_one_test(&self) -> Budget {
        if self.may_stall {
            self.budget.share(STALLING_SHARE, OPEN_ENDED_TIME)
        } else {
            self.budget.clone()
        }
    }

    /// The solution for `objective`, if Eve wins the position in it.
    fn won(&self, objective: Objective, budget: &Budget) -> Result<Option<Solution>, Stop> {
        budget.check()?;
        let mut solution = self.base.variant(self.problem().with_objective(objective));
        let winner = solution.decide(&self.position, budget)?.winner();
        Ok((winner == Player::Eve).then_some(solution))
    }

    fn is_least_ratio(&self, ratio: &Number, budget: &Budget) -> Result<bool, Stop> {
        let (problem, position) = (self.problem(), &self.position);
        if *position == self.base.referee.start() {
            return Ok(ratio.is_zero() || !ratio::can_be_beaten(&self.at(ratio), budget)?);
        }
        // Slacks are multiples of a unit. If Eve loses with one unit less, Adam forces a slack of 0,
        // and any smaller ratio makes that negative, provided that its denominator is not 0.
        let has_denominator = if problem.goal.objective.speaks_of_costs() {
            position.other_runs().iter().all(|run| !run.total.is_zero())
        } else {
            position.run().is_some_and(|run| !run.total.is_zero())
        };
        let constant = problem.goal.objective.additive_part();
        let scale = common_denominator(problem.model.arena.weights().iter().chain([&constant]));
        let unit = Number::ONE / (scale * ratio.denominator());
        Ok(has_denominator && self.won(problem.ratio(ratio, &(constant - unit)), budget)?.is_none())
    }

    /// Room below which Eve surely loses: infinite if none is enough, and minus infinity if any is.
    /// It is what she would need if she saw the rival or the vertices. The position must be the start,
    /// and Eve must be able to stay accepted.
    pub fn least_room(&mut self) -> Result<Extended, Stop> {
        let (Problem { model, goal }, budget) = (self.problem(), &self.budget);
        if model.is_vacuous() {
            return Ok(Extended::MinusInfinity);
        }
        let mut solution = self.base.variant(self.at(&Number::ZERO)).by(Method::Beliefs);
        let least = match (self.quantity, &goal.measure) {
            (Quantity::Ratio | Quantity::Competitive, _) => {
                let budget = budget.share(STALLING_SHARE, OPEN_ENDED_TIME);
                match ratio::survives_free_inputs(&self.at(&Number::ONE), &budget) {
                    Ok(false) => Extended::PlusInfinity,
                    // No ratio is negative, whether or not that search ended.
                    Ok(true) | Err(_) => Extended::Finite(Number::ZERO),
                }
            }
            (Quantity::Rate, _) => Extended::MinusInfinity,
            (Quantity::Regret, Measure::Avg) => Extended::Finite(Number::ZERO),
            (Quantity::Value, Measure::Avg) => {
                -average::values(&model.arena, &[model.initial], budget)?.remove(0)
            }
            (Quantity::Value | Quantity::Regret, measure) => {
                let engine = solution.engine(budget)?;
                let pair = engine.pairs().map(|index| index.vertex(model.initial, model.initial));
                let start = pair.unwrap_or(model.initial);
                match measure.discount() {
                    None => credit_lower_bound(engine.game(), start, budget)?,
                    Some(_) => engine.game().least_slack(start),
                }
            }
        };
        if least != Extended::MinusInfinity || avoids_critical(self.base, &self.position, budget)? {
            return Ok(least);
        }
        // Eve avoids the critical vertices only if she sees everything. As it is, Adam reaches one
        // in bounded time, so some threshold is too high.
        self.failing_below_zero().map(Extended::Finite)
    }
}

impl Test for RoomTest<'_> {
    fn passes(&mut self, candidate: &Number) -> Result<bool, Stop> {
        Ok(self.problem().allows_room(&self.room(candidate))
            && self.won(self.objective(candidate), &self.budget_of_one_test())?.is_some())
    }

    fn is_least(&mut self, candidate: &Number) -> Result<bool, Stop> {
        let (objective, budget) = (self.objective(candidate), self.budget_of_one_test());
        if objective.is_ratio() {
            return self.is_least_ratio(candidate, &budget);
        }
        let Some(solution) = self.won(objective.with_strictness(true), &budget)? else {
            return Ok(true);
        };
        self.kept_strictly = Some(candidate.clone());
        solution.is_at_limit(&self.position, &budget)
    }
}

/// Whether Eve can keep a contract with rivals off its critical states. She then keeps every bound.
/// Otherwise her own run is a rival that counts, so no regret or ratio below 0 is kept.
pub fn contract_goes_unjudged(
    base: &Solution,
    position: &Position,
    budget: &Budget,
) -> Result<bool, Stop> {
    let applies = base.referee.model().kind.is_contract() && base.referee.has_rivals();
    Ok(applies && avoids_critical(base, position, budget)?)
}

/// Whether Eve can keep a hidden game or a contract off its critical vertices, so that any room is enough.
/// Without weights and with every total negative, that is her only way to win.
pub fn avoids_critical(
    base: &Solution,
    position: &Position,
    budget: &Budget,
) -> Result<bool, Stop> {
    let model = base.referee.model();
    let arena = model.arena.clone().with_weights(|_| Number::ZERO);
    let objective = Objective::Value { bound: Number::ZERO, strict: false };
    let mut avoidance = base.variant(Problem {
        model: Model { arena, ..Model::clone(model) }.into(),
        goal: Goal { measure: Measure::Sum, objective },
    });
    let highest = position.other_runs().iter().map(|run| &run.total).max();
    let debt = highest.cloned().unwrap_or_default().reduced() + Number::ONE;
    Ok(avoidance.decide(&position.clone().with_lead(&-debt), budget)?.winner() == Player::Eve)
}
