//! `check` and its replays on seeded contracts, against trying every play.

use fastrand::Rng;

use super::controllers::{Controller, Run};
use crate::check::{self, Failure, Replayed};
use crate::model::{Budget, Folded, Number, Objective, Problem, Quantity, Transducer};
use crate::synth::{Optimum, optimize_against};
use crate::tests::contracts::table::{INPUTS, OUTPUTS, Table};
use crate::tests::tally::Tally;
use crate::tests::{load, options};

const MOST_ROUNDS: usize = 5;

pub struct Case {
    table: Table,
    pub problem: Problem,
    controller: Controller,
    strategy: Transducer,
    pub context: String,
}

/// A contract with any objective but a rate, and a controller for it.
pub fn case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let (bound, or_equal) = (rng.i32(0..8), ["", "="][rng.usize(..2)]);
    let measure = ["sum", "avg", "dsum"][rng.usize(..3)];
    let (measure, objective, heaviest) = match rng.u8(0..7) {
        0 => (measure, "boolean".to_owned(), 3),
        1 => (measure, "best".to_owned(), 3),
        2 | 3 => (measure, format!("value >{or_equal} -{bound}/2"), 3),
        4 | 5 => (measure, format!("regret <{or_equal} {bound}/2"), 3),
        _ => ("sum", format!("ratio <= {}/2 + 1", bound + 2), 0),
    };
    let mut table = Table::random(rng, -3, heaviest);
    table.0[0].is_broken = rng.u8(0..40) == 0;
    let (text, controller) = (table.text(), table.controller(rng));
    let problem = load(&text, &options(measure, "2/3", &objective));
    let (strategy, context) =
        (controller.transducer(rng), format!("seed {seed}, {}\n{text}", problem.goal));
    Case { table, problem, controller, strategy, context }
}

/// The words over two letters with at most `most` of them, the shortest first.
fn words(most: usize) -> impl Iterator<Item = Vec<usize>> {
    let word = |length, bits: usize| (0..length).map(|index| bits >> index & 1).collect();
    (0..=most).flat_map(move |length| (0..1 << length).map(move |bits| word(length, bits)))
}

fn named(inputs: &[usize]) -> Folded<String> {
    Folded::plain(&Vec::from_iter(inputs.iter().map(|&input| INPUTS[input].to_owned())))
}

#[test]
fn check_finds_a_shortest_failure() {
    let mut tally = Tally::default();
    for Case { table, problem, controller, strategy, context } in (0..1500).map(case) {
        let defeats = |inputs: &Vec<usize>| table.defeats(&problem.goal, &controller, inputs);
        let shortest = words(MOST_ROUNDS).find(defeats).map(|inputs| inputs.len());
        let Some(found) = check::check(&problem, &strategy, &Budget::default()).unwrap() else {
            assert_eq!(shortest, None, "{context}");
            tally.note("holds");
            continue;
        };
        let [inputs, _] = check::sides(&found.rounds);
        let inputs: Vec<_> = inputs.items().map(|name| usize::from(name == INPUTS[1])).collect();
        assert_eq!(Some(inputs.len()).filter(|&it| it <= MOST_ROUNDS), shortest, "{context}");
        assert!(inputs.len() > 10 || defeats(&inputs), "{context}");
        let reason = found.reason(&problem.goal.objective);
        assert!(!reason.contains("domain") && !reason.contains("accept"), "{reason}");
        tally.note(match &found.failure {
            Failure::Contract(lapse) => format!("{lapse:?}")
                .replace(|it: char| !it.is_alphabetic(), " ")
                .split(' ')
                .take(1)
                .collect(),
            Failure::Value { best: Some(_), .. } => "rival".to_owned(),
            _ => "threshold".to_owned(),
        });
    }
    let lapses = ["BrokenAtStart", "Broken", "Unanswerable", "NoRule", "NoAnswer"];
    tally.assert_at_least(10, &lapses);
    tally.assert_at_least(100, &["holds", "rival", "threshold"]);
}

#[test]
fn hindsight_and_fatal_inputs_follow_the_definitions() {
    let (mut tally, budget) = (Tally::default(), &Budget::default());
    for Case { table, problem, context, .. } in (0..400).map(case) {
        for inputs in words(3) {
            let (goal, input) = (&problem.goal, named(&inputs));
            let found = check::hindsight(&problem.model, &goal.measure, &input, budget).unwrap();
            assert_eq!(found.map(|it| it.best), table.best(goal, &inputs), "{inputs:?}: {context}");
            let is_fatal = check::beats_every_eve(&problem, &input, budget).unwrap();
            assert_eq!(
                is_fatal,
                table.is_fatal(goal, &Run::default(), &inputs),
                "{inputs:?}: {context}"
            );
            tally.note(if is_fatal { "fatal" } else { "not fatal" });
        }
    }
    tally.assert_at_least(500, &["fatal", "not fatal"]);
}

