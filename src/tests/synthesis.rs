//! Verdicts, strategies and the optimizer against the definitions and their laws.

use std::time::Duration;

use fastrand::Rng;

use super::definitions::{self, Word, fails_on, words};
use super::generate::{self, word_problems};
use super::tally::Tally;
use super::{confirmed_winner, load, options, solution, winner};
use crate::format::Options;
use crate::model::{
    Budget, Extended, Folded, Measure, Number, Objective, Player, Problem, Stop, Transducer,
};
use crate::play::Session;
use crate::synth::{self, Optimum};

pub fn strategy(problem: &Problem) -> Option<Transducer> {
    solution(problem).strategy(&Budget::default()).unwrap()
}

/// A budget that only `work` ends. Its deadline is out of reach, and keeps the search for the
/// tightest bound from setting one of its own.
pub fn counted(work: u64) -> Budget {
    Budget::new(Some(Duration::from_secs(86_400)), Budget::DEFAULT_MEBIBYTES)
        .with_work(work, Stop::Effort)
}

pub fn labels(problem: &Problem, word: &Folded<String>) -> Word {
    let labels = problem.model.labels.lookup();
    word.items().map(|name| labels[name.as_str()]).collect()
}

pub fn short_inputs(problem: &Problem) -> impl Iterator<Item = Word> {
    (0..=4).flat_map(|length| words(&problem.model.inputs, length))
}

/// Asserts that Eve `keeps` what `optimum` says she does, and no bound that is tighter by one in so
/// many `parts`. Returns what sort of optimum it is.
pub fn assert_tight(
    problem: &Problem,
    optimum: Optimum,
    parts: u8,
    keeps: impl Fn(Objective) -> Result<bool, Stop>,
    context: &str,
) -> &'static str {
    let quantity = problem.goal.objective.quantity().unwrap();
    let with_room = |room: Number| {
        problem.allows_room(&room).then(|| problem.objective_with_room(quantity, &room))
    };
    let (sort, kept, lost) = match optimum {
        Optimum::Exact(kept) => {
            let tighter = kept.room().unwrap() - Number::ONE / Number::from(parts);
            let is_ratio_below_zero = kept.is_ratio() && tighter < Number::ZERO;
            ("exact", Some(kept), with_room(tighter).filter(|_| !is_ratio_below_zero))
        }
        Optimum::NoBound => ("no bound", None, with_room(12.into())),
        Optimum::Unbounded => ("unbounded", with_room((-100).into()), None),
        Optimum::Open { kept, lost, .. } => ("open", kept, lost),
    };
    assert_ne!(kept.map(&keeps), Some(Ok(false)), "{sort}, {context}");
    assert_ne!(lost.map(&keeps), Some(Ok(true)), "{sort}, {context}");
    sort
}

#[test]
fn each_winner_has_a_strategy_that_holds_up() {
    let mut eves = 0;
    for (problem, context) in (0..1500).map(generate::problem) {
        eves += usize::from(
            confirmed_winner(&problem).unwrap_or_else(|why| panic!("{why}\n{context}"))
                == Player::Eve,
        );
    }
    assert!((400..1100).contains(&eves), "the sample is one-sided: {eves}");
}

#[test]
fn verdicts_agree_with_brute_force() {
    let mut tally = Tally::default();
    for (problem, context) in word_problems(0..500) {
        match strategy(&problem) {
            Some(strategy) => {
                tally.note("Eve wins");
                let fails = |input: Word| fails_on(&problem, &strategy, &input);
                assert!(!short_inputs(&problem).any(fails), "{context}");
            }
            None => {
                let mut session = Session::new(solution(&problem));
                assert_eq!(session.play_out(&Budget::default()), Ok(Player::Adam), "{context}");
                let [input, output] = [Player::Adam, Player::Eve]
                    .map(|side| labels(&problem, &Folded::from_items(&session.history.word(side))));
                tally.note("Adam wins");
                if input.len() > 9 {
                    tally.skip("a long play");
                } else {
                    assert!(definitions::violates(&problem, &input, &output), "{context}");
                }
            }
        }
    }
    tally.assert_at_least(100, &["Eve wins", "Adam wins"]);
    tally.assert_under("skipped", 5, "Adam wins");
}

#[test]
fn the_machine_knows_the_winner_after_any_moves() {
    let mut tally = Tally::default();
    for (seed, (problem, context)) in (0..).zip((0..400).map(generate::problem)) {
        let (mut rng, budget) = (Rng::with_seed(seed), Budget::default());
        let mut session = Session::new(solution(&problem));
        let mut wander = |session: &mut Session| {
            let moves = session.moves();
            !moves.is_empty() && session.play(&moves[rng.usize(..moves.len())]).is_ok()
        };
        (0..seed % 6).for_each(|_| _ = wander(&mut session));
        let winner = session
            .autoplayer
            .solution_mut()
            .judge(session.history.position(), &budget)
            .unwrap()
            .winner();
        if !session.moves().is_empty() {
            tally.note(format!("{winner} is yet to win"));
        }
        let most_moves = if winner == Player::Eve { 20 } else { 2000 };
        for _ in 0..most_moves {
            let goes_on = if session.history.position().turn == winner {
                session.play_machine(&budget).is_ok()
            } else {
                wander(&mut session)
            };
            if !goes_on {
                break;
            }
        }
        let ending = session.history.referee.ending(session.history.position());
        assert_eq!(ending.map_or(Player::Eve, |ending| ending.winner()), winner, "{context}");
    }
    tally.assert_at_least(50, &["Eve is yet to win", "Adam is yet to win"]);
}

