//! Recovers what a rival run said, by walking the history backwards.

use super::History;
use crate::model::{LabelId, Player};
use crate::referee::Run;

/// The last outputs (at most `most`) of `run`, which is one of the runs at the cursor.
pub fn rival_outputs(history: &History, run: &Run, most: usize) -> Vec<LabelId> {
    let arena = &history.referee.model().arena;
    let (mut run, mut outputs) = (run, Vec::new());
    for &id in history.line()[..=history.cursor()].iter().rev() {
        let node = history.node(id);
        let Some((parent, played)) = node.origin.filter(|_| outputs.len() < most) else { break };
        let before = &history.node(parent).position;
        let is_output = before.turn == Player::Eve;
        let ways = before
            .other_runs()
            .iter()
            .flat_map(|earlier| arena.edge_ids(earlier.at).map(move |edge| (earlier, edge)));
        let fitting = ways.filter(|&(earlier, edge)| {
            arena.edge(edge).to == run.at
                && (is_output || arena.edge(edge).label == played)
                && &earlier.total + &node.position.clock.factor * arena.weight(edge) == run.total
        });
        // Where several fit, agreeing with Eve shows best where the two part.
        let Some((earlier, edge)) =
            fitting.min_by_key(|&(_, edge)| arena.edge(edge).label != played)
        else {
            break;
        };
        outputs.extend(is_output.then_some(arena.edge(edge).label));
        run = earlier;
    }
    outputs.reverse();
    outputs
}