#[test]
fn a_replay_ends_as_the_definitions_say() {
    let mut tally = Tally::default();
    for Case { table, problem, context, .. } in (0..200).map(case) {
        for letters in words(6).filter(|letters| letters.len() % 2 == 0) {
            let (mut run, mut is_legal) = (Some(Run::default()), true);
            for round in letters.chunks(2) {
                is_legal &= run.as_ref().is_some_and(|run| table.allows(run, round[0]));
                run = run.and_then(|run| table.run_after(&run, round[0], round[1]));
            }
            let names = letters.chunks(2).flat_map(|it| [INPUTS[it[0]], OUTPUTS[it[1]]]);
            let moves = Folded::plain(&Vec::from_iter(names.map(str::to_owned)));
            let replayed = check::replay(&problem, &moves, &Budget::default()).unwrap();
            assert_eq!(matches!(replayed, Replayed::Legal(_)), is_legal, "{moves:?}: {context}");
            let Replayed::Legal(end) = replayed else { continue };
            let inputs: Vec<_> = letters.iter().copied().step_by(2).collect();
            let fails = run.as_ref().is_none_or(|run| table.fails(&problem.goal, run, &inputs));
            let value = run.map(|run| run.value(&problem.goal));
            assert_eq!((end.is_violated, end.value), (fails, value), "{moves:?}: {context}");
            tally.note(format!("violated: {fails}, rejected: {}", end.rejection.is_some()));
        }
    }
    let sorts = [
        "violated: true, rejected: true",
        "violated: true, rejected: false",
        "violated: false, rejected: false",
    ];
    tally.assert_at_least(300, &sorts);
}

/// The lowest average of a loop that is judged, and the least credit for that rate.
fn rate_and_credit(table: &Table, controller: &Controller) -> Option<(Number, Number)> {
    let (plays, sum) =
        (table.simple_plays(controller), |it: &[i32]| Number::from(it.iter().sum::<i32>()));
    let average = |(run, states): &(Run, Vec<usize>)| {
        let (last, earlier) = states.split_last()?;
        let lap = &run.weights[earlier.iter().position(|state| state == last)?..];
        table.is_judged_after(controller, *last).then(|| sum(lap) / Number::from(lap.len()))
    };
    let rate = plays.iter().filter_map(average).min()?;
    let critical = plays.iter().map(|(run, _)| run).filter(|run| table.is_critical(run.state));
    let debts = critical.map(|run| &rate * Number::from(run.weights.len()) - sum(&run.weights));
    let credit = debts.fold(Number::ZERO, Number::max);
    Some((rate, credit))
}

#[test]
fn a_strategy_keeps_the_average_of_its_worst_loop_and_no_more() {
    let (mut tally, budget) = (Tally::default(), &Budget::default());
    for Case { table, problem, controller, strategy, context } in (0..1500).map(case) {
        let Ok(problem) = problem.bounding(Quantity::Rate) else { continue };
        let failure_at = |bound: Number| {
            let problem = problem.with_objective(Objective::Rate { bound });
            check::check(&problem, &strategy, budget).unwrap().map(|found| found.failure)
        };
        let rating = optimize_against(&problem, &strategy, Quantity::Rate, budget);
        if let Some(Failure::Contract(_)) = failure_at(Number::from(4)) {
            assert!(rating.optimum == Optimum::NoBound && rating.flaw.is_some(), "{context}");
            tally.note("unsafe");
        } else if let Some((rate, credit)) = rate_and_credit(&table, &controller) {
            assert_eq!(failure_at(rate.clone()), None, "{context}");
            // The averages of simple loops have denominators up to 8, so none lies in between.
            let Some(Failure::Rate { average, .. }) =
                failure_at(&rate + Number::ONE / Number::from(100))
            else {
                panic!("{context}");
            };
            assert_eq!(average, rate, "{context}");
            let worst = rating.lasso.expect(&context);
            assert_eq!(worst.weight / Number::from(worst.lasso.cycle.len()), rate, "{context}");
            assert_eq!(rating.word.is_some(), !credit.is_zero(), "{context}");
            tally.note(if credit.is_zero() { "no credit" } else { "credit" });
            let kept = Optimum::Exact(Objective::Rate { bound: rate });
            assert_eq!((rating.optimum, rating.credit), (kept, Some(credit)), "{context}");
        } else {
            assert_eq!(failure_at(Number::from(4)), None, "{context}");
            assert_eq!((rating.optimum, rating.credit), (Optimum::Unbounded, None), "{context}");
            tally.note("no loop is judged");
        }
    }
    tally.assert_at_least(40, &["unsafe", "credit", "no credit", "no loop is judged"]);
}
