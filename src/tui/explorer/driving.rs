//! The moves that are made without the user: the driver's, and those of a run through the trace.

use std::time::Instant;

use super::state::AwaitedMove;
use super::{Drive, Explorer, Seat, Verdict};
use crate::play::{Choice, EvePlayer};
use crate::tui::cursor::Cursor;
use crate::tui::limits::MOVE_BEAT;
use crate::tui::worker::{Request, TaskId};

impl Explorer {
    /// Whether the next move is made without the user.
    pub(super) fn is_driven(&self) -> bool {
        let can_move = || {
            self.verdict != Verdict::Solving && !self.history.has_ended() && !self.history.is_full()
        };
        let is_machines_turn = self.seat == Seat::Watching
            || self.side() == Some(self.history.position().turn.opponent());
        match self.drive {
            _ if self.incoming.is_some() || self.is_going() => false,
            Drive::Paused => false,
            Drive::Replaying => true,
            Drive::Once => can_move(),
            Drive::Live => is_machines_turn && can_move(),
        }
    }

    /// When the next move is due, if it only waits for its time.
    pub fn alarm(&self) -> Option<Instant> {
        if self.is_driven() { self.hold_until } else { None }
    }

    /// Makes or asks for the move that is due.
    pub(super) fn drive(&mut self, now: Instant) {
        self.hold_until.take_if(|until| *until <= now);
        if self.hold_until.is_some() || !self.is_driven() {
            return;
        }
        if self.drive == Drive::Replaying {
            self.history.seek(self.history.cursor() + 1);
            if self.history.next_label().is_none() {
                self.drive = Drive::Paused;
            }
            self.rest_after_move(now);
        } else if !self.awaited_move.is_some_and(|awaited| self.still_wants(awaited)) {
            let (at, eve) = (self.history.current(), self.eve_player());
            let task =
                self.worker.ask(Request::Move(self.history.line_to(self.history.cursor()), eve));
            self.awaited_move = Some(AwaitedMove { task, at, eve });
        }
    }

    /// A single move that the user asks for is the machine's, even against a strategy under test.
    fn eve_player(&self) -> EvePlayer {
        if self.drive == Drive::Once { EvePlayer::Machine } else { EvePlayer::Appointed }
    }

    /// The user may have gone elsewhere since the move was asked for.
    fn still_wants(&self, awaited: AwaitedMove) -> bool {
        self.is_driven()
            && self.drive != Drive::Replaying
            && (awaited.at, awaited.eve) == (self.history.current(), self.eve_player())
    }

    pub(super) fn receive_move(&mut self, task: TaskId, choice: Option<Choice>) {
        let Some(awaited) = self.awaited_move.take_if(|awaited| awaited.task == task) else {
            return;
        };
        if !self.still_wants(awaited) {
            return;
        }
        if let Some(Choice { label, reason }) = choice {
            self.history.play(label, Some(reason));
            self.drive = Drive::Live;
            self.pause_at_destination();
            self.rest_after_move(Instant::now());
        } else {
            let turn = self.history.position().turn;
            self.notify(format!("{turn} has no move to make here, so choose one yourself."));
            self.drive = Drive::Paused;
        }
    }

    fn rest_after_move(&mut self, now: Instant) {
        (self.hold_until, self.move_cursor) = (Some(now + MOVE_BEAT), Cursor::default());
    }
}
