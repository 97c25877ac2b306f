//! The replays against brute force, and words too long for it.

use dashu_int::UBig;
use fastrand::Rng;

use super::{Failure, PlayEnd, Replayed, beats_every_eve, check, hindsight, replay, sides};
use crate::format::{Options, Source, read_strategy};
use crate::model::{Budget, Folded, Kind, LabelId, Number, Problem, Rejection, Stop, VertexId};
use crate::tests::definitions::value_of_weights;
use crate::tests::{generate, load, options};

fn repeated(blocks: &[(&str, u64)]) -> Folded<String> {
    let block = |text: &str| text.split(' ').map(str::to_owned).collect();
    Folded { blocks: blocks.iter().map(|&(text, times)| (block(text), times.into())).collect() }
}

fn named(problem: &Problem, labels: &[LabelId]) -> Folded<String> {
    Folded::plain(&Vec::from_iter(
        labels.iter().map(|&label| problem.model.labels[label].to_owned()),
    ))
}

fn end_of(problem: &Problem, moves: &Folded<String>) -> PlayEnd {
    match replay(problem, moves, &Budget::default()).unwrap() {
        Replayed::Legal(end) => end,
        illegal => panic!("{illegal:?}"),
    }
}

/// One output word that has a run.
#[derive(Clone)]
struct Written {
    at: VertexId,
    moves: Vec<LabelId>,
    weights: Vec<Number>,
    has_failed: bool,
}

/// Writes out every run on one more letter, and merges none.
fn all_longer(problem: &Problem, runs: &[Written], input: LabelId) -> Vec<Written> {
    let arena = &problem.model.arena;
    let mut longer = Vec::new();
    for run in runs {
        let Some(first) = arena.edge_on(run.at, input) else { continue };
        for second in arena.edge_ids(arena.edge(first).to) {
            let mut run = Written { at: arena.edge(second).to, ..run.clone() };
            run.moves.extend([input, arena.edge(second).label]);
            if matches!(problem.model.kind, Kind::Spec(_)) {
                run.weights.push(arena.weight(first).clone());
            }
            run.weights.push(arena.weight(second).clone());
            longer.push(run);
        }
    }
    longer
}

#[test]
fn replays_agree_with_writing_out_every_run() {
    let budget = Budget::default();
    let (mut violations, mut beaten, mut outside) = (0, 0, 0);
    for (seed, (problem, context)) in generate::word_problems(0..500).enumerate() {
        let (model, goal) = (&problem.model, &problem.goal);
        let mut rng = Rng::with_seed(seed as u64);
        let start =
            Written { at: model.initial, moves: vec![], weights: vec![], has_failed: false };
        let (mut runs, mut input, mut is_beaten) = (vec![start], Vec::new(), false);
        for _ in 0..5 {
            let value = |run: &Written| value_of_weights(&problem, &run.weights);
            let best = runs.iter().filter(|run| model.arena.is_critical(run.at)).map(value).max();
            for run in &mut runs {
                let is_accepted = model.arena.is_critical(run.at);
                let is_violated = (best.as_ref())
                    .is_some_and(|best| !is_accepted || !goal.objective.accepts(&value(run), best));
                let (value, is_critical) = (Some(value(run)), best.is_some());
                let rejection =
                    (is_critical && !is_accepted).then_some(Rejection::NotFinal(run.at));
                let end = PlayEnd {
                    value,
                    is_critical,
                    is_accepted,
                    rejection,
                    best: best.clone(),
                    is_violated,
                };
                assert_eq!(end_of(&problem, &named(&problem, &run.moves)), end, "{context}");
                run.has_failed |= is_violated;
                violations += usize::from(is_violated);
            }
            let word = named(&problem, &input);
            let found = hindsight(model, &goal.measure, &word, &budget).unwrap();
            assert_eq!(found.as_ref().map(|found| &found.best), best.as_ref(), "{context}");
            if let Some(outputs) = found.map(|found| found.outputs.unwrap()) {
                let pairs = word.items().zip(outputs.items());
                let moves: Vec<_> = pairs.flat_map(|(a, x)| [a.clone(), x.clone()]).collect();
                let end = end_of(&problem, &Folded::plain(&moves));
                assert!(end.is_accepted && end.value == best, "{context}");
            }
            is_beaten |= best.is_some() && runs.iter().all(|run| run.has_failed);
            assert_eq!(beats_every_eve(&problem, &word, &budget), Ok(is_beaten), "{context}");
            beaten += usize::from(is_beaten);
            outside += usize::from(best.is_none());
            input.push(model.inputs[rng.usize(..model.inputs.len())]);
            runs = all_longer(&problem, &runs, input[input.len() - 1]);
        }
    }
    assert!(violations > 300 && beaten > 100 && outside > 100, "{violations} {beaten} {outside}");
}

