//! The tightest bound of a given strategy, against `check` and the definitions.

use fastrand::Rng;

use super::contracts::table::Table;
use super::definitions::fails_on;
use super::synthesis::{short_inputs, strategy};
use super::tally::Tally;
use super::{generate, load, options};
use crate::check::check;
use crate::model::{Budget, Measure, Number, Objective, Problem, Quantity, Transducer};
use crate::synth::{Optimum, Rating, optimize_against};

/// A small problem of any kind, whose objective bounds the quantity.
fn question(rng: &mut Rng) -> (Problem, Quantity, String) {
    let measure = ["sum", "avg", "dsum"][rng.usize(..3)];
    let discount = ["1/2", "2/3", "9/10"][rng.usize(..3)];
    let is_hidden = rng.bool();
    let (low, high) = [(-2, 3), (-3, 0), (0, 3), (-3, -1)][rng.usize(..4)];
    let words = match rng.u8(0..3) {
        0 => generate::automaton_within(rng, 3, low, high),
        _ => generate::spec(rng, low, high),
    };
    let ratio = format!("ratio <= 1 + {}", rng.u8(0..3));
    let (text, quantity, options) = match (rng.u8(0..7), low * high >= 0) {
        (0 | 1, true) => (words, Quantity::Ratio, options("sum", "", &ratio)),
        (2 | 3, true) => (words, Quantity::Competitive, options("sum", "", &ratio)),
        (0 | 4, _) => (words, Quantity::Value, options(measure, discount, "value >= 0")),
        (1 | 5, _) => {
            let game = generate::game(rng, is_hidden);
            (game, Quantity::Value, options(measure, discount, "value >= 0"))
        }
        _ => (words, Quantity::Regret, options(measure, discount, "regret <= 1")),
    };
    (load(&text, &options), quantity, text)
}

/// The same for a contract.
fn contract_question(rng: &mut Rng) -> (Problem, Quantity, String) {
    let measure = ["sum", "avg", "dsum"][rng.usize(..3)];
    let (quantity, heaviest, options) = match rng.u8(0..4) {
        0 => (Quantity::Ratio, 0, options("sum", "", "ratio <= 1 + 1")),
        1 => (Quantity::Competitive, 0, options("sum", "", "ratio <= 1")),
        2 => (Quantity::Value, 3, options(measure, "2/3", "value >= 0")),
        _ => (Quantity::Regret, 3, options(measure, "2/3", "regret <= 1")),
    };
    let text = Table::random(rng, -3, heaviest).text();
    (load(&text, &options), quantity, text)
}

fn holds(problem: &Problem, strategy: &Transducer, objective: Objective) -> bool {
    check(&problem.with_objective(objective), strategy, &Budget::default()).unwrap().is_none()
}

fn judge_exact(problem: &Problem, strategy: &Transducer, quantity: Quantity, kept: &Objective) {
    let holds = |objective| holds(problem, strategy, objective);
    let (room, step) = (kept.room().unwrap(), Number::ONE / Number::from(50));
    assert!(holds(kept.clone()));
    if problem.model.has_words() && !problem.model.kind.is_contract() {
        let bound = problem.with_objective(kept.clone());
        assert!(!short_inputs(problem).any(|input| fails_on(&bound, strategy, &input)));
    }
    let less = &room - &step;
    match quantity {
        Quantity::Value | Quantity::Rate | Quantity::Regret => {
            assert!(!holds(problem.objective_with_room(quantity, &less)));
            assert_eq!(holds(kept.with_strictness(true)), kept.is_strict());
        }
        Quantity::Ratio => {
            assert!(less <= Number::ZERO || !holds(problem.objective_with_room(quantity, &less)));
        }
        Quantity::Competitive => {
            let constant = kept.additive_part();
            assert!(!holds(problem.ratio(&room, &(&constant - step))));
            assert!(room.is_one() || !holds(problem.ratio(&less, &(constant + Number::from(5)))));
        }
    }
}

/// Names the failing case, since the assertions do not.
struct Context(String);

impl Drop for Context {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", self.0);
        }
    }
}

#[test]
fn check_holds_at_the_bound_and_fails_just_inside_it() {
    let mut tally = Tally::default();
    for seed in 0..3300 {
        let ask = if seed < 2500 { question } else { contract_question };
        let (problem, quantity, text) = ask(&mut Rng::with_seed(seed));
        let _context = Context(format!("seed {seed}, {quantity:?}, {}\n{text}", problem.goal));
        tally.note("models");
        let Some(strategy) = strategy(&problem.with_objective(Objective::Boolean)) else {
            tally.skip("Eve cannot stay accepted");
            continue;
        };
        let Rating { optimum, flaw, word, lasso, .. } =
            optimize_against(&problem, &strategy, quantity, &Budget::default());
        assert!(flaw.is_none());
        let at = |room: Number| problem.objective_with_room(quantity, &room);
        let has_input = word.is_some() || lasso.is_some();
        match &optimum {
            Optimum::Exact(kept) => {
                judge_exact(&problem, &strategy, quantity, kept);
                assert!(has_input || (kept.is_ratio() && kept.room() == Some(Number::ZERO)));
                assert!(!kept.is_strict() || word.is_none());
                tally.note(format!("{quantity:?}"));
                tally.note(problem.model.kind.noun());
                match (&problem.goal.measure, lasso.is_some()) {
                    (_, false) => tally.note("reached"),
                    (Measure::Sum, true) => tally.note("the ratio of a loop"),
                    (Measure::Avg, true) => tally.note("an average limit"),
                    (Measure::Dsum(_), true) => tally.note("a discounted limit"),
                }
            }
            Optimum::NoBound => {
                assert!(has_input && !holds(&problem, &strategy, at(200.into())));
                tally.note(if word.is_some() { "a word breaks all" } else { "a loop breaks all" });
            }
            Optimum::Unbounded if problem.goal.objective.is_ratio() => {
                assert!(holds(&problem, &strategy, at(Number::ONE / Number::from(200))));
            }
            Optimum::Unbounded => assert!(holds(&problem, &strategy, at((-200).into()))),
            Optimum::Open { stop, .. } => panic!("{stop}"),
        }
    }
    tally.assert_at_least(50, &["Value", "Regret", "Ratio", "Competitive", "reached"]);
    let kinds =
        ["specification", "contract", "automaton", "game", "game with imperfect information"];
    tally.assert_at_least(50, &kinds);
    tally.assert_at_least(20, &["the ratio of a loop", "an average limit", "a discounted limit"]);
    tally.assert_at_least(50, &["a loop breaks all"]);
    tally.assert_at_least(3, &["a word breaks all"]);
    tally.assert_under("skipped", 50, "models");
}
