//! The policies that `solve --policy` finds: short on known problems, and right on all.

use super::tally::Tally;
use super::{generate, load};
use crate::check::check;
use crate::format::{Options, compile_policy, gallery};
use crate::model::{Budget, Problem};
use crate::policy::{WrittenPolicy, learn, learn_with_effort};
use crate::synth::Solution;

/// Enough for a few steps of each kind of search on a model of four states.
const SMALL_EFFORT: u64 = 200_000;

fn problem(text: &str, objective: &str, settings: &[&str]) -> Problem {
    let objective = Some(objective.to_owned());
    let settings = settings.iter().map(|&setting| setting.to_owned()).collect();
    load(text, &Options { objective, settings, ..Options::default() })
}

fn example(name: &str, objective: &str, settings: &[&str]) -> Problem {
    problem(&gallery::find(name).unwrap().text, objective, settings)
}

/// The policy that `find` gives, once its text has been read back and has passed the checker.
fn checked(
    problem: &Problem,
    find: impl FnOnce(&mut Solution, &Budget) -> Option<WrittenPolicy>,
) -> Option<WrittenPolicy> {
    let budget = Budget::default();
    let policy = find(&mut Solution::of(problem, &budget).unwrap(), &budget)?;
    let strategy = compile_policy(&policy.text, &problem.model, &budget).unwrap();
    assert_eq!(strategy.policy.as_ref().unwrap().rules.len(), policy.rules);
    let counterexample = check(problem, &strategy, &budget).unwrap();
    assert!(counterexample.is_none(), "{counterexample:?}\n{}", policy.text);
    Some(policy)
}

fn policy(problem: &Problem) -> WrittenPolicy {
    checked(problem, |solution, budget| learn(solution, budget).unwrap()).unwrap()
}

#[test]
fn the_thermostat_needs_few_rules_and_no_memory() {
    let found =
        policy(&problem(include_str!("../../tests/models/thermostat.toml"), "value >= -5/4", &[]));
    assert!(found.rules <= 8 && found.memory.is_none(), "{}", found.text);
}

#[test]
fn list_update_needs_four_rules_at_most() {
    let text = include_str!("../../tests/models/list-update-free.toml");
    let found = policy(&problem(text, "ratio <= 2 + 100", &["L=4"]));
    assert!(found.rules <= 4, "{}", found.text);
}

#[test]
fn ski_rental_counts_the_days_at_any_price() {
    for price in [3, 10, 100] {
        let objective = format!("ratio <= {}/{price}", 2 * price - 1);
        let found = policy(&example("ski-rental", &objective, &[&format!("price={price}")]));
        assert!(found.rules <= 6 && found.is_short && found.memory.is_some(), "{}", found.text);
    }
}

#[test]
fn the_same_problem_gets_the_same_policy() {
    let paging = example("paging", "ratio <= 3", &["cache=3"]);
    assert_eq!(policy(&paging), policy(&paging));
}

#[test]
fn every_problem_that_eve_wins_gets_a_right_policy_at_any_effort() {
    let mut tally = Tally::default();
    for seed in 0..300 {
        let (problem, text) = generate::problem(seed);
        let effort = if seed % 2 == 0 { SMALL_EFFORT } else { 0 };
        let found = checked(&problem, |solution, budget| {
            let found = learn_with_effort(solution, effort, budget);
            let found = found.unwrap_or_else(|error| panic!("{error}\n{text}"));
            assert_eq!(found.is_some(), solution.is_realizable(budget).unwrap(), "{text}");
            found
        });
        if let Some(found) = found {
            tally.note(if problem.model.has_words() { "words" } else { "game" });
            tally.note(if found.memory.is_some() { "memory" } else { "no memory" });
        }
    }
    tally.assert_at_least(3, &["words", "game", "memory", "no memory"]);
}
