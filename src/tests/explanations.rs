//! Countertraces, trees, cores and repairs, confirmed from the definitions.

use super::definitions::{self, adam_wins, words};
use super::synthesis::labels;
use super::{confirmed_winner, generate, load, winner};
use crate::check;
use crate::explain::{AdamMove, Change, Explanation, Nearness, Outcome, explain};
use crate::format::Options;
use crate::model::{Budget, Number, Objective, Player, Problem};
use crate::play::History;
use crate::referee::Referee;
use crate::synth::{Solution, adam_wins_with};

pub fn explained(problem: &Problem) -> Explanation {
    // With a far deadline, a slow machine leaves nothing out.
    let budget = Budget::new(Some(std::time::Duration::from_secs(600)), 1024);
    explain(&mut Solution::of(problem, &budget).unwrap(), None, &budget, &mut |_| {}).unwrap()
}

fn countertrace_beats_every_reply(problem: &Problem, explanation: &Explanation) -> bool {
    let Some(input) = explanation
        .countertrace
        .as_ref()
        .map(|word| labels(problem, word))
        .filter(|input| input.len() <= 4)
    else {
        return true;
    };
    let is_beaten = |output: &Vec<_>| {
        (0..=input.len())
            .any(|length| definitions::violates(problem, &input[..length], &output[..length]))
    };
    words(&problem.model.outputs, input.len()).iter().all(is_beaten)
}

fn every_leaf_is_a_win(problem: &Problem, explanation: &Explanation) -> bool {
    let (tree, referee) = (&explanation.tree, std::sync::Arc::new(Referee::new(problem.clone())));
    (0..tree.rows.len()).filter(|&row| matches!(tree.rows[row].outcome, Outcome::Won(_))).all(
        |row| {
            let mut history = History::new(referee.clone());
            history.replay(&tree.line(row)).is_none()
                && referee
                    .ending(history.position())
                    .is_some_and(|ending| ending.winner() == Player::Adam)
        },
    )
}

fn core_is_enough_and_minimal(problem: &Problem, core: &[AdamMove]) -> bool {
    let referee = Referee::new(problem.clone());
    let wins_without = |dropped: Option<&AdamMove>| {
        let allows = |from, label| {
            core.contains(&AdamMove { from, label }) && dropped != Some(&AdamMove { from, label })
        };
        let solved = adam_wins_with(&referee, &allows, &Budget::default()).unwrap();
        let is_spec = problem.model.kind == crate::model::Kind::Spec;
        assert!(
            solved || !is_spec || !adam_wins(problem, [&[], &[]], 3, &allows),
            "brute force wins with fewer moves"
        );
        solved
    };
    wins_without(None) && core.iter().all(|dropped| !wins_without(Some(dropped)))
}

fn repair_is_tight(problem: &Problem, change: &Change) -> bool {
    let fails = |model| {
        Problem::new(std::sync::Arc::new(model), problem.goal.clone())
            .map_or(true, |changed| winner(&changed) == Player::Adam)
    };
    match change {
        Change::Forbid(moves) => moves.iter().all(|restored| {
            fails(problem.model.without(|edge| {
                moves
                    .iter()
                    .any(|other| other != restored && other.edge(&problem.model) == Some(edge))
            }))
        }),
        Change::Weight { edge, weight, .. } => {
            let (old, mut model) =
                (problem.model.arena.weight(*edge), crate::model::Model::clone(&problem.model));
            let nearer = if weight > old {
                (weight - Number::ONE).max(old.clone())
            } else {
                (weight + Number::ONE).min(old.clone())
            };
            model.arena.set_weight(*edge, nearer);
            fails(model)
        }
        Change::Bound(objective) => *objective != problem.goal.objective,
        Change::ForbidInput { .. } => true,
        Change::Parameter { .. } | Change::RuleWeight { .. } => false,
    }
}

#[test]
fn explanations_hold_up() {
    let (mut countertraces, mut repairs) = (0, 0);
    for (problem, context) in
        (0..260).map(generate::problem).filter(|(problem, _)| winner(problem) == Player::Adam)
    {
        let explanation = explained(&problem);
        assert!(explanation.cause.is_some(), "{context}");
        assert!(countertrace_beats_every_reply(&problem, &explanation), "{context}");
        assert!(every_leaf_is_a_win(&problem, &explanation), "{context}");
        assert!(
            explanation
                .core
                .as_ref()
                .is_none_or(|core| core_is_enough_and_minimal(&problem, &core.moves.list)),
            "{context}"
        );
        for repair in &explanation.repairs {
            assert_eq!(
                confirmed_winner(&repair.problem),
                Ok(Player::Eve),
                "{:?}\n{context}",
                repair.change
            );
            assert!(repair_is_tight(&problem, &repair.change), "{:?}\n{context}", repair.change);
        }
        countertraces += usize::from(explanation.countertrace.is_some());
        repairs += explanation.repairs.len();
    }
    assert!(countertraces > 40 && repairs > 60, "{countertraces} countertraces, {repairs} repairs");
}

#[test]
fn no_short_input_comes_closer_than_the_closest() {
    for (problem, context) in
        generate::word_problems(0..200).filter(|(problem, _)| winner(problem) == Player::Eve)
    {
        let Some(closest) = explained(&problem).closest else {
            assert!(
                problem.goal.objective == Objective::Boolean
                    || (1..=4)
                        .flat_map(|length| words(&problem.model.inputs, length))
                        .all(|input| definitions::best(&problem, &input).is_none()),
                "{context}"
            );
            continue;
        };
        let strategy = Solution::of(&problem, &Budget::default())
            .unwrap()
            .strategy(&Budget::default())
            .unwrap()
            .unwrap();
        let spare = |input: &Vec<_>| {
            let steps = input.iter().scan(strategy.initial, |state, &letter| {
                strategy.step(*state, letter).inspect(|step| *state = step.to)
            });
            let output: Vec<_> = steps.map(|step| step.output).collect();
            let needed = problem.goal.objective.required(&definitions::best(&problem, input)?)?;
            Some(definitions::value(&problem, input, &output)? - needed)
        };
        let own = labels(&problem, &check::sides(&closest.rounds)[0]);
        assert!(own.len() > 8 || spare(&own) == Some(closest.spare.clone()), "{context}");
        let mut others = (1..=4)
            .flat_map(|length| words(&problem.model.inputs, length))
            .filter_map(|input| spare(&input));
        assert!(
            closest.nearness != Nearness::Closest
                || closest.ratio.is_some()
                || others.all(|other| other >= closest.spare),
            "{context}"
        );
    }
}

#[test]
fn a_loop_of_a_trillion_turns_is_folded() {
    let game = "kind = 'game'\ninitial = 'p'\neve = []\ncritical = ['q']\nobjective = 'value >= 0'
        edges = [{ from = 'p', weight = -1, to = 'p' }, { from = 'p', weight = 1e12, to = 'q' }]";
    let tree = explained(&load(game, &Options::default())).tree;
    assert_eq!(
        tree.text(0),
        "(repeat Adam p, 1000000000001 times), Adam q => worth -1, needs >= 0"
    );
}
