//! The inputs that the assumptions of a contract rule out. They are no legal moves.

use crate::model::rules::NoTransition;
use crate::model::text::quoted;
use crate::model::{LabelId, Player};
use crate::referee::{Position, Referee};

/// Those at `position`, in the model's order. There are none unless Adam is to move in a contract.
pub fn ruled_out(referee: &Referee, position: &Position) -> Vec<LabelId> {
    let model = referee.model();
    if !model.kind.is_contract() || position.turn == Player::Eve {
        return Vec::new();
    }
    let Some(state) = position.at() else { return Vec::new() };
    let lacks_edge = |&input: &LabelId| model.arena.edge_on(state, input).is_none();
    model.inputs.iter().copied().filter(lacks_edge).collect()
}

/// The assumption or the `forbid` that rules `input` out. A listed contract does not tell.
pub fn culprit(referee: &Referee, position: &Position, input: LabelId) -> Option<NoTransition> {
    referee.model().rules.as_ref()?.why_no_transition(position.at()?, input)
}

/// A clause that says why `input`, one of those that are [ruled out](ruled_out), cannot be played.
pub fn refusal(referee: &Referee, position: &Position, input: LabelId) -> String {
    let name = quoted(&referee.model().labels[input]);
    match culprit(referee, position, input) {
        Some(why) => format!("Adam may not say {name} here: {why}"),
        None => format!("Adam may not say {name} here: this state has no transition on it"),
    }
}

/// The [`refusal`] of the input with this name, if it is ruled out. Spaces do not matter.
pub(super) fn refusal_of(referee: &Referee, position: &Position, name: &str) -> Option<String> {
    let (labels, squeezed) = (&referee.model().labels, name.replace(' ', ""));
    let mut inputs = ruled_out(referee, position).into_iter();
    let input = inputs.find(|&input| labels[input].replace(' ', "") == squeezed)?;
    Some(refusal(referee, position, input))
}
