//! For a realizable problem: the input that brings the synthesized Eve closest to the bound.
//!
//! The empty word is left out, since Eve has no say in it.

use crate::check::{self, Counterexample, EmptyWord, Failure, Round};
use crate::model::number::{abs, with_decimal};
use crate::model::{Budget, Folded, Measure, Model, Number, Stop};
use crate::synth::Solution;

#[derive(Clone, Debug)]
pub struct Closest {
    pub rounds: Folded<Round>,
    pub reached: Number,
    /// The best value in hindsight, if the objective has rivals.
    pub best: Option<Number>,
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
            true => format!("on the input `{input}`. The synthesized Eve answers `{output}` and"),
            false => {
                format!(
                    "in the play `{}`. The synthesized Eve",
                    check::spelled(&check::moves(&self.rounds, model))
                )
            }
        };
        let hindsight = self
            .best
            .as_ref()
            .map(|best| format!(" where the best is {}", with_decimal(best)))
            .unwrap_or_default();
        let caveat = if self.is_closest { "" } else { " Longer plays come closer still." };
        format!(
            "Adam comes closest to the bound {play} reaches {reached}{hindsight}, with {spare} to spare.{caveat}"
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
    let Some(strategy) = solution.strategy(budget)?.filter(|_| objective.has_bound()) else {
        return Ok(None);
    };
    // A play with less than this to spare.
    let under = |spare: &Number| -> Result<Option<Closest>, Stop> {
        let found = check::check_from(
            &problem.with_objective(objective.tightened(spare)),
            &strategy,
            EmptyWord::Ignored,
            budget,
        )?;
        let Some(Counterexample {
            rounds, failure: Failure::Value { reached, needed, best }, ..
        }) = found
        else {
            return Ok(None);
        };
        Ok(Some(Closest {
            rounds,
            spare: &reached - needed + spare,
            reached,
            best,
            is_closest: true,
        }))
    };
    let arena = &problem.model.arena;
    let heaviest = arena.heaviest();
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
        if problem.goal.measure != Measure::Sum
            && closer.rounds.len() > LONGEST_WORTH_TELLING.into()
        {
            break;
        }
        let middle = (&low + &closer.spare) / Number::from(2);
        let halved = if problem.goal.measure == Measure::Sum { under(&middle)? } else { None };
        closest = halved.unwrap_or_else(|| {
            low = middle;
            closer
        });
    }
    Ok(Some(Closest { is_closest: false, ..closest }))
}
