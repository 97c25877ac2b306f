//! The policies that `solve --policy` finds: short on known problems, and right on all.

use super::known::{Known, read, verdicts};
use super::tally::Tally;
use super::{generate, load, options, with_settings};
use crate::check::{check, hollow_wins};
use crate::format::{Options, compile_policy, gallery};
use crate::model::{Budget, Player, Problem};
use crate::policy::{WrittenPolicy, learn, learn_with_effort};
use crate::synth::Solution;

/// Enough for a few steps of each kind of search on a model of four states.
const SMALL_EFFORT: u64 = 200_000;

fn problem(text: &str, objective: &str, settings: &[&str]) -> Problem {
    load(text, &Options { objective: Some(objective.to_owned()), ..with_settings(settings) })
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

/// The checked policy that so much `effort` finds. There must be one exactly if Eve wins.
fn at_effort(problem: &Problem, effort: u64, context: &str) -> Option<WrittenPolicy> {
    checked(problem, |solution, budget| {
        let found = learn_with_effort(solution, effort, budget);
        let found = found.unwrap_or_else(|error| panic!("{error}\n{context}"));
        assert_eq!(found.is_some(), solution.is_realizable(budget).unwrap(), "{context}");
        found
    })
}

#[test]
fn the_thermostat_needs_few_rules_and_no_memory() {
    let found = policy(&problem(&read("models/thermostat.toml"), "value >= -5/4", &[]));
    assert!(found.rules <= 8 && found.memory.is_none(), "{}", found.text);
}

#[test]
fn list_update_needs_four_rules_at_most() {
    let found =
        policy(&problem(&read("models/list-update-free.toml"), "ratio <= 2 + 100", &["L=4"]));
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
        if let Some(found) = at_effort(&problem, effort, &text) {
            tally.note(if problem.model.has_words() { "words" } else { "game" });
            tally.note(if found.memory.is_some() { "memory" } else { "no memory" });
        }
    }
    tally.assert_at_least(3, &["words", "game", "memory", "no memory"]);
}

#[test]
fn the_driver_needs_four_rules() {
    let found = policy(&problem(&read("contracts/driver.toml"), "boolean", &[]));
    assert!(found.rules <= 4 && found.memory.is_none(), "{}", found.text);
}

#[test]
fn the_pump_keeps_its_rate_in_the_names_of_its_arguments() {
    let found = policy(&problem(&read("contracts/pump.toml"), "rate >= -3", &[]));
    assert!(found.rules <= 3 && found.memory.is_none(), "{}", found.text);
    assert!(found.text.contains("air") && !found.text.contains("input"), "{}", found.text);
}

#[test]
fn a_named_argument_of_one_family_among_several_needs_only_that_name() {
    let text = r#"inputs = ["load(weight: 0..9)", "idle"]
        outputs = ["light", "heavy"]
        assume = []
        rules = [
          { input = "load", output = "light", when = "weight <= 4" },
          { input = "load", output = "heavy", when = "weight > 4" },
          { input = "idle", output = "*" },
        ]"#;
    let found = policy(&problem(text, "boolean", &[]));
    assert_eq!(found.rules, 2, "{}", found.text);
    assert!(found.text.contains(r#"{ input = "load", when = "weight "#), "{}", found.text);
}

#[test]
fn an_array_of_the_input_is_read_entry_by_entry() {
    let text = r#"inputs = ["pour(add: array i in 1..3 of 0..jug)"]
        outputs = ["empty(k: 1..3)"]
        parameters = { jug = 3 }
        variables = { bucket = "array i in 1..3 of 0..4" }
        assume = "sum(add) = jug"
        [[rules]]
        input = "*"
        output = "*"
        when = "forall(i in 1..3: bucket[i] + add[i] <= 4)"
        then = "for i in 1..3: bucket[i] = (i = k | i = k % 3 + 1 ? 0 : bucket[i] + add[i])""#;
    let found = policy(&problem(text, "boolean", &[]));
    assert!(found.rules <= 3 && found.text.contains("add["), "{}", found.text);
    // The jug holds as much as there are buckets by mere chance.
    assert!(!found.text.contains("jug") && !found.text.contains("input"), "{}", found.text);
}

#[test]
fn a_policy_does_not_win_by_a_trick_that_eve_can_do_without() {
    // Stopping would be the shortest policy. It leaves Adam without an input, or is never judged.
    // Under `boolean` nothing is judged anyway, so the second is no trick there.
    let objectives = ["boolean", "value >= 0", "rate >= 0", "regret <= 1"];
    let escapes = [
        ("assume = '!stopped'", &objectives[..]),
        ("assume = []\ncritical = '!stopped'", &objectives[1..]),
    ];
    for (escape, objectives) in escapes {
        let text = format!(
            r#"inputs = ["a", "b"]
            outputs = ["stop", "x", "y"]
            variables = {{ stopped = "bool" }}
            {escape}
            rules = [
              {{ input = "*", output = "stop", then = "stopped = true" }},
              {{ input = "a", output = "x", when = "!stopped" }},
              {{ input = "b", output = "y", when = "!stopped" }},
            ]"#
        );
        for objective in objectives {
            let (problem, budget) = (problem(&text, objective, &[]), Budget::default());
            let found = policy(&problem);
            let strategy = compile_policy(&found.text, &problem.model, &budget).unwrap();
            let tricks = hollow_wins(&problem, &strategy, &budget).unwrap();
            assert!(tricks.is_empty() && found.rules == 2, "{objective}\n{}", found.text);
        }
    }
}

#[test]
fn every_random_contract_that_eve_wins_gets_a_right_policy_at_any_effort() {
    let mut tally = Tally::default();
    for (number, Known { problem, winner, row, .. }) in (1..).zip(verdicts("contracts/random")) {
        let found = at_effort(&problem, if number % 2 == 0 { SMALL_EFFORT } else { 0 }, &row);
        assert_eq!(found.is_some(), winner == Player::Eve, "{row}");
        if found.is_some() {
            tally.note(problem.goal.objective.quantity().map_or("boolean", |_| "weights"));
            tally.note(if problem.goal.objective.has_rivals() { "rivals" } else { "alone" });
        }
    }
    tally.assert_at_least(20, &["boolean", "weights", "rivals"]);
}

#[test]
fn a_rate_gets_a_right_policy_on_every_kind_of_model() {
    let mut tally = Tally::default();
    let contracts =
        (0..64).map(|number| read(&format!("contracts/random/contract-{number:03}.toml")));
    let rng = &mut fastrand::Rng::with_seed(0);
    let others = (0..90).map(|number| generate::each_kind(rng, number));
    for text in contracts.chain(others) {
        let problem = load(&text, &options("sum", "-", "rate >= -1/2"));
        if at_effort(&problem, SMALL_EFFORT, &text).is_some() {
            tally.note(problem.model.kind.noun());
        }
    }
    tally.assert_at_least(3, &["contract", "specification", "automaton", "game"]);
}
