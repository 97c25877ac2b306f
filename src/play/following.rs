//! Follows a transducer along a play.

use super::History;
use crate::model::{LabelId, Player, StateId, Transducer, Transition};

pub struct Walk {
    /// `None` once an input had no transition.
    pub state: Option<StateId>,
    /// The last transition taken, and its source.
    pub last: Option<(StateId, Transition)>,
    /// Whether Eve's moves so far are the transducer's outputs.
    pub agrees: bool,
    /// Its answer at the cursor, if it is Eve's turn there.
    pending: Option<Transition>,
}

/// Feeds `strategy` what Eve saw at each of her turns up to the cursor.
pub fn walk(strategy: &Transducer, history: &History) -> Walk {
    let (model, letters, line) =
        (history.referee.model(), strategy.letters.lookup(), history.line());
    let mut walk = Walk { state: Some(strategy.initial), last: None, agrees: true, pending: None };
    for (depth, &id) in line[..=history.cursor()].iter().enumerate() {
        let node = history.node(id);
        let Some(state) = walk.state.filter(|_| node.position.turn == Player::Eve) else {
            continue;
        };
        let seen = match model.has_words() {
            true => node.origin.map(|(_, input)| &model.labels[input]),
            false => node.position.at().map(|at| model.seen_as(at)),
        };
        let step = seen.and_then(|seen| strategy.step(state, *letters.get(seen)?));
        if depth == history.cursor() {
            walk.pending = step;
        } else {
            walk.agrees &= step
                .zip(history.move_to(line[depth + 1]))
                .is_some_and(|(step, (_, name))| strategy.letters[step.output] == name);
            (walk.state, walk.last) = (step.map(|step| step.to), step.map(|step| (state, step)));
        }
    }
    walk
}

/// The move that `strategy` makes at the cursor, if it has a legal one.
pub fn answer(strategy: &Transducer, history: &History) -> Option<LabelId> {
    history
        .referee
        .find_move(history.position(), &strategy.letters[walk(strategy, history).pending?.output])
}