#[test]
fn best_is_no_regret_and_loosening_never_loses() {
    let mut tally = Tally::default();
    for (problem, context) in word_problems(0..300).filter(|(problem, _)| {
        problem.goal.measure.discount().is_none_or(|d| d.numerator().is_one())
    }) {
        let wins = |objective| winner(&problem.with_objective(objective)) == Player::Eve;
        let half = |halves: i32| Number::from(halves) / Number::from(2);
        assert_eq!(
            wins(Objective::Best),
            wins(Objective::Regret { bound: half(0), strict: false }),
            "{context}"
        );
        let steps = || (0..4).flat_map(|halves| [(halves, true), (halves, false)]);
        let regrets =
            steps().map(|(halves, strict)| wins(Objective::Regret { bound: half(halves), strict }));
        let values =
            steps().map(|(halves, strict)| wins(Objective::Value { bound: half(-halves), strict }));
        let chains: [(_, Vec<_>); 2] = [("regret", regrets.collect()), ("value", values.collect())];
        for (quantity, mut chain) in chains {
            if chain.contains(&true) && chain[1..].contains(&false) {
                tally.note(format!("the {quantity} matters"));
            }
            chain.push(wins(Objective::Boolean));
            assert!(chain.is_sorted(), "{quantity}, {context}");
        }
    }
    tally.assert_at_least(10, &["the regret matters", "the value matters"]);
}

#[test]
fn an_exact_optimum_is_kept_and_nothing_tighter_is() {
    let mut tally = Tally::default();
    for (problem, context) in (0..400).map(generate::problem) {
        let Some(quantity) = problem.goal.objective.quantity() else { continue };
        let typical = problem.with_objective(problem.objective_with_room(quantity, &Number::ONE));
        tally.note("optima");
        if synth::open_question(&typical).is_some() {
            tally.note("open questions");
            continue;
        }
        // Some searches would never end. Those that run out of work are counted.
        let optimum = synth::optimize(&problem, quantity, &counted(3_000_000));
        let keeps = |objective| Ok(winner(&problem.with_objective(objective)) == Player::Eve);
        tally.note(assert_tight(&problem, optimum, 16, keeps, &context));
    }
    tally.assert_at_least(10, &["exact", "no bound", "unbounded"]);
    tally.assert_under("open questions", 10, "optima");
    tally.assert_under("open", 10, "optima");
}

#[test]
fn other_discounts_are_answered_rightly_or_not_at_all() {
    let mut answered = 0;
    for seed in 0..80 {
        let text = generate::spec(&mut Rng::with_seed(seed), -2, 3);
        let problem = load(&text, &options("dsum", "2/3", "regret <= 3/4"));
        match confirmed_winner(&problem) {
            Ok(_) => answered += 1,
            Err(why) => assert!(why.contains("default effort"), "{why}\n{text}"),
        }
    }
    assert!(answered >= 75, "only {answered} answers");
}

#[test]
fn sums_past_64_bits_are_exact_at_the_bound() {
    let game = "kind = 'game'\ninitial = 'p'\neve = []\ncritical = ['r']\nedges = [
        { from = 'p', weight = 9223372036854775807, to = 'q' }, { from = 'q', weight = '1e40', to = 'r' }]";
    let total = "10000000000000000000009223372036854775807";
    for (relation, expected) in [(">=", Player::Eve), (">", Player::Adam)] {
        let problem = load(game, &options("sum", "", &format!("value {relation} {total}")));
        assert_eq!(confirmed_winner(&problem), Ok(expected));
    }
}

#[test]
fn the_mean_payoff_specification_is_realizable_exactly_when_some_credit_is_enough() {
    let mut tally = Tally::default();
    for seed in 0..150 {
        let text = generate::game(&mut Rng::with_seed(seed), false);
        let all_critical = text
            .lines()
            .filter(|line| !line.starts_with("critical"))
            .collect::<Vec<_>>()
            .join("\n");
        let game =
            load(&(all_critical + "\ncritical = ['v0', 'v1', 'v2', 'v3']"), &Options::default());
        assert_eq!(game.goal.measure, Measure::Sum);
        let credit =
            synth::values(&game, &[game.model.initial], &Budget::default()).unwrap().remove(0);
        let spec = synth::mean_payoff_spec(&game.model).unwrap();
        let winner = winner(&spec);
        tally.note(winner.to_string());
        assert_eq!(winner == Player::Eve, credit != Extended::MinusInfinity, "{text}");
    }
    tally.assert_at_least(10, &["Eve", "Adam"]);
}

#[test]
fn a_determinized_automaton_is_deterministic_and_within_its_regret() {
    let mut tally = Tally::default();
    for (problem, context) in word_problems(0..400)
        .filter(|(problem, _)| problem.model.kind == crate::model::Kind::Automaton)
    {
        let Some(strategy) = strategy(&problem) else { continue };
        tally.note("determinized");
        let result = synth::determinized(&problem, &strategy).unwrap();
        let arena = &result.model.arena;
        assert!(
            arena
                .vertices()
                .all(|vertex| !result.model.implicit[vertex] || arena.edges(vertex).len() == 1),
            "{context}"
        );
        for input in short_inputs(&problem) {
            let (best, value) =
                (definitions::best(&problem, &input), definitions::best(&result, &input));
            assert_eq!(best.is_some(), value.is_some(), "{context}");
            assert!(
                value
                    .zip(best)
                    .is_none_or(|(value, best)| problem.goal.objective.accepts(&value, &best)),
                "{context}"
            );
        }
    }
    tally.assert_at_least(20, &["determinized"]);
}
