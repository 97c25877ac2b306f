//! The methods that spare a game on pairs, against the games that they replace.

use std::sync::Arc;

use fastrand::Rng;

use super::certificates::help::accepted;
use super::tally::Tally;
use super::{confirmed, generate};
use crate::model::{Budget, Goal, Measure, Objective, Player, Problem, Stop};
use crate::referee::{Position, Referee};
use crate::synth::{Domain, Solution};

/// The positions of a few random plays, blunders and all.
pub fn positions(referee: &Referee, rng: &mut Rng) -> Vec<Position> {
    let next = |position: &Position| {
        let label = rng.choice(referee.distinct_moves(position))?;
        referee.ending(position).is_none().then(|| referee.after(position, label))
    };
    std::iter::successors(Some(referee.start()), next).take(12).collect()
}

/// The solution whose domain is found by `method`, whichever would be chosen.
fn on(method: fn(&Referee, &Budget) -> Result<Domain, Stop>, referee: &Arc<Referee>) -> Solution {
    let domain = method(referee, &Budget::default()).unwrap();
    Solution::with_domain(referee.clone(), Some(Arc::new(domain)))
}

fn with_goal(problem: &Problem, measure: Measure, objective: Objective) -> Problem {
    Problem { goal: Goal { measure, objective }, ..problem.clone() }
}

#[test]
fn the_matrix_of_the_domain_agrees_with_the_game_and_its_strategies_win() {
    let (mut tally, rng) = (Tally::default(), &mut Rng::with_seed(0));
    for (problem, context) in generate::word_problems(0..2500) {
        let problem = with_goal(&problem, Measure::Sum, Objective::Boolean);
        let referee = Arc::new(Referee::new(problem.clone()));
        let game = on(Domain::on_pairs, &referee);
        let mut matrix = on(Domain::on_a_matrix, &referee);
        assert_eq!(matrix.safe_edges(), game.safe_edges(), "{context}");
        for position in positions(&referee, rng) {
            let winner = |solution: &Solution| solution.recall(&position).unwrap().winner();
            assert_eq!(winner(&matrix), winner(&game), "{context}");
        }
        if accepted(&mut matrix, &context).is_some() {
            tally.note("certificates");
        }
        let winner = confirmed(matrix).unwrap_or_else(|fault| panic!("{fault}\n{context}"));
        tally.note(format!("{winner:?}"));
    }
    tally.assert_at_least(200, &["Adam", "Eve", "certificates"]);
}

/// Rules in which `forbid` reads a clock, or now and then what Eve has chosen.
fn with_forbid(rng: &mut Rng) -> String {
    let read = if rng.u8(..4) == 0 { "s" } else { "clock" };
    let mut text = format!(
        "inputs = ['a', 'b']\noutputs = ['x', 'y', 'z']\nvariables = {{ s = '0..3', clock = '0..2' }}
        final = 's != {}'\nforbid = [{{ input = 'b', when = '{read} = {}' }}]
        objective = '{}'\nevery_round = 'clock = input = a ? (clock + 1) % 3 : 0'\nrules = [",
        rng.u8(1..6),
        rng.u8(..3),
        ["boolean", "value >= -2", "regret <= 1"][rng.usize(..3)],
    );
    for state in 0..4 {
        for (input, output) in
            ["a", "b"].into_iter().flat_map(|it| ["x", "y", "z"].map(|to| (it, to)))
        {
            let (weight, to) = (rng.i8(-1..=2), rng.u8(..4));
            if rng.u8(..5) < 3 {
                text += &format!(
                    "{{ input = '{input}', output = '{output}', when = 's = {state}', weight = {weight}, then = 's = {to}' }},\n"
                );
            }
        }
    }
    text + "]"
}

#[test]
fn a_total_domain_needs_no_pairs_and_judges_as_they_do() {
    let (mut tally, budget, rng) = (Tally::default(), Budget::default(), &mut Rng::with_seed(0));
    for _ in 0..400 {
        let text = with_forbid(rng);
        let problem = super::load(&text, &Default::default());
        let referee = Arc::new(Referee::new(problem.clone()));
        let mut game = on(Domain::on_pairs, &referee);
        let mut total = Solution::new(referee.clone(), &budget).unwrap();
        if total.domain_edges() != problem.model.arena.edge_count() {
            tally.note("pairs");
            continue;
        }
        for position in positions(&referee, rng) {
            let winner =
                |solution: &mut Solution| solution.judge(&position, &budget).unwrap().winner();
            assert_eq!(winner(&mut total), winner(&mut game), "{text}");
        }
        accepted(&mut total, &text);
        let winner = confirmed(total).unwrap_or_else(|fault| panic!("{fault}\n{text}"));
        tally.note(format!("{winner:?}"));
    }
    tally.assert_at_least(30, &["Adam", "Eve", "pairs"]);
}

#[test]
fn the_estimates_for_best_agree_with_the_game_and_their_strategies_win() {
    let (mut tally, budget, rng) = (Tally::default(), Budget::default(), &mut Rng::with_seed(0));
    for (problem, context) in generate::word_problems(0..2500) {
        let measure = if rng.bool() { Measure::Sum } else { Measure::Avg };
        let problem = with_goal(&problem, measure, Objective::Best);
        let mut game = Solution::of(&problem, &budget).unwrap();
        let referee = game.referee.clone();
        if referee.ending(&referee.start()).is_some() || game.is_doomed(&referee.start()) {
            tally.note("decided without the weights");
            continue;
        }
        let by_estimates = |game: &Solution| {
            let mut solution = game.variant(problem.clone());
            solution.winner_by_estimates(&budget).map(|winner| (solution, winner))
        };
        tally.note("problems");
        let (mut quick, winner) = match by_estimates(&game) {
            Ok(settled) => settled,
            Err(stop) => {
                assert_eq!(stop, Stop::Size, "{context}");
                tally.skip("unsettled");
                continue;
            }
        };
        assert_eq!(winner, game.winner(&budget).unwrap(), "{context}");
        for position in positions(&referee, rng) {
            let judged = |solution: &mut Solution| solution.judge(&position, &budget).unwrap();
            assert_eq!(judged(&mut quick).winner(), judged(&mut game).winner(), "{context}");
            let needs = quick.needs(&position);
            if referee.ending(&position).is_none() && !needs.is_empty() {
                assert_eq!(needs, game.needs(&position), "{context}");
                tally.note("needs");
            }
        }
        tally.note(if quick.weighted_edges() == 0 { "without the game" } else { "with the game" });
        assert_eq!(confirmed(by_estimates(&game).unwrap().0), Ok(winner), "{context}");
        tally.note(if winner == Player::Eve { "Eve" } else { "Adam" });
    }
    tally.assert_at_least(200, &["Adam", "Eve", "needs"]);
    tally.assert_under("skipped", 2, "problems");
    tally.assert_under("with the game", 2, "problems");
}
