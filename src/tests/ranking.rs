//! The figures of moves against brute force, on seeded small problems.

use std::sync::Arc;

use fastrand::Rng;

use super::known::read;
use super::tally::Tally;
use super::{generate, load, options, unhurried};
use crate::model::number::brief;
use crate::model::{Budget, Extended, Measure, Number, Objective, Player, Problem, Stop};
use crate::play::arithmetic::last_steps;
use crate::play::ranking::{Criterion, Prospect, Ranker, Rounds, best_moves};
use crate::play::{Gauges, History};
use crate::referee::{Position, Referee};
use crate::synth::{Optimum, Solution};

/// Every play of this many moves is written out.
const HORIZON: usize = 6;

/// Whether Adam can force a win within `moves` moves, by trying every legal one.
fn adam_wins_within(referee: &Referee, position: &Position, moves: usize) -> bool {
    if let Some(ending) = referee.ending(position) {
        return ending.winner() == Player::Adam;
    }
    if moves == 0 {
        return false;
    }
    let wins = |label| adam_wins_within(referee, &referee.after(position, label), moves - 1);
    match position.turn {
        Player::Adam => referee.moves(position).into_iter().any(wins),
        Player::Eve => referee.moves(position).into_iter().all(wins),
    }
}

/// Hidden games and ratios of gains, with bounds that Eve often misses.
fn rare_problem(seed: u64) -> (Problem, String) {
    let rng = &mut Rng::with_seed(seed);
    let (text, options) = match ["sum", "avg", "dsum", "gains"][rng.usize(..4)] {
        "gains" => (generate::spec(rng, 0, 3), options("sum", "", "ratio <= 1 + 1")),
        measure => (generate::game(rng, true), options(measure, "1/2", "value >= -1/2")),
    };
    generate::with_context(seed, &text, &options)
}

/// A play of a few random moves that has not ended.
fn random_play(problem: &Problem, rng: &mut Rng) -> Option<History> {
    let referee = Arc::new(Referee::new(problem.clone()));
    let mut history = History::new(referee.clone());
    for _ in 0..rng.usize(..6) {
        let position = history.position().clone();
        let mut moves = referee.distinct_moves(&position);
        moves.retain(|&label| referee.ending(&referee.after(&position, label)).is_none());
        if history.has_ended() || moves.is_empty() {
            break;
        }
        history.play(moves[rng.usize(..moves.len())], None);
    }
    if history.has_ended() { None } else { Some(history) }
}

/// A budget that ends at the same point on every run.
fn limited() -> Budget {
    unhurried().with_work(300_000, Stop::Effort)
}

/// Each legal move's position, with its figures.
fn ranked(
    referee: &Arc<Referee>,
    position: &Position,
    budget: &Budget,
) -> Vec<(Position, Prospect)> {
    let mut solution = Solution::new(referee.clone(), budget).unwrap();
    let nexts: Vec<_> =
        referee.moves(position).into_iter().map(|label| referee.after(position, label)).collect();
    let mut prospects: Vec<_> =
        nexts.iter().map(|next| Prospect::without_search(&mut solution, next, budget)).collect();
    for (next, prospect) in nexts.iter().zip(&prospects) {
        if let Some(winner) = prospect.winner {
            assert_eq!(solution.winner_at(next, budget).unwrap_or(winner), winner);
        }
    }
    Ranker::new(referee.clone()).rank(position, &mut prospects, budget, |_, _| {});
    nexts.into_iter().zip(prospects).collect()
}

/// Who wins from `position` under `objective`, by a solve that shares nothing with the ranking.
fn winner_under(problem: &Problem, objective: Objective, position: &Position) -> Option<Player> {
    let mut solution = Solution::of(&problem.with_objective(objective), &limited()).ok()?;
    Some(solution.judge(position, &limited()).ok()?.winner())
}

fn check_rounds(referee: &Referee, next: &Position, prospect: &Prospect, tally: &mut Tally) {
    let moves = (0..=HORIZON).find(|&moves| adam_wins_within(referee, next, moves));
    let per_round = referee.model().kind.moves_per_round();
    match (moves, prospect.rounds) {
        (Some(moves), rounds) => {
            assert_eq!(rounds, Some(Rounds::Exactly(moves.div_ceil(per_round))));
            tally.note(if moves > per_round { "several rounds" } else { "at most a round" });
        }
        (None, Some(Rounds::Exactly(rounds))) => assert!(rounds * per_round > HORIZON),
        (None, Some(Rounds::MoreThan(_)) | None) => {}
    }
}

