//! The solver against brute force on random contracts, and rates on the other kinds of model.

use fastrand::Rng;

use super::table::{INPUTS, OUTPUTS, Play, Table};
use crate::check::check;
use crate::model::{
    Budget, Goal, Number, Objective, Player, Problem, Quantity, StateId, Transducer,
};
use crate::referee::Influence;
use crate::synth::{BoundFromPosition, Method, Optimum, Solution, optimize, optimize_rate};
use crate::tests::certificates::help::accepted;
use crate::tests::generate::with_context;
use crate::tests::synthesis::{assert_tight, counted};
use crate::tests::tally::Tally;
use crate::tests::{confirmed, confirmed_winner, generate, load, options, solution};

/// How many rounds brute force looks ahead.
const HORIZON: usize = 5;
/// More than any of these small contracts needs, if its search ends.
const WORK: u64 = 1_000_000;

fn contract(seed: u64) -> (Table, Problem, String) {
    let rng = &mut Rng::with_seed(seed);
    let (bound, or_equal) = (rng.i32(0..8), ["", "="][rng.usize(..2)]);
    let ratio = format!("ratio <= {}/2 + {}", bound + 1, rng.i32(0..3));
    let measure = ["sum", "avg", "dsum"][rng.usize(..3)];
    let (low, high, measure, objective) = match rng.u8(..10) {
        0 => (-2, 3, measure, "boolean".to_owned()),
        1 | 2 => (-2, 3, measure, format!("value >{or_equal} {}/2", 3 - bound)),
        3..6 => (-2, 3, measure, "best".to_owned()),
        6 | 7 => (-2, 3, measure, format!("regret <{or_equal} {bound}/2")),
        8 => (-3, 0, "sum", ratio),
        _ => (0, 3, "sum", ratio),
    };
    let table = Table::random(rng, low, high);
    let (problem, context) =
        with_context(seed, &table.text(), &options(measure, "1/2", &objective));
    (table, problem, context)
}

/// Whether `strategy` survives every allowed input of up to `rounds` more letters.
fn survives(
    table: &Table,
    goal: &Goal,
    strategy: &Transducer,
    (state, play): (StateId, &Play),
    rounds: usize,
) -> bool {
    let answers = |input: usize| {
        let steps = &strategy.transitions[state];
        let step = steps.iter().find(|step| &strategy.letters[step.input] == INPUTS[input])?;
        let output = OUTPUTS.iter().position(|&name| name == &strategy.letters[step.output])?;
        let next = table.after(goal, play, input, output)?;
        Some(survives(table, goal, strategy, (step.to, &next), rounds - 1))
    };
    rounds == 0 || table.allowed(play.own.0).all(|input| answers(input) == Some(true))
}

#[test]
fn verdicts_and_strategies_agree_with_brute_force() {
    let mut tally = Tally::default();
    for seed in 0..2000 {
        let (table, problem, context) = contract(seed);
        let (goal, start, budget) = (&problem.goal, Table::start(), counted(10 * WORK));
        tally.note("problems");
        let mut solution = Solution::of(&problem, &budget).unwrap();
        let Ok(strategy) = solution.strategy(&budget) else {
            tally.skip("unknown");
            continue;
        };
        if let Some(strategy) = strategy {
            assert!(table.holds(goal, &start), "{context}");
            assert!(
                survives(&table, goal, &strategy, (strategy.initial, &start), HORIZON),
                "{context}"
            );
            assert_eq!(check(&problem, &strategy, &Budget::default()), Ok(None), "{context}");
            tally.note(format!("won with influence on {:?}", Influence::of(&problem.model.arena)));
            continue;
        }
        // Where he needs longer than brute force can look, the checker confirms his proof.
        let is_quick = !table.holds(goal, &start) || table.adam_wins_within(goal, &start, HORIZON);
        tally.note(if is_quick { "lost soon" } else { "lost late" });
        assert!(accepted(&mut solution, &context).is_some(), "{context}");
        assert_eq!(confirmed(solution), Ok(Player::Adam), "{context}");
    }
    let wins = ["Nothing", "CriticalMoments", "Assumptions"]
        .map(|it| format!("won with influence on {it}"));
    tally.assert_at_least(20, &[&wins[0], &wins[1], &wins[2], "lost soon", "lost late"]);
    tally.assert_under("skipped", 1, "problems");
}

#[test]
fn both_engines_and_brute_force_agree_on_every_position_of_a_play() {
    let mut tally = Tally::default();
    for seed in 0..1500 {
        let (table, problem, context) = contract(seed);
        let (goal, rng) = (&problem.goal, &mut Rng::with_seed(seed));
        let mut solutions =
            [Method::Beliefs, Method::WorkFunctions].map(|method| solution(&problem).by(method));
        let referee = solutions[0].referee.clone();
        let (mut position, mut play) = (referee.start(), Table::start());
        while referee.ending(&position).is_none() && position.clock.steps < 5 {
            let winners =
                solutions.each_mut().map(|it| it.winner_at(&position, &counted(WORK / 4)));
            let [Ok(winner), Ok(other)] = winners else { break };
            assert_eq!(winner, other, "{context}");
            assert!(winner == Player::Adam || !table.adam_wins_within(goal, &play, 3), "{context}");
            tally.note(winner.to_string());
            let input = rng.choice(Vec::from_iter(table.allowed(play.own.0))).unwrap();
            let output = rng.usize(..2);
            let Some(next) = table.after(goal, &play, input, output) else { break };
            play = next;
            for name in [INPUTS[input], OUTPUTS[output]] {
                position = referee.after(&position, referee.find_move(&position, name).unwrap());
            }
        }
    }
    tally.assert_at_least(500, &["Eve", "Adam"]);
}

