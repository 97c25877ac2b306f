//! `story` with its `lap`.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::case::{Case, between, flag, number, number_or_null, texts, unfolded, unfolded_text};
use super::play::Play;
use super::tree::judge_shortfall;
use crate::model::number::brief;
use crate::model::{Goal, Measure, Number, Objective, Player, Problem};
use crate::tests::tally::Tally;

const ALWAYS_ACCEPTED: &str = "she must be accepted after every round";

pub fn judge(case: &Case, tally: &mut Tally) {
    let story = &case.json["story"];
    if story.is_null() {
        return tally.skip("no story");
    }
    if !story["lap"].is_null() {
        lap(case, &story["lap"], tally);
    }
    if story["moves"].is_null() {
        return tally.skip("a story without its end");
    }
    tally.note("stories");
    let moves = texts(&story["moves"]);
    assert_eq!(unfolded(&story["moves_folded"]), moves);
    let end = Play::start(&case.problem).along(&moves);
    assert!(end.is_lost(), "the story's play is not lost");
    assert_eq!(number_or_null(&story["value"]), end.value());
    if flag(&story["hindsight"]) {
        assert_eq!(end.accepted_value(), end.best());
    } else if case.cause().contains(ALWAYS_ACCEPTED) {
        let stricter = always_accepted(&case.problem);
        assert_eq!(end.accepted_value(), Play::start(&stricter).along(&moves).best());
    }
    if !story["lap"].is_null() && !moves.is_empty() {
        failure(case, &end, &moves, tally);
    }
    if story["lap"].is_null() && case.problem.model.has_words() && end.accepted_value().is_some() {
        account(case, &end, &moves, tally);
    } else {
        assert!(!case.printed.contains("\nrules: ") && !case.printed.contains("\nbest:  "));
    }
}

/// The lines below a play without a loop: the rules of its weight, and the best answers.
fn account(case: &Case, end: &Play, moves: &[String], tally: &mut Tally) {
    let start = Play::start(&case.problem);
    let mut shares = Vec::from_iter(shares(&start, moves));
    shares.sort_by(|a, b| a.1.cmp(&b.1));
    let line = between(&case.printed, "\nrules: ", "\n").unwrap_or_default();
    let told: Vec<_> = line.split("line ").skip(1).collect();
    assert!(told.len() == shares.len() || line.contains(" more"), "{line}");
    for (told, ((line, title), share)) in told.into_iter().zip(shares) {
        tally.note("shares of a play");
        let letters = title.split(" when").next().unwrap();
        let amount = if share > Number::ZERO {
            format!("earns {share}")
        } else {
            format!("costs {}", -share)
        };
        let rest = told.strip_prefix(&format!("{line} (`{letters}`) {amount}")).unwrap();
        assert!(rest.is_empty() || rest.starts_with([',', ' ']), "{told}");
    }

    let line = between(&case.printed, "\nbest:  ", "\n");
    let is_outdone = case.problem.goal.objective.has_rivals() && end.accepted_value() != end.best();
    assert_eq!(line.is_some(), is_outdone);
    let Some(line) = line else { return };
    if line.contains("...") {
        return tally.skip("an abridged word");
    }
    tally.note("better answers");
    let outputs = case.letters(between(line, "`", "`").unwrap());
    let better: Vec<_> =
        inputs_of(moves).into_iter().zip(outputs).flat_map(<[_; 2]>::from).collect();
    assert_eq!((better.len(), start.along(&better).accepted_value()), (moves.len(), end.best()));
    let parting = better.iter().zip(moves).position(|(best, own)| best != own).unwrap();
    assert!(line.ends_with(&format!("first differ in round {}", parting / 2 + 1)), "{line}");
}

