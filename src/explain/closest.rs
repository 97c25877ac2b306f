//! For a realizable problem: the input that brings the synthesized Eve closest to the bound.

use crate::check::{self, Counterexample, Failure, Round};
use crate::model::number::{abs, with_decimal};
use crate::model::{Budget, Folded, Model, Number, Objective, Stop};
use crate::synth::Solution;

#[derive(Clone, Debug)]
pub struct Closest {
    pub rounds: Folded<Round>,
    pub reached: Number,
    /// How far `reached` is above what the objective asks on this input.
    pub spare: Number,
    /// False if longer inputs come closer still.
    pub is_closest: bool,
}

impl Closest {
    pub fn describe(&self, model: &Model) -> String {
        let [input, output] = check::sides(&self.rounds).map(|side| check::spelled(&side));
        let (reached, spare) = (with_decimal(&self.reached), with_decimal(&self.spare));
        let play = match model.has_words() {
            true => format!("on the input `{input}`. Eve answers `{output}` and"),
            false => {
                format!("in the play `{}`. Eve", check::spelled(&check::moves(&self.rounds, model)))
            }
        };
        let caveat = if self.is_closest { "" } else { " Longer plays come closer still." };
        format!(
            "Adam comes closest to the bound {play} reaches {reached}, with {spare} to spare.{caveat}"
        )
    }
}

/// The least spare may be a limit of ever longer plays, so the search must stop somewhere.
const MOST_CHECKS: usize = 64;
const LONGEST_WORTH_TELLING: u8 = 40;

/// Checks Eve's strategy against tighter and tighter bounds.
pub fn find(solution: &mut Solution, budget: &Budget) -> Result<Option<Closest>, Stop> {
    let problem = solution.referee.problem.clone();
    let objective = &problem.goal.objective;
    let Some(strategy) = solution.strategy(budget)?.filter(|_| *objective != Objective::Boolean)
    else {
        return Ok(None);
    };
    // A play with less than this to spare.
    let under = |spare: &Number| -> Result<Option<Closest>, Stop> {
        let found =
            check::check(&problem.with_objective(tightened(objective, spare)), &strategy, budget)?;
        let Some(Counterexample {
            rounds, failure: Failure::Value { reached, needed, .. }, ..
        }) = found
        else {
            return Ok(None);
        };
        Ok(Some(Closest { rounds, spare: &reached - needed + spare, reached, is_closest: true }))
    };
    let arena = &problem.model.arena;
    let heaviest = arena.weights().iter().map(abs).max().unwrap_or_default();
    let rule = &solution.referee.rule;
    let steps = Number::from(2 * arena.vertex_count() * strategy.states.len());
    let plenty = heaviest * steps * (&rule.rival_factor + Number::ONE)
        + abs(&rule.start)
        + abs(&rule.drift)
        + Number::ONE;
    let Some(mut closest) = under(&plenty)? else { return Ok(None) };
    let mut low = Number::ZERO;
    for _ in 0..MOST_CHECKS {
        let Some(closer) = under(&closest.spare)? else { return Ok(Some(closest)) };
        if problem.goal.measure != crate::model::Measure::Sum
            && closer.rounds.len() > LONGEST_WORTH_TELLING.into()
        {
            break;
        }
        let middle = (&low + &closer.spare) / Number::from(2);
        let halved =
            if problem.goal.measure == crate::model::Measure::Sum { under(&middle)? } else { None };
        closest = halved.unwrap_or_else(|| {
            low = middle;
            closer
        });
    }
    Ok(Some(Closest { is_closest: false, ..closest }))
}

/// The objective that asks for `spare` more than the bound of `objective`.
fn tightened(objective: &Objective, spare: &Number) -> Objective {
    match objective.clone() {
        Objective::Value { bound, .. } => Objective::Value { bound: bound + spare, strict: false },
        Objective::Regret { bound, .. } => {
            Objective::Regret { bound: bound - spare, strict: false }
        }
        Objective::Ratio { factor, allowance } => {
            Objective::Ratio { factor, allowance: allowance - spare }
        }
        Objective::Best | Objective::Boolean => Objective::Regret { bound: -spare, strict: false },
    }
}
