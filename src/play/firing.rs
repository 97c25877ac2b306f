//! Which rules of a policy fire at the end of a play.

use super::Line;
use super::following::{self, Walk};
use crate::format::compile_policy;
use crate::model::{Budget, LabelId, Model, Player, RuleId, StateId, Transducer, VertexId};

/// What a policy's rules say about one position. What cannot be told is left out.
#[derive(Default)]
pub struct Firing {
    /// The rule that applied at Eve's last move.
    pub last: Option<Fired>,
    /// The rule for the input that Eve is to answer, or else those for each that Adam may say.
    pub now: Vec<Fired>,
    /// The values that the rules read now, such as `temp=20 soc=2`.
    pub state: String,
    pub basis: Basis,
}

/// How the play relates to the policy.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Basis {
    /// Each move of Eve's in the play is the policy's.
    #[default]
    Agreement,
    /// She has moved otherwise, and the rules are read at the states of the play.
    States,
    /// She has moved otherwise, and the rules are read where their own answers would have led.
    Inputs,
}

/// A rule, with the input that it answers and its output.
pub struct Fired {
    pub rule: RuleId,
    pub input: String,
    pub output: String,
}

/// The rules of `policy` at the end of `line`.
///
/// Once Eve has moved otherwise, the policy's state is no longer the play's. The rules of one without
/// memory still apply, and are then read off its `text` at the states of the play.
pub fn firing(policy: &Transducer, text: &str, line: &Line, budget: &Budget) -> Firing {
    let (walk, model) = (following::walk(policy, line), line.referee.model());
    let has_memory = policy.policy.as_ref().is_some_and(|policy| policy.has_memory);
    let mut firing = if walk.agrees {
        by_walk(policy, &walk, line, Basis::Agreement)
    } else if has_memory {
        by_walk(policy, &walk, line, Basis::Inputs)
    } else if model.has_words() {
        by_states(text, line, budget)
    } else {
        // In a game the transducer reads all that Eve sees, so its one state is always right.
        by_walk(policy, &walk, line, Basis::States)
    };
    // In a game the input tells the vertex, so the state is the memory alone.
    if !model.has_words() && !has_memory {
        firing.state.clear();
    }
    if line.referee.ending(line.end()).is_some() {
        firing.now.clear();
    }
    firing
}

fn by_walk(policy: &Transducer, walk: &Walk, line: &Line, basis: Basis) -> Firing {
    let last = walk.last.and_then(|(from, step)| fired(policy, from, step.input));
    let now = match (walk.state, walk.pending) {
        (Some(state), Some(step)) => Vec::from_iter(fired(policy, state, step.input)),
        (Some(state), None) if line.referee.model().has_words() => next_rules(policy, state, line),
        _ => Vec::new(),
    };
    let state = walk.state.map(|state| policy.states[state].to_owned()).unwrap_or_default();
    Firing { last, now, state, basis }
}

fn by_states(text: &str, line: &Line, budget: &Budget) -> Firing {
    // The start of the round that is being played, or that comes next.
    let round = line.labels().len() / 2 * 2;
    let started_at =
        |depth| starting_at(text, line.referee.model(), line.position_at(depth).at()?, budget);
    let mut firing = Firing { basis: Basis::States, ..Firing::default() };
    if let Some(before) = round.checked_sub(2)
        && let Some(policy) = started_at(before)
    {
        firing.last = fired(&policy, policy.initial, line.labels()[before]);
    }
    if let Some(policy) = started_at(round) {
        policy.states[policy.initial].clone_into(&mut firing.state);
        firing.now = next_rules(&policy, policy.initial, line);
    }
    firing
}

/// The policy as if the model began at `initial`. `None` if an expression fails from there.
fn starting_at(
    text: &str,
    model: &Model,
    initial: VertexId,
    budget: &Budget,
) -> Option<Transducer> {
    compile_policy(text, &Model { initial, ..model.clone() }, budget).ok()
}

/// In a model with words, whose labels are a policy's letters.
fn next_rules(policy: &Transducer, state: StateId, line: &Line) -> Vec<Fired> {
    let (referee, position) = (&line.referee, line.end());
    let inputs = match position.turn {
        Player::Adam => referee.moves(position),
        Player::Eve => Vec::from_iter(line.labels().last().copied()),
    };
    inputs.into_iter().filter_map(|input| fired(policy, state, input)).collect()
}

fn fired(policy: &Transducer, state: StateId, input: LabelId) -> Option<Fired> {
    Some(Fired {
        rule: policy.policy.as_ref()?.rule_at(state, input)?,
        input: policy.letters[input].to_owned(),
        output: policy.letters[policy.step(state, input)?.output].to_owned(),
    })
}

/// The inputs of `line` with the outputs of `policy`, as far as it has any. The model has words.
pub fn answered_by(policy: &Transducer, line: &Line) -> Vec<String> {
    let (mut state, mut moves) = (policy.initial, Vec::new());
    for &input in line.labels().iter().step_by(2) {
        let Some(step) = policy.step(state, input) else { break };
        moves.extend([input, step.output].map(|letter| policy.letters[letter].to_owned()));
        state = step.to;
    }
    moves
}
