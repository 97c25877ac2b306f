//! Recovers what a rival run said, by walking the history backwards.

use super::History;
use crate::model::{EdgeId, LabelId, Player};
use crate::referee::{Position, Referee, Run};

/// The last outputs (at most `most`) of `run`, which is one of the runs at the cursor.
pub fn rival_outputs(history: &History, run: &Run, most: usize) -> Vec<LabelId> {
    let (mut run, mut outputs) = (run, Vec::new());
    let mut node = history.node(history.current());
    while outputs.len() < most
        && let Some((parent, played)) = node.origin
    {
        let before = history.node(parent);
        let referee = &history.referee;
        let Some((earlier, edge)) = origin(referee, &before.position, played, &node.position, run)
        else {
            break;
        };
        if before.position.turn == Player::Eve {
            outputs.push(referee.arena().edge(edge).label);
        }
        (run, node) = (earlier, before);
    }
    outputs.reverse();
    outputs
}

/// A run of `before` and the edge by which it became `run`, as the move `played` led to `after`.
pub(super) fn origin<'a>(
    referee: &Referee,
    before: &'a Position,
    played: LabelId,
    after: &Position,
    run: &Run,
) -> Option<(&'a Run, EdgeId)> {
    // A rival hears the same inputs, and gives outputs of its own. A hidden path shares Eve's
    // actions, and takes edges of its own.
    let free_side = if referee.model().has_words() { Player::Eve } else { Player::Adam };
    let (arena, mut differing) = (referee.arena(), None);
    for earlier in before.other_runs() {
        for edge in arena.edge_ids(earlier.at) {
            let label = arena.edge(edge).label;
            let is_possible = label == played || before.turn == free_side;
            if !is_possible
                || arena.edge(edge).to != run.at
                || earlier.along(arena, edge, &after.clock).total != run.total
            {
                continue;
            }
            // Where several fit, agreeing with Eve shows best where the two part.
            if label == played {
                return Some((earlier, edge));
            }
            differing.get_or_insert((earlier, edge));
        }
    }
    differing
}
