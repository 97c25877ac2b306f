//! Each feature of the other tools' grammars, with what it means here.

mod dot;
mod encodings;
mod fst;
mod hoa;
mod mpg;
mod quak;

use crate::format::{self, FileError, Options, Source, read_strategy};
use crate::model::{Budget, Model, Stop, Transducer};

/// The model of a file without a telling name, and its warnings.
fn model(text: &str, options: &Options) -> Result<(Model, String), FileError> {
    let loaded = format::load(&Source::from_text("<stdin>", text), options, &Budget::default())?;
    Ok((Model::clone(&loaded.problem.model), loaded.warnings.join("\n")))
}

/// The transitions of an automaton as `from letter weight to`, sorted.
fn arcs(model: &Model) -> String {
    let (arena, names, mut arcs) = (&model.arena, &model.vertices, Vec::new());
    for from in model.named_vertices() {
        for first in arena.edges(from) {
            for second in arena.edges(first.to) {
                let (letter, weight) =
                    (&model.labels[first.label], &arena.weights()[second.weight]);
                arcs.push(format!("{} {letter} {weight} {}", &names[from], &names[second.to]));
            }
        }
    }
    arcs.sort();
    arcs.join(", ")
}

/// A specification in which any of `outputs` answers any of `inputs`. Both are lists in TOML.
fn free_spec(inputs: &str, outputs: &str) -> String {
    format!("inputs = {inputs}\noutputs = {outputs}\nrules = [{{ input = '*', output = '*' }}]")
}

/// The strategy of a file without a telling name.
fn strategy(text: &str, spec: &str, budget: &Budget) -> Result<Transducer, FileError> {
    let problem = super::load(spec, &Options::default());
    read_strategy(&Source::from_text("<stdin>", text), &problem.model, &Options::default(), budget)
}

/// Every answer as `from input:output to`, sorted. A final state has a star.
fn answers(strategy: &Transducer) -> String {
    let name = |state| {
        format!("{}{}", &strategy.states[state], if strategy.is_final(state) { "*" } else { "" })
    };
    let others = strategy.alternatives.iter().map(|(from, step)| (*from, step));
    let mut answers = Vec::new();
    for (from, step) in strategy.all_transitions().chain(others) {
        let (input, output) = (&strategy.letters[step.input], &strategy.letters[step.output]);
        answers.push(format!("{} {input}:{output} {}", name(from), name(step.to)));
    }
    answers.sort();
    answers.join(", ")
}

#[track_caller]
fn assert_refused<T>(outcome: Result<T, FileError>, cause: &str) {
    let error = outcome.map(drop).expect_err(cause).to_string();
    assert!(error.contains(cause), "{error}\ndoes not say {cause}");
}

#[test]
fn every_reader_stops_with_its_budget() {
    const ROWS: usize = 20_000;
    let rows = |row: fn(usize) -> String| (0..ROWS).map(row).collect::<String>();
    let models = [
        format!("{};\n{}", ROWS - 1, rows(|n| format!("{n} MAX 0:1;\n"))),
        rows(|n| format!("a : 1, s{n} -> s0\n")),
        rows(|n| format!("{n} 0 a\n")),
    ];
    let hoa = "HOA: v1 Start: 0 AP: 0 controllable-AP: Acceptance: 0 t --BODY--";
    let strategies = [
        format!("digraph {{ __start0 -> 0 {} }}", rows(|n| format!("{n} -> 0 [label=\"a/x\"] "))),
        format!("{hoa} {} --END--", rows(|n| format!("State: {n} [t] 0 "))),
    ];
    let cancelled = Budget::default();
    cancelled.cancel();
    let budgets = [
        (Budget::default(), None),
        (Budget::new(None, 1), Some(Stop::Memory)),
        (cancelled, Some(Stop::Cancelled)),
    ];
    for (budget, stop) in budgets {
        for text in &models {
            let read = format::load(&Source::from_text("-", text), &Options::default(), &budget);
            assert_eq!(read.err().map(|error| error.stop()), stop.map(Some), "{}", &text[..20]);
        }
        for text in &strategies {
            let read = strategy(text, &free_spec("['a']", "['x']"), &budget);
            assert_eq!(read.err().map(|error| error.stop()), stop.map(Some), "{}", &text[..20]);
        }
    }
}
