//! The least room that is enough for Eve from a position, by solving for one bound after another.

use crate::model::number::common_denominator;
use crate::model::{
    Arena, Budget, Extended, Goal, Measure, Model, Number, Objective, Player, Problem, Quantity,
    Stop,
};
use crate::referee::Position;
use crate::synth::method::Method;
use crate::synth::optimize::bracket::{Bracket, Test};
use crate::synth::solution::Solution;

/// For a ratio, or under `avg` or `dsum`. Eve must be able to stay accepted from `position`, and
/// under `dsum` the game of `base` must be built.
pub fn least_room(base: &Solution, position: &Position, budget: &Budget) -> Result<Extended, Stop> {
    let Problem { model, goal } = &base.referee.problem;
    if model.observations().is_some() && avoids_critical(base, position, budget)? {
        return Ok(Extended::MinusInfinity);
    }
    let mut test = Room { base, position, budget, origin: Number::ZERO };
    let mut floor = None;
    if goal.measure.discount().is_some() {
        test.origin = base.referee.rule.start.clone();
        // She needs at least what she would need if she saw everything.
        floor = base.margin(position).finite().map(|margin| -margin);
    } else if goal.objective.has_rivals() {
        floor = Some(Number::ZERO);
    }
    let floor = match floor {
        Some(floor) => floor,
        None => failing_below_zero(&mut test)?,
    };
    if test.passes(&floor)? {
        return Ok(Extended::Finite(test.room(&floor)));
    }
    let mut bracket = Bracket { failed: Some(floor.clone()), passed: None };
    let most = &floor + generous(&model.arena);
    let whole = bracket.on_lattice(&mut test, &Number::ONE, &floor, &most)?;
    bracket.among_fractions(&mut test, &whole)?;
    Ok(Extended::Finite(test.room(&bracket.passed.expect("a search that ends has passed"))))
}

/// How far above its floor a search gives up. Nothing is concluded from that, so it only has to be
/// large: a few times the weight of a simple path through all pairs of vertices.
pub fn generous(arena: &Arena) -> Number {
    Number::from(4 * arena.vertex_count()).sqr() * (arena.heaviest() + Number::ONE)
}

/// A negative integer that fails. There is one if Adam can force a critical moment.
pub fn failing_below_zero(test: &mut dyn Test) -> Result<Number, Stop> {
    let mut candidate = -Number::ONE;
    while test.passes(&candidate)? {
        candidate *= Number::from(2);
    }
    Ok(candidate)
}

/// Whether Eve can keep a hidden game off its critical vertices. Without weights and with every
/// total negative, that is her only way to win.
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

/// Whether Eve wins with some room. Under a discount a candidate counts from `origin` in the weights
/// of the present step, so that it stays a short fraction however long the play is.
struct Room<'a> {
    base: &'a Solution,
    position: &'a Position,
    budget: &'a Budget,
    origin: Number,
}

impl Room<'_> {
    fn problem(&self) -> &Problem {
        &self.base.referee.problem
    }

    fn room(&self, candidate: &Number) -> Number {
        &self.origin + candidate * &self.position.clock.factor
    }

    fn objective(&self, candidate: &Number) -> Objective {
        let quantity = self.problem().goal.objective.quantity().unwrap_or(Quantity::Value);
        self.problem().objective_with_room(quantity, &self.room(candidate))
    }

    /// The solution for `objective`, if Eve wins the position in it.
    fn won(&self, objective: Objective) -> Result<Option<Solution>, Stop> {
        self.budget.check()?;
        let problem = self.problem().with_objective(objective);
        let mut solution = self.base.variant(problem).by(Method::Beliefs);
        let winner = solution.judge(self.position, self.budget)?.winner();
        Ok(if winner == Player::Eve { Some(solution) } else { None })
    }

    /// Slacks are multiples of a unit. If Eve loses with one unit less, Adam forces a slack of 0,
    /// and any smaller ratio makes that negative, provided that its denominator is not 0.
    fn is_least_ratio(&self, ratio: &Number) -> Result<bool, Stop> {
        let (problem, position) = (self.problem(), self.position);
        let has_denominator = if problem.goal.objective.speaks_of_costs() {
            position.other_runs().iter().all(|run| !run.total.is_zero())
        } else {
            position.run().is_some_and(|run| !run.total.is_zero())
        };
        if !has_denominator {
            return Ok(false);
        }
        let constant = problem.goal.objective.additive_part();
        let scale = common_denominator(problem.model.arena.weights().iter().chain([&constant]));
        let unit = Number::ONE / (scale * ratio.denominator());
        Ok(self.won(problem.ratio(ratio, &(constant - unit)))?.is_none())
    }
}

impl Test for Room<'_> {
    fn passes(&mut self, candidate: &Number) -> Result<bool, Stop> {
        if !self.problem().allows_room(&self.room(candidate)) {
            return Ok(false);
        }
        let objective = self.objective(candidate);
        Ok(self.won(objective)?.is_some())
    }

    fn is_least(&mut self, candidate: &Number) -> Result<bool, Stop> {
        if self.problem().goal.objective.is_ratio() {
            return self.is_least_ratio(candidate);
        }
        match self.won(self.objective(candidate).with_strictness(true))? {
            Some(solution) => solution.is_at_limit(self.position, self.budget),
            None => Ok(true),
        }
    }
}
