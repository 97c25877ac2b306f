//! A shortcut to the verdict on `best` under `sum` and `avg`, when most pairs of states are reached.
//!
//! It iterates the pair game's equation on a matrix of Adam's states, without building that game.
//! The estimates rise towards the needs, so a positive one at the start proves a loss. Pairs that
//! keep rising are then given up as lost, which only hurts Eve, so a fixed point proves a win. If
//! neither happens within a fixed number of sweeps, the game must be built after all.

use indexmap::IndexSet;

use super::domain::Domain;
use crate::model::number::{common_denominator, scaled};
use crate::model::{Budget, EdgeId, IdVec, LabelId, Player, Stop, VertexId, WeightId};
use crate::referee::Referee;
use crate::synth::limits::{MOST_ITERATED_STATES, SWEEPS};

/// The largest weight that is taken, once the weights are scaled to integers.
const HEAVIEST: i64 = 1 << 32;
/// Stands for an infinite need.
const LOST: i64 = 1 << 60;
// A round has two weights for Eve and two for the rival, so an update moves a finite estimate at
// most 4 * HEAVIEST from another. A chain of updates has at most one link for each row of each
// sweep. So finite and infinite estimates stay on their sides of LOST / 2, and no sum overflows.
const _: () = assert!(4 * HEAVIEST * (2 * SWEEPS * MOST_ITERATED_STATES) as i64 <= LOST / 4);

/// An input and an output.
struct Round {
    to: u32,
    weight: i64,
}

struct Input {
    label: LabelId,
    /// What Eve may answer.
    safe: Vec<Round>,
    /// What a rival may answer.
    all: Vec<Round>,
}

struct State {
    is_final: bool,
    inputs: Vec<Input>,
}

/// Whether the problem asks for the best value, without a discount.
pub fn applies(referee: &Referee) -> bool {
    referee.problem.goal.objective.asks_for_the_best() && referee.rule.growth.is_none()
}

/// Gives up with [`Stop::Size`] if the model is too large for it, or the sweeps do not settle it.
/// Eve must be able to stay accepted.
pub fn winner(referee: &Referee, domain: &Domain, budget: &Budget) -> Result<Player, Stop> {
    let states = states(referee, domain)?;
    let count = states.len();
    budget.check_memory(size_of::<i64>() * count * count)?;
    let mut needs = vec![-LOST; count * count];
    for sweep in 0..2 * SWEEPS {
        budget.report(format!("comparing {count} states in pairs, sweep {sweep}"));
        let gives_up_rising_pairs = sweep >= SWEEPS;
        let mut is_stable = true;
        for (own, state) in states.iter().enumerate() {
            budget.check()?;
            let row: Vec<_> =
                states.iter().map(|rival| next_need(state, rival, &needs, count)).collect();
            for (need, next) in needs[own * count..].iter_mut().zip(row) {
                if next > *need {
                    *need = if gives_up_rising_pairs { LOST } else { next };
                    is_stable = false;
                }
            }
        }
        if needs[0] > 0 {
            return if gives_up_rising_pairs { Err(Stop::Size) } else { Ok(Player::Adam) };
        }
        if is_stable {
            return Ok(Player::Eve);
        }
    }
    Err(Stop::Size)
}

/// The pair game's equation for one pair. `needs` has a row of `count` for each state of Eve's.
#[inline]
fn next_need(own: &State, rival: &State, needs: &[i64], count: usize) -> i64 {
    let mut need = match (rival.is_final, own.is_final) {
        (true, true) => 0,
        (true, false) => LOST,
        (false, _) => -LOST,
    };
    for theirs in &rival.inputs {
        let Some(ours) = own.inputs.iter().find(|ours| ours.label == theirs.label) else {
            return LOST;
        };
        let against_worst_rival = |answer: &Round| {
            let row = &needs[answer.to as usize * count..];
            let after = |round: &Round| row[round.to as usize] + round.weight - answer.weight;
            theirs.all.iter().map(after).fold(-LOST, i64::max)
        };
        need = need.max(ours.safe.iter().map(against_worst_rival).min().unwrap_or(LOST));
    }
    // An infinite need stays infinite whatever weights are added to it.
    if need.abs() > LOST / 2 { LOST * need.signum() } else { need }
}

fn integer_weights(referee: &Referee) -> Result<IdVec<WeightId, i64>, Stop> {
    let weights = referee.arena().weights();
    let scale = common_denominator(weights.iter());
    let narrow = |weight| match i64::try_from(scaled(weight, &scale)) {
        Ok(weight) if (-HEAVIEST..=HEAVIEST).contains(&weight) => Ok(weight),
        _ => Err(Stop::Size),
    };
    weights.iter().map(narrow).collect()
}

/// Adam's live states, the initial one first.
fn states(referee: &Referee, domain: &Domain) -> Result<Vec<State>, Stop> {
    let (initial, arena) = (referee.model().initial, referee.arena());
    let (weights, reachable) = (integer_weights(referee)?, arena.reachable(initial));
    let matters = |&state: &VertexId| {
        arena.owner(state) == Player::Adam && reachable[state] && referee.is_live(state)
    };
    let order: IndexSet<_> =
        [initial].into_iter().chain(arena.vertices().filter(matters)).collect();
    if order.len() > MOST_ITERATED_STATES {
        return Err(Stop::Size);
    }
    let input = |first: EdgeId| {
        let first = arena.edge(first);
        let round = |second: EdgeId| {
            let second = arena.edge(second);
            let to = order.get_index_of(&second.to)? as u32;
            Some(Round { to, weight: weights[first.weight] + weights[second.weight] })
        };
        let outputs = arena.edge_ids(first.to);
        let safe =
            outputs.clone().filter(|&output| domain.safe[output]).filter_map(round).collect();
        Input { label: first.label, safe, all: outputs.filter_map(round).collect() }
    };
    let state = |&state: &VertexId| State {
        is_final: arena.is_critical(state),
        inputs: arena.edge_ids(state).filter(|&edge| domain.safe[edge]).map(input).collect(),
    };
    Ok(order.iter().map(state).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Goal, Measure, Objective, Problem};
    use crate::tests::{self, generate};

    #[test]
    fn the_shortcut_agrees_with_the_game() {
        let mut verdicts = [0; 2];
        for (problem, context) in generate::word_problems(0..1500) {
            let problem = Problem {
                goal: Goal { measure: Measure::Sum, objective: Objective::Best },
                ..problem
            };
            let (referee, budget) = (Referee::new(problem.clone()), Budget::default());
            let domain = Domain::solve(&referee, &budget).unwrap();
            if domain.doom(&referee, &referee.start()).is_none()
                && let Ok(quick) = winner(&referee, &domain, &budget)
            {
                assert_eq!(quick, tests::winner(&problem), "{context}");
                verdicts[quick as usize] += 1;
            }
        }
        assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
    }
}
