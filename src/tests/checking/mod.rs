//! Counterexamples and witnesses against the definitions.

pub mod contracts;
mod controllers;
mod wording;

use fastrand::Rng;

use super::definitions::{self, fails_on};
use super::generate::word_problems;
use super::synthesis::{labels, short_inputs, strategy};
use super::tally::Tally;
use super::{load, options};
use crate::check::{self, Failure};
use crate::format::{Options, Source, read_strategy};
use crate::model::{Acceptance, Budget, Number, Objective, StateId};

#[test]
fn check_finds_a_shortest_fault_in_broken_strategies() {
    let mut tally = Tally::default();
    for (seed, (problem, context)) in (0..).zip(word_problems(0..700)) {
        let Some(mut strategy) = strategy(&problem.with_objective(Objective::Boolean)) else {
            continue;
        };
        let rng = &mut Rng::with_seed(seed);
        let (state, other) = (
            StateId::new(rng.usize(..strategy.states.len())),
            StateId::new(rng.usize(..strategy.states.len())),
        );
        match (rng.u8(0..5), strategy.transitions[state].first_mut(), &mut strategy.acceptance) {
            (0, _, Acceptance::Final(finals)) => finals[state] ^= true,
            (1, Some(step), _) => step.to = other,
            (2, Some(step), _) => {
                step.output = problem.model.outputs[rng.usize(..problem.model.outputs.len())]
            }
            (3, Some(_), _) => strategy.transitions[state].truncate(0),
            _ => {}
        }
        let shortest = short_inputs(&problem).find(|input| fails_on(&problem, &strategy, input));
        let found = check::check(&problem, &strategy, &Budget::default()).unwrap();
        let input = found.as_ref().map(|found| labels(&problem, &check::sides(&found.rounds)[0]));
        assert_eq!(
            input.as_ref().map(Vec::len).filter(|&length| length <= 4),
            shortest.map(|input| input.len()),
            "{context}"
        );
        let Some((found, input)) = found.zip(input) else { continue };
        tally.note("faults");
        if input.len() > 8 {
            tally.skip("a long counterexample");
            continue;
        }
        assert!(fails_on(&problem, &strategy, &input), "{context}");
        if let Failure::Value { reached, best, .. } = found.failure {
            tally.note("faults of value");
            let output = labels(&problem, &check::sides(&found.rounds)[1]);
            assert_eq!(Some(reached), definitions::value(&problem, &input, &output), "{context}");
            let has_rivals = problem.goal.objective.has_rivals();
            let expected = if has_rivals { definitions::best(&problem, &input) } else { None };
            assert_eq!(best, expected, "{context}");
        }
    }
    tally.assert_at_least(100, &["faults"]);
    tally.assert_at_least(50, &["faults of value"]);
    tally.assert_under("skipped", 5, "faults");
}

#[test]
fn check_folds_a_counterexample_of_a_trillion_rounds() {
    let spec = "inputs = ['a', 'b']\noutputs = ['x']\ninitial = 'p'\nfinal = ['q']\nobjective = 'value >= 0'\ntransitions = [
        { from = 'p', input = 'a', output = 'x', weight = -1, to = 'p' },
        { from = 'p', input = 'b', output = 'x', weight = 1e12, to = 'q' }]";
    let problem = load(spec, &Options::default());
    let strategy = strategy(&problem.with_objective(Objective::Boolean)).unwrap();
    let found = check::check(&problem, &strategy, &Budget::default()).unwrap().unwrap();
    assert_eq!(check::sides(&found.rounds)[0].len(), 1_000_000_000_002u64.into());
    assert_eq!(
        found.failure,
        Failure::Value { reached: (-1).into(), needed: 0.into(), best: None }
    );
}

#[test]
fn a_discount_near_one_gives_a_folded_witness() {
    let automaton = "kind = 'automaton'\nletters = ['a', 'b']\ninitial = 'p'\nfinal = ['q']\ntransitions = [
        { from = 'p', on = 'a', weight = 1, to = 'p' }, { from = 'p', on = 'b', weight = -5, to = 'q' }]";
    let witness = |discount: &str, bound: u64| {
        let problem = load(automaton, &options("dsum", discount, "boolean"));
        check::witness(
            &problem.model,
            &problem.goal.measure,
            (&bound.into(), false),
            &Budget::default(),
        )
        .unwrap()
    };
    assert!(witness("0.9999", 5000).unwrap().1.unwrap() >= 5000.into());
    assert_eq!(witness("0.9999", 9999), None);
    // Reaching nine tenths of the limit takes ln 10 / (1 - discount) steps.
    let (word, value) = witness("0.999999999999", 900_000_000_000).unwrap();
    assert!(word.len() > 2_302_585_092_994u64.into() && value.is_none());
}

#[test]
fn witnesses_exist_exactly_when_some_word_is_worth_enough() {
    let mut tally = Tally::default();
    for (index, (problem, context)) in word_problems(0..300).enumerate() {
        let Objective::Value { bound, strict } = &problem.goal.objective else { continue };
        // Most problems have a word that meets their own bound.
        let bound = &(bound + Number::from(index % 4));
        let problem =
            problem.with_objective(Objective::Value { bound: bound.clone(), strict: *strict });
        let is_enough = |value: Number| problem.goal.objective.accepts(&value, &value);
        let shortest = short_inputs(&problem)
            .find(|input| definitions::best(&problem, input).is_some_and(is_enough));
        let found = check::witness(
            &problem.model,
            &problem.goal.measure,
            (bound, *strict),
            &Budget::default(),
        )
        .unwrap();
        let pair = found
            .as_ref()
            .map(|(rounds, _)| check::sides(rounds).map(|word| labels(&problem, &word)));
        assert_eq!(
            pair.as_ref().map(|[input, _]| input.len()).filter(|&length| length <= 4),
            shortest.map(|input| input.len()),
            "{context}"
        );
        tally.note(if found.is_some() { "nonempty" } else { "empty" });
        if let Some(((_, value), [input, output])) = found.zip(pair) {
            assert_eq!(definitions::value(&problem, &input, &output), value, "{context}");
            assert!(value.is_some_and(is_enough), "{context}");
        }
    }
    tally.assert_at_least(10, &["nonempty", "empty"]);
}

#[test]
fn a_mealy_machine_is_judged_on_the_domain_only() {
    let problem = crate::format::load(
        &Source::read("@lookahead".as_ref()).unwrap(),
        &options("sum", "", "value >= 6"),
        &Budget::default(),
    )
    .unwrap()
    .problem;
    let judge = |answer: &str| {
        let dot = format!(
            "digraph {{ 0 -> 0 [label=\"a/{answer}\"]; 0 -> 0 [label=\"b/d\"]; 0 -> 0 [label=\"z/z\"]; __start0 -> 0 }}"
        );
        let machine = read_strategy(
            &Source::from_text("m.dot", &dot),
            &problem.model,
            &Options::default(),
            &Budget::default(),
        )
        .unwrap();
        check::check(&problem, &machine, &Budget::default())
            .unwrap()
            .map(|found| check::spelled(&check::sides(&found.rounds)[0]))
    };
    assert_eq!(judge("d"), None);
    assert_eq!(judge("c").as_deref(), Some("a a a a b"));
    assert_eq!(judge("z").as_deref(), Some("a b"));
}
