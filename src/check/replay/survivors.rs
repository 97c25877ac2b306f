//! Whether one input beats every Eve, even one who knows it in advance.
//!
//! The *survivors* are the runs that have failed on no prefix so far. On a prefix in the domain,
//! those that are rejected or worth too little fail, and so does every output word that has no run.
//! If a survivor is left after the last such prefix, it fails nowhere, however it goes on.
//!
//! In a contract a run fails where it has no rule, breaks a guarantee, or is critical and worth too
//! little. A survivor that does not allow the next input escapes: Adam cannot say it against her.

use dashu_int::UBig;

use super::arithmetic::Arithmetic;
use super::best::best_total;
use super::demand::Demand;
use super::runs::{Reader, Runs};
use crate::check::limits::{MOST_UNFOLDED_ROUNDS, UNFOLDING_WORK};
use crate::model::{Budget, Folded, Problem, Stake, Stop};

/// Whether every output word fails on some prefix of `input`. False for a game, which has no inputs.
/// In a contract: whether every run keeps the assumptions until it fails, and fails. Under `boolean`
/// and `rate`, which no finite play violates, that says that the input is fatal.
pub fn beats_every_eve(
    problem: &Problem,
    input: &Folded<String>,
    budget: &Budget,
) -> Result<bool, Stop> {
    let Problem { model, goal } = problem;
    if !model.has_words() {
        return Ok(false);
    }
    let arithmetic = Arithmetic::new(model, &goal.measure);
    let demand = Demand::of(&goal.objective);
    if model.kind.is_contract() {
        return beats_every_run(problem, &arithmetic, input, budget);
    }
    // If even the best run fails on the whole input, all do. That run is its own best rival, and is
    // found without writing out the repetitions in the input.
    match best_total(model, &arithmetic, input, budget) {
        Ok(Some(best)) if !demand.is_met(&arithmetic, &best.total, &best.total, &best.span) => {
            return Ok(true);
        }
        Ok(_) | Err(Stop::Size) => {}
        Err(stop) => return Err(stop),
    }
    let mut reader = Reader::new(model, &arithmetic);
    let budget = &budget.with_work(UNFOLDING_WORK, Stop::Size);
    let (mut rivals, mut survivors) = (Runs::at(model.initial), Runs::at(model.initial));
    let mut letters = input.items().take(MOST_UNFOLDED_ROUNDS);
    while !rivals.runs.is_empty() {
        if let Some(best) = rivals.best_accepted(model) {
            survivors.runs.retain(|run| {
                model.arena.is_critical(run.at)
                    && demand.is_met(&arithmetic, &run.total, &best.total, &rivals.span)
            });
            if survivors.runs.is_empty() {
                return Ok(true);
            }
        }
        let Some(letter) = letters.next() else { return survives_whole(input) };
        reader.read(&mut rivals, letter, budget)?;
        reader.read(&mut survivors, letter, budget)?;
    }
    // No extension of this prefix is in the domain.
    Ok(false)
}

/// [`beats_every_eve`] for a contract. Of the survivors in one state the best fails last, so it is
/// enough to follow that one.
fn beats_every_run(
    Problem { model, goal }: &Problem,
    arithmetic: &Arithmetic,
    input: &Folded<String>,
    budget: &Budget,
) -> Result<bool, Stop> {
    let (arena, demand) = (&model.arena, Demand::of(&goal.objective));
    let mut reader = Reader::new(model, arithmetic);
    let budget = &budget.with_work(UNFOLDING_WORK, Stop::Size);
    let mut survivors = Runs::at(model.initial);
    let mut rivals = goal.objective.has_rivals().then(|| survivors.clone());
    let mut letters = input.items().take(MOST_UNFOLDED_ROUNDS);
    loop {
        let best = rivals.as_ref().and_then(|rivals| rivals.best_accepted(model));
        survivors.runs.retain(|run| match arena.vertex(run.at).stake {
            Stake::Plain => true,
            Stake::Critical => {
                demand.is_met(arithmetic, &run.total, &best.unwrap_or(run).total, &survivors.span)
            }
            Stake::Fatal => false,
        });
        if survivors.runs.is_empty() {
            return Ok(true);
        }
        let Some(letter) = letters.next() else { return survives_whole(input) };
        if !reader.is_allowed_in_all(&survivors, letter) {
            return Ok(false);
        }
        for runs in rivals.iter_mut().chain([&mut survivors]) {
            reader.read(runs, letter, budget)?;
        }
    }
}

/// The answer if a survivor is left after as much of `input` as is read.
fn survives_whole(input: &Folded<String>) -> Result<bool, Stop> {
    if input.len() <= UBig::from(MOST_UNFOLDED_ROUNDS) { Ok(false) } else { Err(Stop::Size) }
}