#[test]
fn the_tightest_bound_from_the_start_and_after_a_round_is_kept_and_no_tighter_one() {
    let mut tally = Tally::default();
    for seed in 0..500 {
        let (_, problem, context) = contract(seed);
        let Some(quantity) = problem.goal.objective.quantity() else { continue };
        let base = solution(&problem).by(Method::Beliefs);
        let (referee, rng) = (&base.referee, &mut Rng::with_seed(seed));
        let keeps = |position, objective| {
            let mut solution = base.variant(problem.with_objective(objective));
            Ok(solution.winner_at(position, &counted(WORK))? == Player::Eve)
        };
        let (start, optimum) = (referee.start(), optimize(&problem, quantity, &counted(5 * WORK)));
        tally.note(assert_tight(&problem, optimum, 97, |it| keeps(&start, it), &context));
        tally.note("optima");
        let Some(input) = rng.choice(referee.moves(&start)) else { continue };
        let asked = referee.after(&start, input);
        let later = referee.after(&asked, rng.choice(referee.moves(&asked)).unwrap());
        let mut bounds = BoundFromPosition::new(&problem, &Budget::default()).unwrap();
        let optimum = bounds.tightest(&later, &counted(5 * WORK));
        tally.note(assert_tight(&problem, optimum, 97, |it| keeps(&later, it), &context));
        tally.note("optima");
    }
    tally.assert_at_least(30, &["exact", "no bound", "unbounded"]);
    tally.assert_under("open", 5, "optima");
}

/// The least mean of a loop after which a critical state can come. `None` if there is no such loop.
fn least_mean(table: &Table, rounds: &[Vec<(usize, usize, i32, usize)>]) -> Option<Number> {
    let mut means = Vec::new();
    for start in 0..rounds.len() {
        // The ends and totals of all walks of each length, up to that of a simple loop.
        let (mut walks, mut loops) = (vec![(start, 0)], Vec::new());
        let mut is_judged = false;
        for length in 1..=rounds.len() {
            let extend = |&(at, total): &(usize, i32)| {
                rounds[at].iter().map(move |&(_, _, weight, to)| (to, total + weight))
            };
            walks = walks.iter().flat_map(extend).collect();
            is_judged |= walks.iter().any(|&(at, _)| table.0[at].is_critical);
            let closed = walks.iter().filter(|&&(at, _)| at == start);
            loops.extend(closed.map(|&(_, total)| Number::from(total) / Number::from(length)));
        }
        means.extend(loops.into_iter().filter(|_| is_judged));
    }
    means.into_iter().min()
}

#[test]
fn the_highest_rate_is_that_of_the_best_strategy_without_memory() {
    let mut tally = Tally::default();
    for seed in 0..400 {
        let table = Table::random(&mut Rng::with_seed(seed), -3, 3);
        let problem = load(&table.text(), &options("sum", "", "boolean"));
        let means = table.safe_strategies().map(|rounds| least_mean(&table, &rounds));
        let (event, expected) = match means.max_by_key(|mean| (mean.is_none(), mean.clone())) {
            None => ("unsafe", Optimum::NoBound),
            Some(None) => ("never judged", Optimum::Unbounded),
            Some(Some(bound)) => ("finite", Optimum::Exact(Objective::Rate { bound })),
        };
        assert_eq!(
            optimize_rate(&problem, &Budget::default()).optimum,
            expected,
            "{}",
            table.text()
        );
        tally.note(event);
    }
    tally.assert_at_least(15, &["unsafe", "never judged", "finite"]);
}

#[test]
fn specifications_automata_and_games_keep_their_highest_rate_and_no_higher_one() {
    let mut tally = Tally::default();
    for seed in 0..300 {
        let text = generate::each_kind(&mut Rng::with_seed(seed), seed);
        let problem = load(&text, &options("sum", "", "rate >= 0"));
        let optimum = optimize(&problem, Quantity::Rate, &Budget::default());
        let Some(rate) = optimum.kept().and_then(Objective::rate) else { continue };
        for (above, expected) in
            [(Number::ZERO, Player::Eve), (Number::ONE / Number::from(4), Player::Adam)]
        {
            let problem = problem.with_objective(Objective::Rate { bound: rate + above });
            assert_eq!(confirmed_winner(&problem), Ok(expected), "{}\n{text}", problem.goal);
        }
        tally.note(problem.model.kind.noun());
    }
    tally.assert_at_least(20, &["specification", "automaton", "game"]);
}

#[test]
fn under_a_rate_adam_comes_back_to_a_critical_state_that_his_loop_avoids() {
    let text = "inputs = ['wait', 'bill']\noutputs = ['ok']\nvariables = { due = 'bool' }\nassume = []\n\
        critical = 'due'\nrules = [{ input = 'wait', output = 'ok', weight = -1, then = 'due = false' }, \
        { input = 'bill', output = 'ok', weight = 2, then = 'due = true' }]";
    let (problem, budget) = (load(text, &options("sum", "", "rate >= 0")), Budget::default());
    let mut solution = Solution::of(&problem, &budget).unwrap();
    let (referee, mut judged) = (solution.referee.clone(), Vec::new());
    let mut position = referee.start();
    while position.clock.steps < 500 {
        let advice = solution.judge(&position, &budget).unwrap().advice;
        position = referee.after(&position, advice.unwrap_or(referee.moves(&position)[0]));
        if referee.is_critical(&position) {
            judged.push(referee.slacks(&position).remove(0).1);
        }
    }
    assert!(judged.last().is_some_and(|slack| *slack < Number::from(-200)), "{judged:?}");
}
