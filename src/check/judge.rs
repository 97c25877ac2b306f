//! The questions that this layer answers. A search finds a word, and a replay confirms it.
//!
//! Every number that is reported comes from the replay. If the two disagree, one of them has a
//! bug, and an assertion fails so that no wrong verdict is given.

use dashu_int::UBig;

use super::counterexample::{Counterexample, Failure, PlayLoop};
use super::graph::{Arc, PlayGraph};
use super::rate::{self, LosingLoop};
use super::replay::{self, Arithmetic, Demand, Followed, Stretch};
use super::round::{Round, moves, sides};
use super::violation::{self, EmptyWord, Path};
use super::{contracts, games, words};
use crate::model::{
    Budget, Folded, Goal, Lasso, Measure, Model, Number, Objective, Player, Problem, Stake, Stop,
    Transducer, VertexId,
};

const UNCONFIRMED: &str = "a word that the search found does not stand up to its replay";

/// `None` if `strategy` meets the objective.
pub fn check(
    problem: &Problem,
    strategy: &Transducer,
    budget: &Budget,
) -> Result<Option<Counterexample>, Stop> {
    check_from(problem, strategy, EmptyWord::Counts, budget)
}

/// Like [`check`], but the empty word may be let off.
pub fn check_from(
    problem: &Problem,
    strategy: &Transducer,
    empty_word: EmptyWord,
    budget: &Budget,
) -> Result<Option<Counterexample>, Stop> {
    budget.report("checking the strategy");
    let Problem { model, goal } = problem;
    let graph = &plays(problem, strategy, budget)?;
    let to_flaw = graph.shortest_path(&Vec::from_iter(0..graph.starts), Stake::Fatal);
    if let (None, Some(bound)) = (&to_flaw, goal.objective.rate()) {
        let found = rate::losing_loop(graph, goal, budget)?;
        return found.map(|it| confirmed_loop(model, bound, graph, &it, budget)).transpose();
    }
    let flaw_length = to_flaw.as_ref().map(Vec::len);
    let violating = violation::find(graph, goal, empty_word, flaw_length, budget)?;
    if let Some(Path { arcs, is_shortest }) = &violating
        && flaw_length.is_none_or(|length| arcs.len() < UBig::from(length))
    {
        let rounds = graph.rounds(arcs);
        let failure = confirmed_shortfall(problem, graph, arcs, &rounds, budget)?;
        return Ok(Some(Counterexample { rounds, failure, is_shortest: *is_shortest }));
    }
    let Some(to_flaw) = to_flaw else { return Ok(None) };
    let rounds = graph.rounds(&Folded::plain(&to_flaw));
    let failure = confirmed_flaw(model, strategy, &rounds, budget)?;
    // A violating path that is no shorter leaves open whether another one is.
    Ok(Some(Counterexample { rounds, failure, is_shortest: violating.is_none() }))
}

/// The graph of the plays of `strategy`. It weighs a rival run too if the objective has rivals.
pub fn plays(problem: &Problem, strategy: &Transducer, budget: &Budget) -> Result<PlayGraph, Stop> {
    let Problem { model, goal } = problem;
    if model.kind.is_contract() {
        contracts::product(model, &model.arena, strategy, goal.objective.has_rivals(), budget)
    } else if model.has_words() {
        words::product(model, strategy, goal.objective.has_rivals(), budget)
    } else {
        games::product(model, strategy, budget)
    }
}

/// A word, and its value unless that is too long to write down.
pub type Witness = (Folded<Round>, Option<Number>);

/// The paper's non-emptiness test: an accepted word worth at least the bound of `threshold`, or
/// more if its flag says that it is strict. In a game it is a path to a critical vertex.
pub fn witness(
    model: &Model,
    measure: &Measure,
    threshold: (&Number, bool),
    budget: &Budget,
) -> Result<Option<Witness>, Stop> {
    let (bound, strict) = threshold;
    // With the weights negated, such a word is a counterexample to the opposite bound.
    let graph = games::negated_paths(model, budget)?;
    let objective = Objective::Value { bound: -bound, strict: !strict };
    let opposite = Goal { measure: measure.clone(), objective };
    let Some(path) = violation::find(&graph, &opposite, EmptyWord::Counts, None, budget)? else {
        return Ok(None);
    };
    let rounds = graph.rounds(&path.arcs);
    let arithmetic = Arithmetic::new(model, measure);
    let Some(run) = accepted_run(model, &arithmetic, &rounds, budget)? else {
        return Ok(Some((rounds, None)));
    };
    let demand = Demand::of(&Objective::Value { bound: bound.clone(), strict });
    assert!(demand.is_met(&arithmetic, &run.total, &run.total, &run.span), "{UNCONFIRMED}");
    Ok(Some((rounds, Some(arithmetic.number(&run)))))
}

/// The total of a path that must end on a critical vertex. `None` if it is too long to write down.
fn accepted_run(
    model: &Model,
    arithmetic: &Arithmetic,
    rounds: &Folded<Round>,
    budget: &Budget,
) -> Result<Option<Stretch>, Stop> {
    let Followed::Legal { end, weights, .. } =
        replay::follow(model, &moves(rounds, model), budget)?
    else {
        panic!("{UNCONFIRMED}");
    };
    assert!(end.is_some_and(|end| model.arena.is_critical(end)), "{UNCONFIRMED}");
    if arithmetic.is_too_long(&weights.len()) {
        return Ok(None);
    }
    arithmetic.total(&weights, budget).map(Some)
}

