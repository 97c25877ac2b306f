//! Where the search for the tightest bound starts: room below which Eve surely loses.

use super::ratio;
use super::room_test::{RoomTest, avoids_critical};
use crate::model::{Extended, Measure, Number, Problem, Quantity, Stop};
use crate::solve::average;
use crate::solve::bound::Test;
use crate::solve::knowledge::credit_lower_bound;
use crate::synth::engine::Method;
use crate::synth::limits::{OPEN_ENDED_TIME, STALLING_SHARE};

impl RoomTest<'_> {
    /// Room below which Eve surely loses: infinite if none is enough, and minus infinity if any is.
    /// It is what she would need if she saw the rival or the vertices. The position must be the start.
    pub fn least_room(&mut self) -> Result<Extended, Stop> {
        let (Problem { model, goal }, budget) = (self.problem(), &self.budget);
        if model.is_vacuous() {
            return Ok(Extended::MinusInfinity);
        }
        let mut solution = self.base.variant(self.at(&Number::ZERO)).by(Method::Beliefs);
        if solution.is_doomed(&solution.referee.start()) {
            return Ok(Extended::PlusInfinity);
        }
        let least = match (self.quantity, &goal.measure) {
            (Quantity::Ratio | Quantity::Competitive, _) => self.least_ratio(),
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

    fn least_ratio(&self) -> Extended {
        let budget = self.budget.share(STALLING_SHARE, OPEN_ENDED_TIME);
        match ratio::survives_free_inputs(&self.at(&Number::ONE), &budget) {
            Ok(false) => Extended::PlusInfinity,
            // No ratio is negative, whether or not that search ended.
            Ok(true) | Err(_) => Extended::Finite(Number::ZERO),
        }
    }
}
