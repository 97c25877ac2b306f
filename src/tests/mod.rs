//! Tests that cross the layers: known answers, and seeded comparisons with the definitions.

mod against;
mod certificates;
mod checking;
mod contracts;
pub mod definitions;
mod descriptions;
mod engines;
mod explanations;
mod formats;
mod gallery;
pub mod generate;
pub mod known;
mod matrices;
mod mutations;
mod policies;
mod ranking;
mod round_trips;
mod seeking;
mod steps;
mod stories;
mod synthesis;
mod tally;

use rustc_hash::FxHashSet;

use crate::check::check;
use crate::format::{self, FileError, Options, Source};
use crate::model::{Budget, LabelId, Number, Player, Problem};
use crate::play::Machine;
use crate::referee::Position;
use crate::synth::Solution;

/// A budget whose deadline is too far away to matter. Without any deadline, some searches would
/// stop after a short default time, and so sooner on a slow machine.
fn unhurried() -> Budget {
    Budget::new(Some(std::time::Duration::from_secs(3600)), 1024)
}

/// `discount` is ignored unless the measure is `dsum`.
pub fn options(measure: &str, discount: &str, objective: &str) -> Options {
    let discount = (measure == "dsum").then(|| discount.to_owned());
    Options {
        measure: Some(measure.into()),
        discount,
        objective: Some(objective.into()),
        ..Options::default()
    }
}

/// The file's own goal, with these parameters.
pub fn with_settings(settings: &[&str]) -> Options {
    Options { settings: settings.iter().map(|&it| it.to_owned()).collect(), ..Options::default() }
}

pub fn try_load(source: &Source, options: &Options) -> Result<Problem, FileError> {
    Ok(format::load(source, options, &Budget::default())?.problem)
}

pub fn load(text: &str, options: &Options) -> Problem {
    let loaded = try_load(&Source::from_text("test.toml", text), options);
    loaded.unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub fn solution(problem: &Problem) -> Solution {
    Solution::of(problem, &Budget::default()).unwrap()
}

pub fn winner(problem: &Problem) -> Player {
    solution(problem).winner(&Budget::default()).unwrap()
}

/// Solves `problem`, and confirms the winner's strategy: Eve's by `check`, Adam's by playing.
pub fn confirmed_winner(problem: &Problem) -> Result<Player, String> {
    confirmed(Solution::of(problem, &Budget::default()).map_err(|stop| stop.to_string())?)
}

/// Like [`confirmed_winner`], for a solution that is set up already.
pub fn confirmed(mut solution: Solution) -> Result<Player, String> {
    let (problem, budget) = (&solution.referee.problem.clone(), Budget::default());
    match solution.strategy(&budget).map_err(|stop| stop.to_string())? {
        None if solution.referee.has_rate() => {
            adam_lowers_the_slack(Machine::new(solution)).map(|()| Player::Adam)
        }
        None => adam_beats_every_reply(Machine::new(solution)).map(|()| Player::Adam),
        Some(strategy) => match check(problem, &strategy, &budget).unwrap() {
            None => Ok(Player::Eve),
            Some(counterexample) => Err(format!("Eve's strategy fails: {counterexample:?}")),
        },
    }
}

fn advice(machine: &mut Machine, position: &Position) -> Option<LabelId> {
    machine.solution.judge(position, &Budget::default()).unwrap().advice
}

/// Follows the solver's advice against all of Eve's replies, depth first. A play that repeats a
/// situation would go on for ever. Past a limit, one reply stands for all, so that the test ends.
fn adam_beats_every_reply(mut machine: Machine) -> Result<(), String> {
    const MOST_BRANCHING_VISITS: usize = 3000;
    let (referee, budget) = (machine.solution.referee.clone(), Budget::default());
    let (mut open, mut beaten) = (FxHashSet::default(), FxHashSet::default());
    let mut pending = vec![(referee.start(), false)];
    while let Some((position, is_done)) = pending.pop() {
        let situation = referee.situation(&position);
        if is_done {
            open.remove(&situation);
            beaten.insert(situation);
            continue;
        }
        match referee.ending(&position) {
            Some(ending) if ending.winner() == Player::Eve => {
                return Err(format!("Adam lost: {ending:?}"));
            }
            Some(_) => continue,
            None if beaten.contains(&situation) => continue,
            None if open.len() > 20_000 || !open.insert(situation) => {
                return Err("Adam goes round in circles".into());
            }
            None => {}
        }
        let moves = match position.turn {
            Player::Adam => vec![advice(&mut machine, &position).ok_or("Adam has no advice")?],
            Player::Eve if beaten.len() + open.len() < MOST_BRANCHING_VISITS => {
                referee.moves(&position)
            }
            Player::Eve => vec![machine.resist(&position, &budget).ok_or("Eve has no move")?.label],
        };
        pending.push((position.clone(), true));
        pending.extend(moves.into_iter().map(|label| (referee.after(&position, label), false)));
    }
    Ok(())
}

/// No finite play violates a rate. So this follows Adam's advice against a random Eve, and demands
/// that she either fails or stays beaten while her slack falls.
fn adam_lowers_the_slack(mut machine: Machine) -> Result<(), String> {
    const MOVES: usize = 600;
    let referee = machine.solution.referee.clone();
    let (mut position, mut rng) = (referee.start(), fastrand::Rng::with_seed(0));
    for _ in 0..MOVES {
        match referee.ending(&position).map(|ending| ending.winner()) {
            Some(Player::Adam) => return Ok(()),
            Some(Player::Eve) => return Err("Adam let the play end".into()),
            None => {}
        }
        let label = match position.turn {
            Player::Adam => advice(&mut machine, &position),
            Player::Eve => {
                let mut moves = referee.moves(&position);
                rng.shuffle(&mut moves);
                let is_doomed = |&it: &_| machine.solution.is_doomed(&referee.after(&position, it));
                moves.into_iter().min_by_key(is_doomed)
            }
        };
        position = referee.after(&position, label.ok_or("there is no move")?);
    }
    let has_fallen = referee.slacks(&position).iter().all(|(_, slack)| *slack < Number::ZERO);
    if has_fallen { Ok(()) } else { Err("the slack has not fallen".into()) }
}
