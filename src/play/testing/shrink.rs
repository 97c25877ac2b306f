//! Makes a play that a program has lost shorter, and plays it again.

use super::explore::Coverage;
use super::program::{Mishap, Program};
use super::trial::{Judge, Trial};
use crate::model::{Budget, LabelId};

/// Shrinking starts the program at most this often, and plays at most this many rounds.
const MOST_STARTS: usize = 150;
const MOST_ROUNDS: usize = 200_000;

/// Plays `trial` again. `Ok` has the first round in which the program answers otherwise.
pub fn first_difference(
    trial: &Trial,
    judge: &mut Judge,
    program: &mut Program,
) -> Result<Option<usize>, Mishap> {
    program.reset();
    let mut again = judge.start();
    for input in trial.inputs() {
        judge.ask(&mut again, input, program);
        let (from, length) = (2 * (again.rounds() - 1), again.moves.len());
        if again.mishap == Some(Mishap::Flood) {
            return Err(Mishap::Flood);
        }
        if trial.moves.get(from..(from + 2).min(trial.moves.len())) != again.moves.get(from..length)
        {
            return Ok(Some(again.rounds()));
        }
    }
    if again.mishap.is_none() && program.has_more_to_say() { Err(Mishap::Flood) } else { Ok(None) }
}

/// A lost play that is no longer than `lost`: by the shortest way that is known to where the program
/// went wrong, and then without each stretch of inputs that it does not need.
pub fn shrunk(
    mut lost: Trial,
    coverage: &Coverage,
    judge: &mut Judge,
    program: &mut Program,
    budget: &Budget,
) -> Trial {
    let (mut starts, mut rounds) = (0, 0);
    let way = shortest_way(&lost, coverage, judge);
    let mut improve = |lost: &mut Trial, script: &[LabelId]| {
        if starts >= MOST_STARTS || rounds >= MOST_ROUNDS || budget.check().is_err() {
            return None;
        }
        let trial = follow(script, lost.rounds() - 1, judge, program);
        (starts, rounds) = (starts + 1, rounds + trial.rounds());
        let is_shorter = trial.is_lost && judge.is_over(&trial) && trial.rounds() < lost.rounds();
        if is_shorter {
            *lost = trial;
        }
        Some(is_shorter)
    };
    if lost.rounds() < 2 {
        return lost;
    }
    way.iter().for_each(|script| _ = improve(&mut lost, script));
    let mut stretch = script_of(&lost).len() / 2;
    while stretch > 0 {
        let mut start = 0;
        while start + stretch < script_of(&lost).len() {
            let mut script = script_of(&lost);
            script.drain(start..start + stretch);
            match improve(&mut lost, &script) {
                Some(true) => {}
                Some(false) => start += stretch,
                None => return lost,
            }
        }
        stretch /= 2;
    }
    lost
}

/// The inputs up to the one at which the program goes wrong. Adam's strategy has the others.
fn script_of(lost: &Trial) -> Vec<LabelId> {
    let mut inputs = lost.inputs();
    inputs.truncate(lost.blunder.map_or(inputs.len(), |blunder| blunder.round));
    inputs
}

fn shortest_way(lost: &Trial, coverage: &Coverage, judge: &Judge) -> Option<Vec<LabelId>> {
    let (script, referee) = (script_of(lost), &judge.referee);
    let before = lost.moves.iter().take(2 * script.len().checked_sub(1)?);
    let state =
        before.fold(referee.start(), |position, &label| referee.after(&position, label)).at()?;
    let way = coverage.way(referee.model().initial, |it| it == state)?;
    Some(way.into_iter().rev().map(|(_, input)| input).chain(script.last().copied()).collect())
}

/// Says those inputs of `script` that are allowed, and attacks as soon as that wins.
fn follow(
    script: &[LabelId],
    most_rounds: usize,
    judge: &mut Judge,
    program: &mut Program,
) -> Trial {
    program.reset();
    let mut trial = judge.start();
    for &input in script.iter().take(most_rounds) {
        if !trial.is_lost
            && !judge.is_over(&trial)
            && judge.inputs(&trial.position).contains(&input)
        {
            judge.ask(&mut trial, input, program);
        }
    }
    judge.finish(&mut trial, most_rounds, |input| program.answer(input));
    trial
}
