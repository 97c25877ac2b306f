//! `countertrace` and `best_effort`.

use super::case::{Case, flag, list, texts, unfolded};
use super::play::Play;
use crate::model::{Objective, Problem, inputs_among};
use crate::tests::tally::Tally;

/// Each output word fails on some prefix of it, and that is not so for any shorter prefix.
pub fn judge(case: &Case, tally: &mut Tally) {
    if case.json["countertrace"].is_null() {
        return assert!(case.json["countertrace_folded"].is_null());
    }
    tally.note("countertraces");
    let inputs = texts(&case.json["countertrace"]);
    assert_eq!(unfolded(&case.json["countertrace_folded"]), inputs);
    assert_eq!(last_round(&case.problem, &inputs), Some(inputs.len()));
    let story = &case.json["story"];
    if story["lap"].is_null()
        && case.explanation.dilemma.is_none()
        && case.json["best_effort"].is_null()
        && !flag(&story["hindsight"])
    {
        assert_eq!(list(&story["moves"]).len(), 2 * inputs.len(), "Eve lasts as long in the story");
    }
}

/// The round in which the last outputs fail on `inputs`. `None` if some never do.
pub fn last_round(problem: &Problem, inputs: &[String]) -> Option<usize> {
    let mut survivors = vec![Play::start(problem)];
    survivors.retain(|play| !play.is_lost());
    for (round, input) in inputs.iter().enumerate() {
        if survivors.is_empty() {
            return Some(round);
        }
        let mut next = Vec::new();
        for play in survivors {
            let asked = play.after(input).unwrap();
            next.extend(asked.replies().iter().map(|reply| asked.after(reply).unwrap()));
        }
        next.retain(|play| !play.is_lost());
        // Of two runs to one state, the one with the lower total fails no later.
        next.sort_by(|a, b| b.own.cmp(&a.own));
        next.dedup_by_key(|play| play.at());
        survivors = next;
    }
    survivors.is_empty().then_some(inputs.len())
}

/// No outputs last longer on its input than those of `best_effort`, and none fail only for want of
/// foresight where the cause says so.
pub fn judge_best_effort(case: &Case, tally: &mut Tally) {
    let boolean = case.problem.with_objective(Objective::Boolean);
    if case.cause().contains("must guess") {
        let letters =
            case.problem.model.inputs.iter().map(|&it| case.problem.model.labels[it].to_owned());
        let mut words = vec![Vec::new()];
        for _ in 0..5 {
            let longer = |word: &Vec<_>| {
                letters.clone().map(|it| [&word[..], &[it]].concat()).collect::<Vec<_>>()
            };
            words = words.iter().flat_map(longer).collect();
        }
        assert!(words.iter().all(|word| last_round(&boolean, word).is_none()));
    }
    if case.json["best_effort"].is_null() {
        return assert!(!case.cause().contains("Nor would it help"));
    }
    tally.note("best efforts");
    let problem = if case.json["cause_kind"] == "must-guess" { &boolean } else { &case.problem };
    let moves = texts(&case.json["best_effort"]["moves"]);
    assert_eq!(last_round(problem, &inputs_among(&moves)), Some(moves.len() / 2));
    let is_lost_after = |length| Play::start(problem).along(&moves[..length]).is_lost();
    assert_eq!(
        (0..=moves.len()).step_by(2).find(|&length| is_lost_after(length)),
        Some(moves.len())
    );
}