fn lap(case: &Case, lap: &Value, tally: &mut Tally) {
    tally.note("laps");
    let Problem { model, goal } = &case.problem;
    let sum = Goal { measure: Measure::Sum, objective: Objective::Boolean };
    let sums = Problem { model: model.clone(), goal: sum };
    let (moves, weight) = (texts(&lap["moves"]), number(&lap["weight"]));
    let before = Play::start(&sums).along(&texts(&lap["prefix"]));
    let after = before.along(&moves);
    assert!(!moves.is_empty() && before.at() == after.at(), "the lap is no cycle");
    assert_eq!(after.value().unwrap() - before.value().unwrap(), weight);
    shares_of_rules(case, &before, &moves, tally);

    let best = number_or_null(&lap["best_weight"]);
    assert_eq!(best.is_some(), goal.objective.has_rivals());
    if best.is_some() {
        tally.note("laps with rivals");
        assert_eq!(best, best_in_the_long_run(&before, &inputs_of(&moves), None));
    }
    let rounds = Number::from(moves.len() / model.kind.moves_per_round());
    let steps = &rounds * Number::from(model.kind.steps_per_round());
    let best = best.unwrap_or_default();
    // So many laps outweigh any constant of a sample.
    let many = Number::from(1_000_000);
    let [own, rival] =
        [&weight, &best].map(|lap| goal.measure.value(&(lap * &many), &steps * &many));
    let lenient = goal.objective.with_strictness(false);
    assert!(
        goal.measure.discount().is_none() && !lenient.accepts(&own, &rival),
        "it loses nothing"
    );

    if flag(&case.json["story"]["hindsight"]) {
        tally.note("laps with hindsight");
        best_lap(case, &sums, lap, [&rounds, &steps]);
    } else if case.cause().contains(ALWAYS_ACCEPTED) {
        tally.note("laps that are always accepted");
        best_lap(case, &always_accepted(&sums), lap, [&rounds, &steps]);
    }
}

/// The problem without the rounds that end on a state that is not final.
fn always_accepted(problem: &Problem) -> Problem {
    let arena = &problem.model.arena;
    let rejects = |to| arena.owner(to) == Player::Adam && !arena.is_critical(to);
    problem.with_model(problem.model.without(|edge| rejects(arena.edge(edge).to)))
}

/// No run of `sums` does better than `lap` in the long run, and the cause tells its rate.
fn best_lap(case: &Case, sums: &Problem, lap: &Value, [rounds, steps]: [&Number; 2]) {
    let unit = case.problem.model.kind.step_noun();
    let (cause, weight) = (case.cause(), number(&lap["weight"]));
    let before = Play::start(sums).along(&texts(&lap["prefix"]));
    let inputs = inputs_of(&texts(&lap["moves"]));
    let exit = between(cause, ", with `", "` at the end").map(|word| case.letters(word));
    let best = best_in_the_long_run(&before, &inputs, Some(&exit.unwrap_or_default()));
    assert_eq!(best.as_ref(), Some(&weight));

    let (head, _) = cause.split_once("` all the time").unwrap();
    let looped = case.letters(head.rsplit('`').next().unwrap());
    let stem = between(head, "After `", "`").map(|word| case.letters(word)).unwrap_or_default();
    let played = [inputs_of(&texts(&lap["prefix"])), inputs].concat();
    assert!(stem.iter().chain(looped.iter().cycle()).zip(&played).all(|(told, read)| told == read));
    let rate = if case.problem.goal.measure == Measure::Sum {
        format!("costs {} a round", brief(&(-weight / rounds)))
    } else if cause.contains("earns") {
        format!(": {} a {unit}", brief(&(weight / steps)))
    } else {
        format!(": {} a {unit}", brief(&(-weight / steps)))
    };
    assert!(cause.contains(&rate), "{rate}");
}

fn inputs_of(moves: &[String]) -> Vec<String> {
    moves.iter().step_by(2).cloned().collect()
}

