//! Each kind of claim about small random contracts.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;

use super::brute;
use crate::explain::Change;
use crate::model::{Budget, Extended, Measure, Number, Objective, Player, Problem};
use crate::synth::Solution;
use crate::tests::explanations::case::{Case, between, list, number, text, texts};
use crate::tests::explanations::samples::{Sample, pick};
use crate::tests::explanations::verdict::with_inputs;
use crate::tests::tally::Tally;
use crate::tests::{confirmed_winner, load, options, unhurried, winner};

/// Four states that keep the guarantee unless `top` is lowered, and one that breaks it.
fn sample(seed: u64) -> Sample {
    let rng = &mut Rng::with_seed(seed);
    let mut assumptions = Vec::new();
    for state in 1..4 {
        let rare = pick(rng, &["a", "a", "b", "b", "-", "-"]);
        if rare != "-" {
            assumptions.push(format!("s = {state} => input != {rare}"));
        }
    }
    if rng.u8(0..6) == 0 {
        assumptions.push("s != 3".to_owned());
    }
    // Searching a parameter takes most of the time, so few samples have any.
    let table = if seed.is_multiple_of(5) { "parameters" } else { "formulas" };
    let mut text = format!(
        "inputs = ['a', 'b']\noutputs = ['x', 'y']\nassume = {assumptions:?}\n\
         always = {{ low = 's <= top' }}\ncritical = '{}'\n\
         {table} = {{ top = '{}', price = '2' }}\nvariables = {{ s = '0..4' }}\nrules = [\n",
        pick(rng, &["true", "true", "s > 0", "s < 2"]),
        pick(rng, &["3", "3", "3", "2"]),
    );
    let gaps = [1, 1, 3, 4][rng.usize(..4)];
    for state in 0..4 {
        for (input, output) in [("a", "x"), ("a", "y"), ("b", "x"), ("b", "y")] {
            if rng.u8(0..10) >= gaps {
                text += &format!(
                    "{{ input = '{input}', output = '{output}', when = 's = {state}', \
                     weight = '{}', then = 's = {}' }},\n",
                    pick(rng, &["-price", "-3", "-1", "-1", "0", "0", "1", "2"]),
                    [0, 1, 1, 2, 2, 3, 3, 4][rng.usize(..8)],
                );
            }
        }
    }
    let bound = pick(rng, &["-1", "-1/2", "0", "1/2"]);
    let options = match rng.u8(0..12) {
        0 => options("sum", "", "boolean"),
        1..4 => options("sum", "", &format!("rate >= {bound}")),
        4..8 => options("avg", "", &format!("value >= {bound}")),
        8 => options("sum", "", pick(rng, &["value >= -2", "value > -1", "value >= 0"])),
        9 => options("dsum", "1/2", &format!("value > {bound}")),
        _ => options("sum", "", pick(rng, &["best", "regret <= 1"])),
    };
    Sample { text: text + "]\n", options }
}

#[test]
fn contracts_are_explained_truly() {
    let mut tally = Tally::default();
    let must_watch = |&seed: &u64| {
        let Sample { text, options } = sample(seed);
        let model = load(&text, &options).model;
        brute::rounds_to_fail(&model).is_some() && brute::fatal_length(&model).is_none()
    };
    // Adam must watch Eve in few samples, so more seeds are sifted for those.
    for seed in (0..600).chain((600..3000).filter(must_watch)) {
        let case = Case::new(sample(seed), &unhurried()).unwrap();
        if catch_unwind(AssertUnwindSafe(|| judge(&case, &mut tally))).is_err() {
            panic!("seed {seed}, {}\n{}\n{}", case.problem.goal, case.sample.text, case.printed);
        }
    }
    tally.assert_at_least(20, &["fatal-input", "losing-loop", "forced-path", "leaves", "laps"]);
    tally.assert_at_least(5, &["must-watch", "forced laps", "no answer", "broken", "hollow wins"]);
    tally.assert_at_least(5, &["repair: rate", "repair: parameter", "repair: bound"]);
    tally.assert_at_least(5, &["repair: rule-weight", "closest calls", "highest rates"]);
}

