//! A shortcut to the verdict on `best` under `sum` and `avg`, when most pairs of states are reached.
//!
//! It iterates the pair game's equation on a matrix of Adam's states, without building that game.
//! The estimates rise towards the needs, so a positive one at the start proves a loss. Pairs that
//! keep rising are then given up as lost, which only hurts Eve, so a fixed point proves a win. If
//! neither happens within a fixed number of sweeps, the game must be built after all.

use super::Referee;
use super::domain::Domain;
use crate::model::number::{common_denominator, scaled};
use crate::model::{Budget, EdgeId, IdVec, LabelId, Player, Stop, VertexId};

const MOST_STATES: usize = 8000;
/// Before and after pairs that still rise are given up.
const SWEEPS: usize = 48;
/// Finite estimates stay far below this, because weights are at most `HEAVIEST`.
const LOST: i64 = 1 << 60;
const HEAVIEST: i64 = 1 << 32;

/// A whole round: its target and its weight.
type Round = (u32, i64);

struct State {
    is_final: bool,
    /// For each input: Eve's safe rounds, and all rounds.
    inputs: Vec<(LabelId, Vec<Round>, Vec<Round>)>,
}

/// `None` if the shortcut does not apply or does not settle it. Eve must be able to stay accepted.
pub fn winner(referee: &Referee, domain: &Domain, budget: &Budget) -> Result<Option<Player>, Stop> {
    let Some(states) = states(referee, domain) else { return Ok(None) };
    let count = states.len();
    budget.check_memory(8 * count * count)?;
    let mut needs = vec![-LOST; count * count];
    for sweep in 0..2 * SWEEPS {
        budget.report(format!("comparing {count} states in pairs, sweep {sweep}"));
        let mut is_stable = true;
        for (own, state) in states.iter().enumerate() {
            budget.check()?;
            let row = next_row(state, &states, &needs);
            for (need, next) in
                needs[own * count..].iter_mut().zip(row).filter(|(need, next)| *next > **need)
            {
                (*need, is_stable) = (if sweep < SWEEPS { next } else { LOST }, false);
            }
        }
        if needs[0] > 0 {
            return Ok((sweep < SWEEPS).then_some(Player::Adam));
        }
        if is_stable {
            return Ok(Some(Player::Eve));
        }
    }
    Ok(None)
}

/// The needs of Eve at `own` against a rival at each state.
fn next_row(own: &State, states: &[State], needs: &[i64]) -> Vec<i64> {
    let against = |rival: &State| {
        let now = match (rival.is_final, own.is_final) {
            (true, true) => 0,
            (true, false) => LOST,
            (false, _) => -LOST,
        };
        let after = |(input, _, theirs): &(LabelId, _, Vec<Round>)| {
            let ours = own
                .inputs
                .iter()
                .find(|(other, ..)| other == input)
                .map_or(&[][..], |(_, safe, _)| safe);
            let worst = |&(to, weight): &Round| {
                let row = &needs[to as usize * states.len()..];
                theirs.iter().fold(-LOST, |most, &(rival, gain)| {
                    most.max(row[rival as usize] + gain - weight)
                })
            };
            ours.iter().map(worst).min().unwrap_or(LOST)
        };
        // An infinite need stays infinite whatever weights are added to it.
        match rival.inputs.iter().map(after).fold(now, i64::max) {
            need if need.abs() > LOST / 2 => LOST * need.signum(),
            need => need,
        }
    };
    states.iter().map(against).collect()
}

/// Adam's live states, the initial one first.
fn states(referee: &Referee, domain: &Domain) -> Option<Vec<State>> {
    let (model, arena) = (referee.model(), &referee.model().arena);
    let (scale, reachable) =
        (common_denominator(arena.weights().iter()), arena.reachable(model.initial));
    let weights = arena.weights().iter().map(|weight| {
        i64::try_from(scaled(weight, &scale))
            .ok()
            .filter(|weight| (-HEAVIEST..=HEAVIEST).contains(weight))
    });
    let weights: IdVec<_, _> = weights.collect::<Option<_>>()?;
    let others = arena.vertices().filter(|&state| {
        state != model.initial
            && arena.owner(state) == Player::Adam
            && reachable[state]
            && referee.is_live(state)
    });
    let order: indexmap::IndexSet<VertexId> = [model.initial].into_iter().chain(others).collect();
    let input = |first: EdgeId| {
        let round = |second: EdgeId| {
            let to = order.get_index_of(&arena.edge(second).to)?;
            Some((
                to as u32,
                weights[arena.edge(first).weight] + weights[arena.edge(second).weight],
            ))
        };
        let outputs = arena.edge_ids(arena.edge(first).to);
        (
            arena.edge(first).label,
            outputs.clone().filter(|&output| domain.safe[output]).filter_map(round).collect(),
            outputs.filter_map(round).collect(),
        )
    };
    let state = |&state: &VertexId| State {
        is_final: arena.is_critical(state),
        inputs: arena.edge_ids(state).filter(|&edge| domain.safe[edge]).map(input).collect(),
    };
    (order.len() <= MOST_STATES).then(|| order.iter().map(state).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Goal, Measure, Objective, Problem};
    use crate::tests::{self as tests, generate};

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
            if let Some(quick) = winner(&referee, &domain, &budget)
                .unwrap()
                .filter(|_| domain.doom(&referee, &referee.start()).is_none())
            {
                assert_eq!(quick, tests::winner(&problem), "{context}");
                verdicts[quick as usize] += 1;
            }
        }
        assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
    }
}
