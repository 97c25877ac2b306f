//! The test behind every search that solves for one bound after another: is this room enough for Eve?

use super::ratio;
use crate::model::number::common_denominator;
use crate::model::{
    Budget, Goal, Measure, Model, Number, Objective, Player, Problem, Quantity, Stop,
};
use crate::referee::Position;
use crate::solve::bound::Test;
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
        let winner = solution.judge(&self.position, budget)?.winner();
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

/// Whether Eve can keep a hidden game off its critical vertices, so that any room is enough.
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
    Ok(avoidance.judge(&position.clone().with_lead(&-debt), budget)?.winner() == Player::Eve)
}