fn judge(case: &Case, tally: &mut Tally) {
    for word in ["domain", "accepted", "final", "reject"] {
        assert!(!case.printed.contains(word), "a contract has no `{word}`");
    }
    let highest = brute::highest_rate(&case.problem.model);
    if !case.json["highest_rate"].is_null() {
        tally.note("highest rates");
        assert_eq!(Extended::Finite(number(&case.json["highest_rate"])), highest);
    }
    let Some(kind) = case.json["cause_kind"].as_str() else { return win(case, tally) };
    tally.note(kind);
    match brute::rounds_to_fail(&case.problem.model) {
        Some(rounds) => failure_of_safety(case, rounds, tally),
        None => tight_bound(case, &highest, tally),
    }
    story(case, tally);
    tree(case, tally);
    let core = with_inputs(&case.problem, &texts(&case.json["core_inputs"]));
    assert_eq!(winner(&core), Player::Adam);
    assert_eq!(brute::rounds_to_fail(&core.model).is_some(), highest == Extended::MinusInfinity);
    repairs(case, tally);
}

fn win(case: &Case, tally: &mut Tally) {
    let Problem { model, goal } = &case.problem;
    assert_eq!(brute::rounds_to_fail(model), None);
    for hollow in case.explanation.hollow_wins() {
        tally.note("hollow wins");
        assert!(case.printed.contains(&hollow.describe(model)));
    }
    let closest = &case.json["closest"];
    if !closest.is_null() && goal.measure.discount().is_none() {
        tally.note("closest calls");
        let rounds = texts(&closest["input"]).into_iter().zip(texts(&closest["output"]));
        let moves: Vec<_> = rounds.flat_map(<[_; 2]>::from).collect();
        let (end, sum) = brute::follow(model, &moves).unwrap();
        assert!(model.arena.is_critical(end));
        assert_eq!(goal.measure.value(&sum, moves.len() / 2), number(&closest["value"]));
    }
}

fn failure_of_safety(case: &Case, rounds: usize, tally: &mut Tally) {
    let model = &case.problem.model;
    let Some(length) = brute::fatal_length(model) else {
        assert_eq!(case.json["cause_kind"], "must-watch");
        assert_eq!(between(case.cause(), "within ", " round"), Some(&*rounds.to_string()));
        assert!(case.json["countertrace"].is_null() && !list(&case.json["tree"]).is_empty());
        return;
    };
    assert_eq!(case.json["cause_kind"], "fatal-input");
    let (input, moves) = (texts(&case.json["countertrace"]), texts(&case.json["story"]["moves"]));
    assert_eq!(input.len(), length);
    assert!(brute::is_fatal(model, &input));
    assert!(moves.iter().step_by(2).eq(&input), "the run lasts to the last round");
    match brute::follow(model, &moves) {
        None => {
            tally.note("no answer");
            assert!(case.cause().contains(&format!("no answer to `{}`", input[length - 1])));
        }
        Some((end, _)) => {
            tally.note("broken");
            let value = between(case.cause(), "`low` (line 4) fails at `s <= top` (s=", ",");
            assert_eq!(format!("s={}", value.unwrap()), &model.vertices[end]);
        }
    }
}

