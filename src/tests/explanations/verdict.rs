//! Who wins a problem that an explanation makes a claim about.

use super::play::{Allows, Play};
use crate::model::{Budget, Number, Player, Problem, Stop};
use crate::synth::Solution;
use crate::tests::confirmed_winner;
use crate::tests::tally::Tally;

/// How many moves brute force looks ahead.
const HORIZON: usize = 8;

/// Whether brute force finds a win of Adam's. If not, he may have a longer one.
pub fn adam_wins_soon(problem: &Problem, allows: Allows) -> bool {
    let start = Play::observed(problem);
    [HORIZON / 2, HORIZON].into_iter().any(|moves| start.adam_wins(moves, allows))
}

/// The solver is asked only if the win is beyond the horizon.
#[track_caller]
pub fn assert_unrealizable(problem: &Problem, tally: &mut Tally) {
    tally.note("wins of Adam's");
    if adam_wins_soon(problem, &|_, _| true) {
        return;
    }
    tally.note("wins of Adam's by the solver");
    match Solution::won(problem, &Budget::default()) {
        Ok(won) => assert!(won.is_none(), "{} is realizable", problem.goal),
        Err(_) => tally.skip("an unknown verdict"),
    }
}

#[track_caller]
pub fn assert_realizable(problem: &Problem, tally: &mut Tally) {
    assert!(!adam_wins_soon(problem, &|_, _| true), "{} is unrealizable", problem.goal);
    match confirmed_winner(problem) {
        Err(why) if why == Stop::Effort.to_string() => tally.skip("an unknown verdict"),
        winner => assert_eq!(winner, Ok(Player::Eve), "{}", problem.goal),
    }
}

/// The problem with this much more room for Eve. Its objective must have a bound.
pub fn with_more_room(problem: &Problem, more: &Number) -> Problem {
    let objective = &problem.goal.objective;
    let room = objective.room().unwrap() + more;
    problem.with_objective(objective.quantity().unwrap().objective(&room, objective))
}

/// The problem in which Adam has only these letters.
pub fn with_inputs(problem: &Problem, inputs: &[String]) -> Problem {
    let (model, arena) = (&problem.model, &problem.model.arena);
    let mut dropped = Vec::new();
    for (from, edge) in arena.all_edges() {
        let name = model.edge_name(from, edge).into_owned();
        if arena.owner(from) == Player::Adam && !inputs.contains(&name) {
            dropped.push(edge);
        }
    }
    problem.with_model(model.without(|edge| dropped.contains(&edge)))
}
