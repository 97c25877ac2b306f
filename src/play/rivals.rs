//! Recovers what a rival run said, by walking the history backwards.

use super::History;
use crate::model::{Arena, LabelId, Player};
use crate::referee::{Position, Run};

/// The last outputs (at most `most`) of `run`, which is one of the runs at the cursor.
pub fn rival_outputs(history: &History, run: &Run, most: usize) -> Vec<LabelId> {
    let (mut run, mut outputs) = (run, Vec::new());
    let mut node = history.node(history.current());
    while outputs.len() < most
        && let Some((parent, played)) = node.origin
    {
        let before = history.node(parent);
        let arena = history.referee.arena();
        let Some((earlier, label)) = origin(arena, &before.position, played, &node.position, run)
        else {
            break;
        };
        if before.position.turn == Player::Eve {
            outputs.push(label);
        }
        (run, node) = (earlier, before);
    }
    outputs.reverse();
    outputs
}

/// A run of `before` and the label by which it became `run`, as the move `played` led to `after`.
fn origin<'a>(
    arena: &Arena,
    before: &'a Position,
    played: LabelId,
    after: &Position,
    run: &Run,
) -> Option<(&'a Run, LabelId)> {
    let mut differing = None;
    for earlier in before.other_runs() {
        for edge in arena.edge_ids(earlier.at) {
            let label = arena.edge(edge).label;
            // A rival hears the same inputs, and gives outputs of its own.
            let is_possible = label == played || before.turn == Player::Eve;
            if !is_possible
                || arena.edge(edge).to != run.at
                || earlier.along(arena, edge, &after.clock).total != run.total
            {
                continue;
            }
            // Where several fit, agreeing with Eve shows best where the two part.
            if label == played {
                return Some((earlier, label));
            }
            differing.get_or_insert((earlier, label));
        }
    }
    differing
}