/// The line that says after how many laps, or on which input, the story's play fails.
fn failure(case: &Case, end: &Play, moves: &[String], tally: &mut Tally) {
    let line = between(&case.printed, "fails: ", "\n").unwrap();
    let (when, shortfall) = line.split_once(" => ").unwrap();
    judge_shortfall(shortfall, end);
    if when.contains("...") {
        return tally.skip("an abridged word");
    }
    if let Some(word) = between(when, "at best, on `", "`") {
        return assert_eq!(case.letters(word), inputs_of(moves));
    }
    let [prefix, lap] = ["prefix", "moves"].map(|key| texts(&case.json["story"]["lap"][key]));
    let lapped =
        |laps: &str| [prefix.clone(), vec![lap.clone(); laps.parse().unwrap()].concat()].concat();
    let spelled = |rounds: &str| unfolded_text(&rounds.replace('/', " "));
    if let Some(laps) = when.strip_prefix("in lap ") {
        let whole = lapped(laps);
        assert!(whole.starts_with(moves) && moves.len() + lap.len() > whole.len());
    } else if let Some(laps) = between(when, "after ", " lap") {
        let rest = when.split_once(" and then ").map_or("", |(_, rest)| rest);
        assert_eq!([lapped(laps), spelled(rest)].concat(), moves);
    } else {
        assert_eq!(spelled(when), moves);
    }
}

/// What each rule adds to the weights of `moves`, if anything, by its line and title.
fn shares(before: &Play, moves: &[String]) -> BTreeMap<(usize, String), Number> {
    let (model, mut play) = (&before.problem.model, before.clone());
    let mut shares = BTreeMap::<_, Number>::new();
    for name in moves {
        let edge = play.edge(name).unwrap();
        if let Some(rule) = model.rule_of(edge) {
            *shares.entry((rule.line, rule.title.clone())).or_default() += model.arena.weight(edge);
        }
        play = play.after(name).unwrap();
    }
    shares.retain(|_, share| !share.is_zero());
    shares
}

/// The sentence that says which rules the weight of a lap comes from.
fn shares_of_rules(case: &Case, before: &Play, moves: &[String], tally: &mut Tally) {
    let shares = shares(before, moves);
    let sentence = between(&case.printed, "Each lap of", "\n").unwrap();
    if sentence.ends_with(" more.") {
        return tally.skip("an abridged list");
    }
    assert_eq!(sentence.matches("the rule on line").count(), shares.len(), "{sentence}");
    for ((line, title), share) in &shares {
        tally.note("shares of rules");
        let rule = format!("the rule on line {line} (`{title}`)");
        let told = match shares.len() {
            1 => format!("It all comes from {rule}."),
            _ if *share > Number::ZERO => format!("{rule} earns {share}"),
            _ => format!("{rule} costs {}", -share),
        };
        assert!(sentence.contains(&told), "{sentence} should say {told}");
    }
}

/// The most that a run collects on `lap` in the long run, if it is accepted on `exit` afterwards,
/// or on any input. It tries each state at which a lap starts, and each number of laps back to it.
fn best_in_the_long_run(before: &Play, lap: &[String], exit: Option<&[String]>) -> Option<Number> {
    let (problem, arena) = (before.problem, &before.problem.model.arena);
    let is_period = |period: &usize| lap.chunks(*period).all(|chunk| chunk == &lap[..*period]);
    let root = &lap[..(1..=lap.len()).find(is_period).unwrap()];
    let reachable = |from: &Play| {
        let (mut states, mut play) = (BTreeSet::new(), from.clone());
        while play.others.keys().any(|state| !states.contains(state)) {
            states.extend(play.others.keys().copied());
            play = play.reading(root);
        }
        states
    };
    let (starts, distances) = (reachable(before), arena.distance_to_critical());
    let may_end = |state| match exit {
        Some(exit) => Play::start_at(problem, state).reading(exit).best().is_some(),
        None => distances[state].is_some(),
    };
    let mut means = Vec::new();
    for &state in &starts {
        let mut play = Play::start_at(problem, state);
        if reachable(&play).into_iter().any(may_end) {
            for laps in 1..=starts.len() {
                play = play.reading(root);
                means.extend(play.others.get(&state).map(|total| total / Number::from(laps)));
            }
        }
    }
    Some(means.into_iter().max()? * Number::from(lap.len() / root.len()))
}