/// By how much the play along `arcs`, whose moves are `rounds`, misses the objective.
fn confirmed_shortfall(
    problem: &Problem,
    graph: &PlayGraph,
    arcs: &Folded<Arc>,
    rounds: &Folded<Round>,
    budget: &Budget,
) -> Result<Failure, Stop> {
    let Problem { model, goal } = problem;
    let arithmetic = Arithmetic::new(model, &goal.measure);
    let Some(own) = accepted_run(model, &arithmetic, rounds, budget)? else {
        return Ok(Failure::LongValue);
    };
    let mut rival = None;
    if goal.objective.has_rivals() {
        let [input, _] = sides(rounds);
        rival = match replay::best_total(model, &arithmetic, &input, budget) {
            // The rival that the search followed is enough to show the violation.
            Err(Stop::Size) => {
                accepted_run(model, &arithmetic, &rivals_rounds(model, graph, arcs), budget)?
            }
            best => best?,
        };
        assert!(rival.is_some(), "{UNCONFIRMED}");
    }
    let best_total = &rival.as_ref().unwrap_or(&own).total;
    let is_met = Demand::of(&goal.objective).is_met(&arithmetic, &own.total, best_total, &own.span);
    assert!(!is_met, "{UNCONFIRMED}");
    let reached = arithmetic.number(&own);
    let best = rival.map(|rival| arithmetic.number(&rival));
    let needed = goal.objective.required(best.as_ref().unwrap_or(&reached)).unwrap_or_default();
    Ok(Failure::Value { reached, needed, best })
}

/// The play with one lap of `found`, which must fall short of the rate `bound`.
fn confirmed_loop(
    model: &Model,
    bound: &Number,
    graph: &PlayGraph,
    found: &LosingLoop,
    budget: &Budget,
) -> Result<Counterexample, Stop> {
    let lasso = found.lasso.map(|arc| graph.round(arc));
    let exit: Vec<_> = found.exit.iter().map(|arc| graph.round(arc)).collect();
    let sums = Arithmetic::new(model, &Measure::Sum);
    let end_and_total = |parts: &[&[Round]]| -> Result<(VertexId, Number), Stop> {
        let moves = moves(&Folded::plain(&parts.concat()), model);
        let Followed::Legal { end: Some(end), weights, .. } =
            replay::follow(model, &moves, budget)?
        else {
            panic!("{UNCONFIRMED}");
        };
        Ok((end, sums.number(&sums.total(&weights, budget)?)))
    };
    let Lasso { prefix, cycle } = &lasso;
    let (entry, before) = end_and_total(&[prefix])?;
    let (back, after) = end_and_total(&[prefix, cycle])?;
    let (end, _) = end_and_total(&[prefix, cycle, &exit])?;
    let weight = after - before;
    let [steps_before, steps] = [prefix, cycle].map(|it| it.len() * model.kind.steps_per_round());
    let average = &weight / Number::from(steps);
    assert!(entry == back && model.arena.is_critical(end) && average < *bound, "{UNCONFIRMED}");
    let (noun, first) = (model.kind.step_noun(), steps_before + 1);
    let place = match steps {
        1 => format!("{noun} {first}"),
        _ => format!("{noun}s {first} to {}", steps_before + steps),
    };
    let rounds = Folded::from_items(&[&prefix[..], cycle, &exit].concat());
    let laps = Box::new(PlayLoop { lasso, exit, weight, best_weight: None });
    Ok(Counterexample {
        rounds,
        failure: Failure::Rate { laps, average, place },
        is_shortest: false,
    })
}

/// The play along `arcs`, with the rival's outputs in place of Eve's.
fn rivals_rounds(model: &Model, graph: &PlayGraph, arcs: &Folded<Arc>) -> Folded<Round> {
    arcs.flat_map(|arc| [graph.rivals_round(arc, model)])
}

/// What is wrong at the end of a play that leads to a fatal node.
fn confirmed_flaw(
    model: &Model,
    strategy: &Transducer,
    rounds: &Folded<Round>,
    budget: &Budget,
) -> Result<Failure, Stop> {
    if model.kind.is_contract() {
        let rounds: Vec<_> = rounds.items().cloned().collect();
        return Ok(contracts::flaw(model, strategy, &rounds, budget)?.expect(UNCONFIRMED));
    }
    if model.has_words() {
        let [input, _] = sides(rounds);
        let sums = Arithmetic::new(model, &Measure::Sum);
        let is_in_domain = replay::best_total(model, &sums, &input, budget)?.is_some();
        return Ok(words::flaw(model, strategy, rounds, is_in_domain).expect(UNCONFIRMED));
    }
    // The strategy's last move is illegal, or the play ends where it owes one.
    let moves = moves(rounds, model);
    let is_stuck = match replay::follow(model, &moves, budget)? {
        Followed::Illegal { moves_before, .. } => moves_before + UBig::ONE == moves.len(),
        Followed::Legal { end, .. } => end.is_some_and(|end| model.arena.owner(end) == Player::Eve),
    };
    assert!(is_stuck, "{UNCONFIRMED}");
    Ok(Failure::NoMove)
}