fn tight_bound(case: &Case, highest: &Extended, tally: &mut Tally) {
    let Problem { model, goal } = &case.problem;
    assert!(case.cause().starts_with("Eve can keep every guarantee"));
    assert!(case.json["countertrace"].is_null());
    let drift = match (&goal.measure, &goal.objective) {
        (_, Objective::Rate { bound }) | (Measure::Avg, Objective::Value { bound, .. }) => bound,
        (Measure::Sum, Objective::Value { .. }) => &Number::ZERO,
        _ => return,
    };
    let has_loop = *highest < Extended::Finite(drift.clone());
    let fails_at_once = case.cause().contains("at the start too");
    assert_eq!(case.json["cause_kind"] == "losing-loop", has_loop && !fails_at_once);
    if goal.objective.rate().is_some() {
        tally.note("forced laps");
        let lap = &case.json["story"]["lap"];
        let average = number(&lap["weight"]) / Number::from(list(&lap["moves"]).len() / 2);
        assert_eq!(Extended::Finite(average), *highest);
        assert!(case.cause().contains("Against her best answers"));
    }
    let is_offered = list(&case.json["repairs"]).iter().any(|repair| repair["kind"] == "rate");
    let helps = goal.measure == Measure::Avg && !has_loop && highest.finite().is_some();
    // Where every state is critical and leaves Adam an input, no win is hollow.
    let is_plain = |state| model.arena.is_critical(state) && !model.arena.edges(state).is_empty();
    if model.named_vertices().all(|state| is_plain(state) || model.arena.is_fatal(state)) {
        assert_eq!(is_offered, helps);
    } else {
        assert!(helps || !is_offered);
    }
}

/// Asserts that the play ends with a failure, or with a value that misses a threshold.
fn assert_lost(Problem { model, goal }: &Problem, moves: &[String]) {
    let Some((end, sum)) = brute::follow(model, moves) else { return };
    assert!(model.arena.is_fatal(end) || model.arena.is_critical(end));
    if !model.arena.is_fatal(end) && goal.measure.discount().is_none() {
        let value = goal.measure.value(&sum, moves.len() / 2);
        assert!(goal.objective.has_rivals() || !goal.objective.accepts(&value, &value));
    }
}

fn story(case: &Case, tally: &mut Tally) {
    let (model, story) = (&case.problem.model, &case.json["story"]);
    assert!(!story.is_null());
    if !story["moves"].is_null() {
        assert_lost(&case.problem, &texts(&story["moves"]));
    }
    if !story["lap"].is_null() {
        tally.note("laps");
        let (prefix, cycle) = (texts(&story["lap"]["prefix"]), texts(&story["lap"]["moves"]));
        let (first, before) = brute::follow(model, &prefix).unwrap();
        let (last, after) = brute::follow(model, &[prefix, cycle].concat()).unwrap();
        assert_eq!((first, after - before), (last, number(&story["lap"]["weight"])));
    }
}

/// Each fork lists all of Eve's answers, and each leaf is lost.
fn tree(case: &Case, tally: &mut Tally) {
    let (model, tree) = (&case.problem.model, &case.explanation.tree);
    for (row, entry) in list(&case.json["tree"]).iter().enumerate() {
        let moves: Vec<_> = tree.line(row).items().cloned().collect();
        let (outcome, answers) = (text(&entry["outcome"]), tree.answers(row).count());
        if answers > 0 {
            assert_eq!(answers, model.arena.edges(brute::follow(model, &moves).unwrap().0).len());
        } else if !outcome.starts_with("on as") && outcome != "(cut here)" {
            tally.note("leaves");
            assert_lost(&case.problem, &moves);
        }
    }
}

/// Each is loaded again, and Eve's strategy for it is checked.
fn repairs(case: &Case, tally: &mut Tally) {
    for repair in list(&case.json["repairs"]) {
        tally.note(format!("repair: {}", text(&repair["kind"])));
    }
    for repair in &case.explanation.repairs {
        let origin = repair.origin.as_ref().unwrap();
        let (repaired, budget) = (load(&origin.source.text, &origin.options), Budget::default());
        assert_eq!(confirmed_winner(&repaired), Ok(Player::Eve));
        assert_eq!(brute::rounds_to_fail(&repaired.model), None);
        assert_eq!(Solution::of(&repaired, &budget).unwrap().hollow_wins(&budget), Ok(Vec::new()));
        if let Change::Bound(Objective::Rate { bound }) = &repair.change {
            assert_eq!(Extended::Finite(bound.clone()), brute::highest_rate(&repaired.model));
        }
    }
}
