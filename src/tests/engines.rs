//! The two engines for regret and ratio against each other, and the optima against both.

use fastrand::Rng;

use super::known::{read, rows};
use super::matrices::positions;
use super::synthesis::counted;
use super::tally::Tally;
use super::{confirmed, generate, load, options, solution, winner, with_settings};
use crate::explain::forcing_lap;
use crate::model::{Budget, Number, Objective, Player, Problem, Quantity, Stop};
use crate::synth::{Method, Optimum, Solution, optimize, optimize_with_loop};

/// More than any of these small models needs, if its work functions are finitely many.
const WORK: u64 = 300_000;

/// A model of costs or of gains, with a partial domain, as a specification or an automaton.
fn model(rng: &mut Rng, low: i32, high: i32) -> String {
    if rng.u8(0..4) == 0 {
        generate::automaton_within(rng, 3, low, high)
    } else {
        generate::spec(rng, low, high)
    }
}

fn problem(seed: u64) -> (Problem, String) {
    let rng = &mut Rng::with_seed(seed);
    let regret = format!("regret <{} {}/2", ["", "="][rng.usize(..2)], rng.i32(1..9));
    let ratio = format!("ratio <= {}/2 + {}", rng.i32(1..7), rng.i32(0..3));
    let (text, options) = match rng.u8(0..4) {
        0 => (model(rng, -2, 3), options("sum", "", &regret)),
        1 => (model(rng, -2, 3), options("avg", "", &regret)),
        2 => (model(rng, -3, 0), options("sum", "", &ratio)),
        _ => (model(rng, 0, 3), options("sum", "", &ratio)),
    };
    generate::with_context(seed, &text, &options)
}

/// `None` if the work functions seem to be endless.
pub fn by_work_functions(problem: &Problem) -> Option<Solution> {
    let budget = Budget::default().with_work(WORK, Stop::Effort);
    let mut solution = Solution::of(problem, &budget).unwrap().by(Method::WorkFunctions);
    match solution.winner(&budget) {
        Ok(_) => Some(solution),
        Err(Stop::Effort) => None,
        Err(stop) => panic!("{stop}"),
    }
}

fn by_beliefs(problem: &Problem) -> Solution {
    solution(problem).by(Method::Beliefs)
}

/// Both engines judge each position of a random play, blunders and all.
fn agree_on_a_play(
    work: &mut Solution,
    beliefs: &mut Solution,
    rng: &mut Rng,
    tally: &mut Tally,
    context: &str,
) {
    let budget = Budget::default();
    for position in positions(&beliefs.referee, rng).iter().take(10) {
        // After a blunder of Adam's the weights may matter for the first time.
        let Ok(judged) = work.judge(position, &budget.with_work(4 * WORK, Stop::Effort)) else {
            return tally.skip("endless later");
        };
        assert!(!work.is_searching(), "the game lacks a position\n{context}");
        let expected = beliefs.judge(position, &budget).unwrap().winner();
        assert_eq!(judged.winner(), expected, "{context}");
        tally.note("positions");
    }
}

#[test]
fn the_engines_agree_and_the_strategies_of_the_work_functions_win() {
    let mut tally = Tally::default();
    for seed in 0..3000 {
        let (problem, context) = problem(seed);
        tally.note("problems");
        let Some(mut work) = by_work_functions(&problem) else {
            tally.skip("endless work functions");
            continue;
        };
        let mut beliefs = by_beliefs(&problem);
        let expected = beliefs.winner(&Budget::default()).unwrap();
        // Eve's strategy comes from the game without her useless answers, and the play may leave it.
        assert_eq!(confirmed(by_work_functions(&problem).unwrap()), Ok(expected), "{context}");
        agree_on_a_play(&mut work, &mut beliefs, &mut Rng::with_seed(seed), &mut tally, &context);
        tally.note(expected.to_string());
    }
    tally.assert_at_least(500, &["Eve", "Adam", "positions"]);
    tally.assert_under("skipped", 35, "problems");
}

