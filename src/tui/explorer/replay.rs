//! Takes a trace in, and has its positions judged, a slice at a time.
//!
//! With a discount the fractions grow at every step, so a long trace takes seconds. Slices keep the
//! screen alive meanwhile, and let the worker answer for the current position in between.

use std::sync::Arc;

use super::state::Incoming;
use super::{Drive, Explorer};
use crate::model::Folded;
use crate::play::{NodeId, Replay};
use crate::referee::Position;
use crate::tui::cursor::Cursor;
use crate::tui::limits::{POSITIONS_IN_SIGHT, READING_EFFORT, REPLAY_EFFORT};

impl Explorer {
    pub fn load(&mut self, moves: Folded<String>) {
        self.take_in(Incoming { moves, then_seek: None });
    }

    pub(super) fn take_in(&mut self, incoming: Incoming) {
        self.history.seek(0);
        (self.incoming, self.unfitted) = (Some(incoming), None);
        (self.drive, self.move_cursor) = (Drive::Paused, Cursor::default());
        self.replay_a_slice();
    }

    pub(super) fn replay_a_slice(&mut self) {
        let Some(incoming) = self.incoming.take() else { return };
        match self.history.replay_on(&incoming.moves, REPLAY_EFFORT) {
            Replay::Unfinished => return self.incoming = Some(incoming),
            Replay::Done => {}
            Replay::Misfit(misfit) => {
                self.notify(format!("Note that {misfit}."));
                self.unfitted = Some(incoming.moves);
            }
        }
        incoming.then_seek.into_iter().for_each(|depth| self.history.seek(depth));
    }

    pub fn stop_replaying(&mut self) {
        self.unfitted = self.incoming.take().map(|incoming| incoming.moves);
        self.notify("The rest of the trace was left out. R takes it all in again.");
    }

    /// The trace and the place in it, for the explorer of the model's next version.
    pub(super) fn outgoing(&self) -> Incoming {
        let cursor = self.history.cursor();
        self.incoming.clone().unwrap_or_else(|| Incoming {
            moves: self.unfitted.clone().unwrap_or_else(|| self.history.moves()),
            then_seek: (cursor + 1 < self.history.line().len()).then_some(cursor),
        })
    }

    /// The next positions to judge, oldest first.
    pub(super) fn next_unread(&mut self) -> Vec<(NodeId, Arc<Position>)> {
        let (history, findings) = (&self.history, &mut self.findings);
        let is_unread = |id: &NodeId| !findings.readings.contains_key(id);
        findings.nodes_read +=
            history.nodes_from(findings.nodes_read).take_while(|id| !is_unread(id)).count();
        let in_sight =
            history.line()[..=history.cursor()].iter().copied().rev().take(POSITIONS_IN_SIGHT);
        let wanted = in_sight.chain(history.nodes_from(findings.nodes_read)).filter(is_unread);
        let (mut slice, mut effort) = (Vec::new(), 0);
        for id in wanted {
            if effort > READING_EFFORT {
                break;
            }
            let position = history.node(id).position.clone();
            effort += position.effort();
            slice.push((id, position));
        }
        slice.sort_by_key(|&(id, _)| id);
        slice.dedup_by_key(|&mut (id, _)| id);
        slice
    }
}