/// The bound is kept, and one that is a little tighter is not.
fn check_bound(problem: &Problem, next: &Position, bound: &Optimum, tally: &mut Tally) {
    let quantity = problem.goal.objective.quantity().unwrap();
    let with_room = |room: Number| problem.objective_with_room(quantity, &room);
    let (objective, expected) = match bound {
        Optimum::Exact(kept) => {
            assert_ne!(winner_under(problem, kept.clone(), next), Some(Player::Adam), "{kept}");
            let referee = Referee::new(problem.with_objective(kept.clone()));
            assert!(!adam_wins_within(&referee, next, HORIZON), "{kept}");
            let room = kept.room().unwrap() - &next.clock.factor / Number::from(60);
            if problem.goal.objective.is_ratio() && room <= Number::ZERO {
                return tally.skip("no ratio is tighter");
            }
            (with_room(room), format!("{quantity:?} {}", problem.goal.measure.name()))
        }
        Optimum::NoBound => (with_room(Number::from(50)), "no bound".to_owned()),
        Optimum::Unbounded | Optimum::Open { .. } => panic!("a lost move has {bound:?}"),
    };
    match winner_under(problem, objective.clone(), next) {
        Some(winner) => {
            assert_eq!(winner, Player::Adam, "{objective} beats {bound:?}");
            tally.note(expected);
            tally.note(format!("bound in a {}", problem.model.kind.noun()));
        }
        None => tally.skip("the tighter bound is undecided"),
    }
}

/// Eve survives the loss of her spare, but not of a little more.
fn check_spare(problem: &Problem, next: &Position, prospect: &Prospect, tally: &mut Tally) {
    let objective = problem.goal.objective.with_strictness(false);
    let referee = Referee::new(problem.with_objective(objective.clone()));
    let poorer = |loss: &Number| {
        next.clone().with_lead(&(-loss * &next.clock.factor / &referee.rule.own_factor))
    };
    let Some(Extended::Finite(spare)) = &prospect.spare else {
        assert!(!adam_wins_within(&referee, &poorer(&Number::from(1000)), HORIZON));
        return tally.note("endless spare");
    };
    assert!(*spare >= Number::ZERO && !adam_wins_within(&referee, &poorer(spare), HORIZON));
    if let Some(rounds) = prospect.nearest_in {
        // With a hair less, the first moment with nothing to spare is a loss.
        let hair = Number::ONE / Number::from(10).pow(30);
        let short = poorer(&(spare + hair));
        let moves = (0..=HORIZON).find(|&moves| adam_wins_within(&referee, &short, moves));
        let per_round = referee.model().kind.moves_per_round();
        match moves {
            Some(moves) => assert_eq!(rounds, moves.div_ceil(per_round)),
            None => assert!(rounds * per_round > HORIZON),
        }
        tally.note("nearest miss timed");
    }
    // Weights and bounds are halves, so without a discount no smaller step matters.
    let has_discount = matches!(problem.goal.measure, Measure::Dsum(_));
    let more = spare + Number::ONE / Number::from(if has_discount { 60 } else { 2 });
    let winner = |loss: &Number| match has_discount {
        true => winner_under(problem, objective.tightened(&(loss * &next.clock.factor)), next),
        false => winner_under(problem, objective.clone(), &poorer(loss)),
    };
    assert_ne!(winner(spare), Some(Player::Adam), "{spare}");
    assert_ne!(winner(&more), Some(Player::Eve), "{spare}");
    if adam_wins_within(&referee, &poorer(&more), HORIZON) {
        tally.note("spare confirmed by brute force");
    }
}

#[test]
fn the_figures_of_moves_mean_what_they_say() {
    let mut tally = Tally::default();
    for seed in 0..1100 {
        let (problem, context) =
            if seed < 700 { generate::problem(seed) } else { rare_problem(seed) };
        let Some(history) = random_play(&problem, &mut Rng::with_seed(seed)) else { continue };
        // Shown only if an assertion fails.
        println!("{}, after {} moves", context.lines().next().unwrap(), history.cursor());
        for (next, prospect) in ranked(&history.referee, history.position(), &limited()) {
            tally.note("moves");
            check_rounds(&history.referee, &next, &prospect, &mut tally);
            match (&prospect.bound, &prospect.spare) {
                (Some(bound), _) => check_bound(&problem, &next, bound, &mut tally),
                (None, Some(_)) => check_spare(&problem, &next, &prospect, &mut tally),
                (None, None) if problem.goal.objective.has_bound() => {
                    tally.skip(&format!("no figure for {}", problem.goal));
                }
                (None, None) => {}
            }
        }
    }
    tally.assert_at_least(20, &["several rounds", "no bound", "spare confirmed by brute force"]);
    let kinds = ["Value sum", "Value avg", "Value dsum", "Regret sum", "Regret avg", "Regret dsum"];
    tally.assert_at_least(3, &kinds);
    tally.assert_at_least(20, &["bound in a game with imperfect information"]);
    tally.assert_at_least(3, &["Ratio sum", "endless spare", "nearest miss timed"]);
    tally.assert_under("skipped", 5, "moves");
}