#[test]
fn an_exact_ratio_is_kept_and_a_slightly_smaller_one_is_not() {
    let mut tally = Tally::default();
    let nudge = Number::ONE / Number::from(97);
    for seed in 0..400 {
        let (problem, context) = problem(seed);
        let quantity = problem.goal.objective.quantity().unwrap();
        tally.note("problems");
        let budget = counted(100 * WORK);
        let beliefs_say = |objective: Objective| {
            by_beliefs(&problem.with_objective(objective)).winner(&Budget::default()).unwrap()
        };
        let with_room = |room: &Number| beliefs_say(problem.objective_with_room(quantity, room));
        match optimize(&problem, quantity, &budget) {
            Optimum::Exact(kept) => {
                let tighter = kept.room().unwrap() - &nudge;
                assert_eq!(beliefs_say(kept), Player::Eve, "{context}");
                if tighter > Number::ZERO {
                    assert_eq!(with_room(&tighter), Player::Adam, "{context}");
                    tally.note("tight");
                }
            }
            Optimum::NoBound => {
                assert_eq!(with_room(&12.into()), Player::Adam, "{context}");
                tally.note("no bound");
            }
            Optimum::Unbounded => assert_eq!(winner(&problem), Player::Eve, "{context}"),
            Optimum::Open { .. } => tally.skip("not exact"),
        }
    }
    tally.assert_at_least(40, &["tight", "no bound"]);
    tally.assert_under("skipped", 5, "problems");
}

fn competitive(file: &str, settings: &[&str]) -> [String; 2] {
    let problem = load(&read(file), &with_settings(settings));
    match optimize(&problem, Quantity::Competitive, &counted(u64::MAX)) {
        Optimum::Exact(kept) => {
            [kept.room().unwrap(), kept.additive_part()].map(|it| it.to_string())
        }
        other => panic!("{file}: {other:?}"),
    }
}

#[test]
fn every_known_competitive_ratio_and_constant_is_found() {
    let table = read("competitive/cases.tsv");
    let rows = rows(&table);
    assert_eq!(rows.len(), 40);
    for [file, ratio, constant] in rows {
        assert_eq!(competitive(&format!("competitive/{file}"), &[]), [ratio, constant], "{file}");
    }
}

#[test]
fn the_textbook_problems_have_their_competitive_ratios() {
    let cases: [(&str, &[&str], &str); 6] = [
        ("packets", &["W=2"], "4/3"),
        ("packets", &["W=5"], "3/2"),
        ("page-migration", &["D=3", "x=5", "y=12", "z=13"], "271/90"),
        ("k-server", &["k=3", "n=5"], "3"),
        ("paging-weighted", &["k=3", "slope=1"], "3"),
        ("list-update-free", &[], "3/2"),
    ];
    for (name, settings, ratio) in cases {
        let [found, _] = competitive(&format!("models/{name}.toml"), settings);
        assert_eq!(found, ratio, "{name} {settings:?}");
    }
}

/// These games are large enough to be merged by their symmetry, so the loop has to be lifted.
#[test]
fn adams_loop_has_the_competitive_ratio_in_the_real_model() {
    for (name, settings, ratio) in
        [("task-system", ["n=5", "d=4"], 8), ("k-server", ["n=8", "circle=1"], 2)]
    {
        let problem = load(&read(&format!("models/{name}.toml")), &with_settings(&settings));
        let budget = counted(u64::MAX);
        let (optimum, lasso) = optimize_with_loop(&problem, Quantity::Competitive, &budget);
        assert_eq!(optimum.kept().and_then(Objective::room), Some(ratio.into()), "{name}");
        let lap = forcing_lap(&problem, &lasso.unwrap(), &budget).found().unwrap();
        assert_eq!(lap.weight / lap.rivals_weight.unwrap(), ratio.into(), "{name}");
    }
}
