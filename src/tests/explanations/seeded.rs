//! Judges the explanations of many samples, and bounds what could not be judged.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::case::Case;
use super::samples::{Family, Sample, sample};
use super::verdict::{assert_realizable, assert_unrealizable};
use super::{cause, closest, core, countertrace, dilemma, omitted, repairs, story, tree};
use crate::model::Budget;
use crate::tests::tally::Tally;

/// Judges every field of one explanation.
pub fn judge(case: &Case, tally: &mut Tally) {
    let goal = &case.problem.goal;
    tally.note("problems");
    omitted::judge(case, tally);
    if case.json["cause_kind"].is_null() {
        assert_realizable(&case.problem, tally);
        return closest::judge(case, tally);
    }
    tally.note(goal.measure.name());
    tally.note(goal.objective.to_string().split(' ').next().unwrap());
    assert_unrealizable(&case.problem, tally);
    assert!(case.json["closest"].is_null());
    cause::judge(case, tally);
    dilemma::judge(case, tally);
    story::judge(case, tally);
    countertrace::judge(case, tally);
    countertrace::judge_best_effort(case, tally);
    tree::judge(case, tally);
    core::judge(case, tally);
    repairs::judge(case, tally);
}

/// `Err` tells the file and its explanation, if something is wrong with that.
pub fn judge_sample(sample: &Sample, tally: &mut Tally) -> Result<(), String> {
    let mut printed = String::new();
    let outcome =
        catch_unwind(AssertUnwindSafe(|| match Case::new(sample.clone(), &Budget::default()) {
            Ok(case) => {
                printed.clone_from(&case.printed);
                judge(&case, tally);
            }
            Err(_) => tally.skip("an unknown verdict"),
        }));
    let (options, text) = (&sample.options, &sample.text);
    let goal = [&options.objective, &options.measure, &options.discount];
    outcome.map_err(|_| format!("{goal:?}\n{text}\n{printed}"))
}

fn judged(family: Family, seeds: u64) -> Tally {
    const STATES: usize = 4;
    let mut tally = Tally::default();
    for seed in 0..seeds {
        if let Err(context) = judge_sample(&sample(family, seed, STATES), &mut tally) {
            panic!("seed {seed}, {context}");
        }
    }
    tally.assert_under("unclassified", 1, "causes");
    tally.assert_under("skipped", 3, "problems");
    tally.assert_under("inexact bounds", 20, "causes");
    tally.assert_under("wins of Adam's by the solver", 30, "wins of Adam's");
    tally.assert_under("closest calls that are not exact", 50, "closest calls");
    tally.assert_at_least(10, &["sum", "avg", "dsum", "value", "stories", "leaves", "cores"]);
    tally.assert_at_least(3, &["losing-loop", "laps", "repair: bound", "tightest bounds"]);
    tally
}

fn assert_covers_words(tally: &Tally) {
    tally.assert_at_least(3, &["best", "regret", "ratio", "poor-input", "no-timely-answer"]);
    tally.assert_at_least(3, &["dilemmas", "countertraces", "no poor input"]);
    tally.assert_at_least(1, &["must-guess", "strict-bound", "closest calls by ratio"]);
    tally.assert_at_least(1, &["reasons in dilemmas", "better answers", "best efforts"]);
    tally.assert_at_least(1, &["laps with rivals", "laps with hindsight"]);
}

#[test]
fn specifications_are_explained_truly() {
    let tally = judged(Family::Spec, 200);
    assert_covers_words(&tally);
    tally.assert_at_least(10, &["repair: weight", "repair: forbid"]);
}

#[test]
fn rounds_as_steps_are_explained_truly() {
    let tally = judged(Family::Rounds, 130);
    tally.assert_at_least(3, &["poor-input", "no-timely-answer", "laps with hindsight"]);
}

#[test]
fn automata_are_explained_truly() {
    let tally = judged(Family::Automaton, 200);
    assert_covers_words(&tally);
    tally.assert_at_least(10, &["repair: weight", "repair: forbid"]);
}

#[test]
fn rules_are_explained_truly() {
    let tally = judged(Family::Rules, 130);
    assert_covers_words(&tally);
    tally.assert_at_least(10, &["repair: parameter", "repair: rule-weight", "nearer values"]);
    tally.assert_at_least(3, &["repair: forbid-input", "conditions", "shares of rules"]);
    tally.assert_at_least(3, &["cores of costly rules", "cores of answering rules"]);
    tally.assert_at_least(
        3,
        &["settings beside the cause", "shares of a play", "rules that never apply"],
    );
    tally.assert_at_least(1, &["constant variables", "blocking guards"]);
}

#[test]
fn games_are_explained_truly() {
    let tally = judged(Family::Game, 300);
    tally.assert_at_least(3, &["forced-path", "strict-bound", "repair: weight", "repair: forbid"]);
}

#[test]
fn hidden_games_are_explained_truly() {
    let tally = judged(Family::Hidden, 200);
    tally.assert_at_least(3, &["forced-path", "hidden-information", "repair: forbid"]);
}