/// The gauges of a long play against sums in lowest terms, straight from the definition.
#[test]
fn a_long_discounted_play_keeps_exact_gauges() {
    let text = "inputs = ['a']\noutputs = ['x', 'y']\ninitial = 's'\nfinal = ['s']
        transitions = [
          { from = 's', input = 'a', output = 'x', weight = '-1/3', to = 's' },
          { from = 's', input = 'a', output = 'y', weight = 5, to = 's' }]";
    let referee = Referee::new(load(text, &options("dsum", "9/10", "regret <= 100/3")));
    let discount = Number::from(9) / Number::from(10);
    let (mut position, mut power) = (referee.start(), Number::ONE);
    let (mut value, mut best, mut rng) = (Number::ZERO, Number::ZERO, Rng::with_seed(0));
    for _ in 0..150 {
        let output = ["x", "y"][rng.usize(..2)];
        for name in ["a", output] {
            position = referee.after(&position, referee.find_move(&position, name).unwrap());
            power *= &discount;
        }
        value += &power * if output == "x" { "-1/3" } else { "5" }.parse::<Number>().unwrap();
        best += &power * Number::from(5);
        let gauges = Gauges::read(&referee, &position, &[]);
        let slack = (Number::from(100) / Number::from(3) + &value - &best) / &power;
        for (shown, right) in [(gauges.value, &value), (gauges.best, &best), (gauges.slack, &slack)]
        {
            let shown = shown.unwrap();
            assert_eq!((shown.reduced(), shown.brief()), (right.clone(), brief(right)));
        }
    }
}

#[test]
fn the_spelled_steps_end_at_the_gauge() {
    let mut steps_seen = 0;
    for seed in 0..400 {
        let (problem, context) = generate::problem(seed);
        let Some(history) = random_play(&problem, &mut Rng::with_seed(seed)) else { continue };
        let (referee, position) = (&history.referee, history.position());
        if position.run().is_none() || position.clock.steps == 0 {
            continue;
        }
        for (index, (_, slack)) in referee.slacks(position).into_iter().enumerate() {
            let steps = last_steps(&history, position.other_runs().get(index));
            assert_eq!(steps.last().unwrap().after.reduced(), slack, "{context}");
            for step in steps {
                let after = referee.rule.step(&step.before.reduced(), &step.own, &step.rival);
                assert_eq!(after, step.after.reduced());
                steps_seen += 1;
            }
        }
    }
    assert!(steps_seen > 300, "{steps_seen}");
}

#[test]
fn under_an_average_the_past_counts_in_the_bound() {
    // After `a x` the play is worth -4 in 2 steps, and the next 2 steps are judged: -4/4. After
    // `a y` it starts better, but every further round costs 3: -3/2 in the long run.
    let text = "inputs = ['a']\noutputs = ['x', 'y']\ninitial = 's'\nfinal = ['f', 'g']
        transitions = [
          { from = 's', input = 'a', output = 'x', weight = -4, to = 'p' },
          { from = 's', input = 'a', output = 'y', to = 'q' },
          { from = 'p', input = 'a', output = 'x', to = 'f' },
          { from = 'f', input = 'a', output = 'x', to = 'f' },
          { from = 'q', input = 'a', output = 'x', weight = -3, to = 'g' },
          { from = 'g', input = 'a', output = 'x', weight = -3, to = 'g' }]";
    let referee = Arc::new(Referee::new(load(text, &options("avg", "", "value >= -9/10"))));
    let position = referee.after(&referee.start(), referee.moves(&referee.start())[0]);
    let (_, prospects): (Vec<_>, Vec<_>) =
        ranked(&referee, &position, &Budget::default()).into_iter().unzip();
    let bound = |index: usize| prospects[index].bound.as_ref().unwrap().kept().unwrap().to_string();
    assert_eq!([bound(0), bound(1)], ["value >= -1", "value >= -3/2"]);
    let rounds = [prospects[0].rounds, prospects[1].rounds];
    assert_eq!(rounds, [Some(Rounds::Exactly(1)), Some(Rounds::Exactly(2))]);
    assert_eq!(best_moves(Player::Eve, &prospects), Some((Criterion::TightestBound, vec![0])));
}

#[test]
fn the_figures_of_contracts_and_rates_are_exact() {
    let (mut ranked_moves, mut tally) = (0, Tally::default());
    for seed in 0..64 {
        let text = read(&format!("contracts/random/contract-{seed:03}.toml"));
        let rng = &mut Rng::with_seed(seed);
        for objective in ["boolean", "value >= -1", "rate >= 0", "regret <= 1"] {
            let problem = load(&text, &options("sum", "", objective));
            let Some(history) = random_play(&problem, rng) else { continue };
            for (next, prospect) in ranked(&history.referee, history.position(), &limited()) {
                check_rounds(&history.referee, &next, &prospect, &mut tally);
                if let Some(bound) = &prospect.bound {
                    check_bound(&problem, &next, bound, &mut tally);
                }
                ranked_moves += 1;
            }
        }
    }
    assert!(ranked_moves > 200, "{ranked_moves}");
}
