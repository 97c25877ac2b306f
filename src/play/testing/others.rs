//! Plays that a strategy loses in different ways: by another guarantee, or another first losing move.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::program::Mishap;
use super::trial::{Judge, Trial};
use crate::model::{LabelId, Rejection, StateId, Transducer, VertexId};
use crate::referee::Ending;

/// The most rounds that the search tries, and the most lost plays that it chooses from.
const MOST_ROUNDS: usize = 200_000;
const MOST_CANDIDATES: usize = 2000;

/// What tells failures apart.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Kind {
    /// The positions of the guarantees that break.
    broken: Vec<usize>,
    /// The first losing round, and the state that it starts from.
    letters: Vec<LabelId>,
    state: Option<VertexId>,
}

/// Up to `count` lost plays that differ from each other and from the one on the `known` inputs. Each
/// state of the product is met once, by a shortest way, so a failure that needs a longer one is missed.
pub fn other_failures(
    judge: &mut Judge,
    strategy: &Transducer,
    known: &[LabelId],
    count: usize,
) -> Vec<Trial> {
    let (referee, letters) = (judge.referee.clone(), strategy.letters.lookup());
    let answer = |state: &mut StateId, input: &str| {
        let step = letters.get(input).and_then(|&input| strategy.step(*state, input));
        let step = step.ok_or(Mishap::NoAnswer)?;
        *state = step.to;
        Ok(strategy.letters[step.output].to_owned())
    };
    let round = |judge: &mut Judge, (trial, state): &mut (Trial, StateId), input| {
        judge.add_round(trial, input, answer(state, &referee.model().labels[input]));
    };
    let start = (judge.start(), strategy.initial);
    let mut first = start.clone();
    known.iter().for_each(|&input| {
        if !judge.is_over(&first.0) {
            round(judge, &mut first, input)
        }
    });

    let (mut queue, mut seen, mut lost, mut rounds) =
        (VecDeque::from([start]), FxHashSet::default(), Vec::new(), 0);
    while let Some(from) = queue.pop_front().filter(|_| {
        rounds < MOST_ROUNDS && lost.len() < MOST_CANDIDATES && judge.budget.check().is_ok()
    }) {
        for input in judge.inputs(&from.0.position) {
            let mut next = from.clone();
            round(judge, &mut next, input);
            // A copy of a long play costs more than its round does.
            rounds += 1 + next.0.rounds() / 100;
            if next.0.is_lost && (!from.0.is_lost || judge.is_over(&next.0)) {
                let (mut trial, mut state) = next.clone();
                judge.finish(&mut trial, judge.longest_play(), |input| answer(&mut state, input));
                rounds += trial.rounds() - next.0.rounds();
                let is_violation = referee.ending(&trial.position).is_some()
                    || (trial.mishap.is_some() && referee.model().kind.is_contract());
                lost.extend(is_violation.then_some(trial));
            }
            if !judge.is_over(&next.0)
                && seen.insert((next.0.position.at(), next.1, next.0.is_lost))
            {
                queue.push_back(next);
            }
        }
    }
    lost.sort_by_key(Trial::rounds);
    most_different(&first.0, lost, count, judge)
}

/// Other guarantees come first, then other letters in the losing round, and last other states.
fn most_different(first: &Trial, lost: Vec<Trial>, count: usize, judge: &Judge) -> Vec<Trial> {
    let (mut kinds, mut chosen) = (vec![kind(first, judge)], Vec::new());
    let lost: Vec<_> = lost.into_iter().map(|trial| (kind(&trial, judge), trial)).collect();
    let tests: [fn(&Kind, &Kind) -> bool; 3] = [
        |a, b| a.broken != b.broken,
        |a, b| a.broken != b.broken || a.letters != b.letters,
        |a, b| a != b,
    ];
    for differs in tests {
        for (kind, trial) in &lost {
            if chosen.len() < count && kinds.iter().all(|other| differs(kind, other)) {
                kinds.push(kind.clone());
                chosen.push(trial.clone());
            }
        }
    }
    chosen
}

fn kind(trial: &Trial, judge: &Judge) -> Kind {
    let referee = &judge.referee;
    let broken = match (referee.ending(&trial.position), &referee.model().rules) {
        (Some(Ending::Rejected(Rejection::Broken(state))), Some(rules)) => {
            rules.broken_guarantees(state)
        }
        _ => Vec::new(),
    };
    let round = trial.blunder.map_or(trial.rounds(), |blunder| blunder.round);
    let (before, rest) = trial.moves.split_at(2 * round.saturating_sub(1));
    Kind {
        broken: broken.iter().map(|breach| breach.position).collect(),
        letters: rest.iter().copied().take(2).collect(),
        state: before.iter().fold(referee.start(), |at, &label| referee.after(&at, label)).at(),
    }
}
