//! Follows a transducer along a play.

use super::{Choice, Line};
use crate::model::{Player, StateId, Transducer, Transition};

/// Where a line has brought a transducer.
#[derive(Clone, Copy)]
pub struct Walk {
    /// `None` once an input had no transition.
    pub state: Option<StateId>,
    /// The last transition taken, and its source.
    pub last: Option<(StateId, Transition)>,
    /// Whether Eve's moves so far are the transducer's outputs.
    pub agrees: bool,
    /// Its answer at the end of the line, if it is Eve's turn there.
    pub(super) pending: Option<Transition>,
}

/// Feeds `strategy` what Eve saw at each of her turns in `line`.
pub fn walk(strategy: &Transducer, line: &Line) -> Walk {
    let (letters, length) = (strategy.letters.lookup(), line.labels().len());
    let mut walk = Walk { state: Some(strategy.initial), last: None, agrees: true, pending: None };
    for depth in (0..=length).filter(|&depth| line.position_at(depth).turn == Player::Eve) {
        let Some(state) = walk.state else { break };
        let input = seen_at(line, depth).and_then(|seen| letters.get(seen).copied());
        let step = input.and_then(|input| strategy.step(state, input));
        if depth == length {
            walk.pending = step;
        } else {
            let mut allowed = input.into_iter().flat_map(|input| strategy.answers(state, input));
            let played = allowed.find(|step| strategy.letters[step.output] == line.name_at(depth));
            walk.agrees &= played.is_some();
            let step = played.or(step);
            walk.state = step.map(|step| step.to);
            walk.last = step.map(|step| (state, step));
        }
    }
    walk
}

/// What Eve sees after `depth` moves: the last input, or her observation of a game's vertex.
fn seen_at(line: &Line, depth: usize) -> Option<&str> {
    let model = line.referee.model();
    if model.has_words() {
        Some(&model.labels[line.labels()[depth.checked_sub(1)?]])
    } else {
        Some(model.seen_as(line.position_at(depth).at()?))
    }
}

/// The move that `strategy` makes at the end of `line`, if it has a legal one.
pub fn answer(strategy: &Transducer, line: &Line) -> Option<Choice> {
    let walk = walk(strategy, line);
    let (state, step) = (walk.state?, walk.pending?);
    let label = line.referee.find_move(line.end(), &strategy.letters[step.output])?;
    let rule = strategy.policy.as_ref().and_then(|policy| policy.rule_at(state, step.input));
    let reason = match rule {
        Some(rule) => format!("rule {} of the policy says so", rule.index() + 1),
        None => "the strategy under test says so".to_owned(),
    };
    Some(Choice { label, reason })
}