#[test]
fn a_path_of_a_game_has_the_value_of_its_edges() {
    let mut games = 0;
    for (seed, (problem, context)) in (0..500).map(|seed| (seed, generate::problem(seed))) {
        let (model, arena) = (&problem.model, &problem.model.arena);
        if model.has_words() {
            continue;
        }
        games += 1;
        let mut rng = Rng::with_seed(seed);
        let (mut at, mut moves, mut weights) = (model.initial, Vec::new(), Vec::new());
        while moves.len() < 40
            && let Some(edge) = rng.choice(arena.edge_ids(at))
        {
            moves.push(model.edge_name(at, edge).into_owned());
            if model.kind == Kind::Game || model.implicit[at] {
                weights.push(arena.weight(edge).clone());
            }
            at = arena.edge(edge).to;
        }
        let end = end_of(&problem, &Folded::from_items(&moves));
        let value = value_of_weights(&problem, &weights);
        let is_violated = arena.is_critical(at) && !problem.goal.objective.accepts(&value, &value);
        assert_eq!((end.value, end.is_violated), (Some(value), is_violated), "{context}");
        let illegal = Replayed::Illegal { moves_before: moves.len().into(), name: "v9".into() };
        moves.push("v9".into());
        assert_eq!(
            replay(&problem, &Folded::plain(&moves), &Budget::default()),
            Ok(illegal),
            "{context}"
        );
    }
    assert!(games > 50, "only {games} games");
}

#[test]
fn folded_words_replay_as_unfolded_ones_do() {
    let budget = Budget::default();
    let mut in_domain = 0;
    for (seed, (problem, context)) in generate::word_problems(0..300).enumerate() {
        let mut rng = Rng::with_seed(seed as u64);
        let mut pick =
            |letters: &[LabelId]| &problem.model.labels[letters[rng.usize(..letters.len())]];
        let (inputs, outputs) = (&problem.model.inputs, &problem.model.outputs);
        let (a, x, b, y) = (pick(inputs), pick(outputs), pick(inputs), pick(outputs));
        // The block begins in the middle of a round.
        let block = format!("{x} {b} {y} {a}");
        let moves = repeated(&[(a, 1), (&block, 65 + seed as u64 % 8), (x, 1)]);
        let unfolded = Folded::plain(&Vec::from_iter(moves.items().cloned()));
        let replayed = replay(&problem, &moves, &budget).unwrap();
        assert_eq!(replayed, replay(&problem, &unfolded, &budget).unwrap(), "{context}");
        in_domain += usize::from(matches!(replayed, Replayed::Legal(end) if end.is_critical));
    }
    assert!(in_domain > 50, "only {in_domain} words in the domain");
}

/// Renting costs 1 a day, and buying 10 once. Inputs and outputs share the letter `day`.
const SKI: &str = "inputs = ['day']\noutputs = ['day', 'buy']\ninitial = 'p'\nfinal = ['p', 'q']
transitions = [
    { from = 'p', input = 'day', output = 'day', weight = -1, to = 'p' },
    { from = 'p', input = 'day', output = 'buy', weight = -10, to = 'q' },
    { from = 'q', input = 'day', output = 'day', to = 'q' }]";
