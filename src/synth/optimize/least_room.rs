//! Where the search for the tightest bound starts: room below which Eve surely loses.

use super::ratio;
use crate::model::{
    Budget, Extended, Goal, Measure, Model, Number, Objective, Problem, Quantity, Stop,
};
use crate::solve::average;
use crate::solve::knowledge::credit_lower_bound;
use crate::synth::Solution;
use crate::synth::limits::{FREE_INPUTS_SHARE, OPEN_ENDED_TIME};
use crate::synth::method::Method;

/// The problems that differ only in how much room they leave Eve.
pub struct Scale<'a> {
    /// A solution for any objective, whose domain they share.
    pub base: &'a Solution,
    pub quantity: Quantity,
}

impl Scale<'_> {
    pub fn problem(&self) -> &Problem {
        &self.base.referee.problem
    }

    pub fn objective(&self, room: &Number) -> Objective {
        self.quantity.objective(room, &self.problem().goal.objective)
    }

    /// The problem with this much room.
    pub fn at(&self, room: &Number) -> Problem {
        self.problem().with_objective(self.objective(room))
    }

    /// Whether Eve wins with this much room.
    pub fn is_enough(&self, room: &Number, budget: &Budget) -> Result<bool, Stop> {
        budget.check()?;
        self.base.variant(self.at(room)).is_realizable(budget)
    }

    /// Room below which Eve surely loses: infinite if none is enough, and minus infinity if any is.
    /// It is what she would need if she saw the rival or the vertices.
    pub fn least_room(&self, budget: &Budget) -> Result<Extended, Stop> {
        let Problem { model, goal } = self.problem();
        if model.is_vacuous() {
            return Ok(Extended::MinusInfinity);
        }
        let mut solution = self.base.variant(self.at(&Number::ZERO)).by(Method::Beliefs);
        if solution.is_doomed(&solution.referee.start()) {
            return Ok(Extended::PlusInfinity);
        }
        let least = match (self.quantity, &goal.measure) {
            (Quantity::Ratio | Quantity::Competitive, _) => self.least_ratio(budget),
            (Quantity::Regret, Measure::Avg) => Extended::Finite(Number::ZERO),
            (Quantity::Value, Measure::Avg) => {
                -average::values(&model.arena, &[model.initial], budget)?.remove(0)
            }
            (Quantity::Value | Quantity::Regret, measure) => {
                let engine = solution.engine(budget)?;
                let pair = engine.pairs().map(|index| index.vertex(model.initial, model.initial));
                let start = pair.unwrap_or(model.initial);
                match measure.discount() {
                    None => credit_lower_bound(engine.floor(), start, budget)?,
                    Some(_) => engine.floor().least_slack(start),
                }
            }
        };
        if least == Extended::MinusInfinity { self.least_blind_room(budget) } else { Ok(least) }
    }

    fn least_ratio(&self, budget: &Budget) -> Extended {
        let budget = budget.share(FREE_INPUTS_SHARE, OPEN_ENDED_TIME);
        match ratio::survives_free_inputs(&self.at(&Number::ONE), &budget) {
            Ok(false) => Extended::PlusInfinity,
            // No ratio is negative, whether or not that search ended.
            Ok(true) | Err(_) => Extended::Finite(Number::ZERO),
        }
    }

    /// For a game in which Eve would avoid the critical vertices if she saw everything. If she
    /// cannot do so blindly, Adam reaches one in bounded time, so some threshold is too high.
    fn least_blind_room(&self, budget: &Budget) -> Result<Extended, Stop> {
        let model = &self.problem().model;
        let arena = model.arena.clone().with_weights(|_| Number::ZERO);
        let objective = Objective::Value { bound: Number::ONE, strict: false };
        let avoidance = Problem {
            model: Model { arena, ..Model::clone(model) }.into(),
            goal: Goal { measure: Measure::Sum, objective },
        };
        if self.base.variant(avoidance).is_realizable(budget)? {
            return Ok(Extended::MinusInfinity);
        }
        let mut room = -Number::ONE;
        while self.is_enough(&room, budget)? {
            room *= Number::from(2);
        }
        Ok(Extended::Finite(room))
    }
}