const TRILLION: u64 = 1_000_000_000_000;

#[test]
fn a_trillion_rounds_are_exact_or_too_large() {
    let budget = Budget::default();
    let problem = load(SKI, &options("sum", "", "regret <= 10"));
    let end = end_of(&problem, &repeated(&[("day", 2 * TRILLION - 1), ("day", 1)]));
    assert_eq!((end.value, end.best), (Some(-Number::from(TRILLION)), Some((-10).into())));
    assert!(end.is_violated);
    let twice_bought = end_of(&problem, &repeated(&[("day buy", TRILLION)]));
    assert!(twice_bought.value.is_none() && twice_bought.is_violated);
    let illegal = Replayed::Illegal { moves_before: (2 * TRILLION).into(), name: "buy".into() };
    let out_of_turn = repeated(&[("day", 2 * TRILLION), ("buy", 1)]);
    assert_eq!(replay(&problem, &out_of_turn, &budget), Ok(illegal));

    let days = repeated(&[("day", TRILLION)]);
    let found = hindsight(&problem.model, &problem.goal.measure, &days, &budget).unwrap().unwrap();
    assert_eq!((found.best, found.outputs), ((-10).into(), None));
    let too_dear = load(SKI, &options("sum", "", "value >= -9"));
    assert_eq!(beats_every_eve(&too_dear, &days, &budget), Ok(true));
    let halved = load(SKI, &options("dsum", "1/2", "best"));
    assert_eq!(hindsight(&halved.model, &halved.goal.measure, &days, &budget), Err(Stop::Size));
    budget.cancel();
    assert_eq!(beats_every_eve(&problem, &days, &budget), Err(Stop::Cancelled));
}

#[test]
fn a_long_chain_has_the_same_value_as_a_path_and_in_hindsight() {
    let chain = "inputs = ['a']\noutputs = ['x']\nfinal = 'c = 3000'\nvariables = { c = '0..3000' }
        rules = [{ input = 'a', output = 'x', when = 'c < 3000', then = 'c = c + 1', weight = 3 }]";
    let discounted = Number::ONE - Number::from(4).pow(-3000);
    for (measure, value) in [("sum", Number::from(9000)), ("dsum", discounted)] {
        let problem = load(chain, &options(measure, "1/2", "best"));
        let end = end_of(&problem, &repeated(&[("a x", 3000)]));
        assert_eq!((end.value, end.best), (Some(value.clone()), Some(value)));
    }
}

/// The length of the counterexample, its failure, and whether it is said to be shortest.
fn loop_against_flaw(spec: &str) -> (UBig, Failure, bool) {
    let strategy = include_str!("../../tests/faults/explain/check-not-shortest.strategy.toml");
    let (options, budget) = (Options::default(), Budget::default());
    let problem = load(spec, &options);
    let strategy =
        read_strategy(&Source::from_text("s.toml", strategy), &problem.model, &options, &budget)
            .unwrap();
    let found = check(&problem, &strategy, &budget).unwrap().unwrap();
    (sides(&found.rounds)[0].len(), found.failure, found.is_shortest)
}

#[test]
fn a_counterexample_is_called_shortest_only_if_that_is_proved() {
    let spec = include_str!("../../tests/faults/explain/check-not-shortest.toml");
    let (length, failure, is_shortest) = loop_against_flaw(spec);
    assert!(matches!(failure, Failure::Value { .. }));
    assert_eq!((length, is_shortest), (1703u32.into(), true));
    // Here the loop violates after 3,513 rounds, which is further than the search goes.
    let (length, failure, is_shortest) =
        loop_against_flaw(&spec.replace("1700", "3500").replace("2500", "4000"));
    assert!(matches!(failure, Failure::NoAnswer { .. }));
    assert_eq!((length, is_shortest), (4000u32.into(), false));
}
