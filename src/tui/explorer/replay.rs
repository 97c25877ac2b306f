//! Loads a trace. A job replays it, and its moves join the history in batches.
//!
//! With a discount the fractions grow at every step, so a long trace can take seconds.

use std::sync::Arc;

use super::state::IncomingTrace;
use super::{Autoplay, Explorer, Recording};
use crate::format::Trace;
use crate::model::{Folded, Stop};
use crate::play::replay;
use crate::referee::Referee;
use crate::tui::cursor::Cursor;
use crate::tui::worker::{ReplayBatch, Reply, Task, TaskId};

/// The size of one batch of replayed moves, in the units of `Position::effort`: progress shows
/// about twenty times a second.
const REPLAY_BATCH: usize = 50_000;

impl Explorer {
    /// Plays `moves` from the start, and pauses after them. The old line stays as a branch.
    pub fn load(&mut self, moves: Folded<String>) {
        self.start_replay(Recording::Named(Arc::new(moves)), None);
    }

    /// Like [`Explorer::load`], but looks at the start afterwards.
    pub(super) fn load_from_start(&mut self, moves: Folded<String>) {
        self.start_replay(Recording::Named(Arc::new(moves)), Some(0));
    }

    /// Like [`Explorer::load`], with a notice if the trace was made for another goal.
    pub fn show_trace(&mut self, trace: Trace) {
        if let Some(recorded) = trace.goal
            && recorded != self.opened.referee.problem.goal.to_string()
        {
            self.notify(format!("This trace was recorded under {recorded}."));
        }
        self.load(trace.moves);
    }

    /// The trace that is coming in, or else the whole line.
    pub fn recording(&self) -> Recording {
        match &self.incoming {
            Some(incoming) => incoming.trace.clone(),
            None => {
                let line = self.history.line_to(self.history.line().len() - 1);
                Recording::Played(Arc::new(line))
            }
        }
    }

    /// Replays the play of the model's last version, and looks where `old` did.
    pub(super) fn take_over_play(&mut self, old: &Self) {
        let then_seek = match &old.incoming {
            Some(incoming) => incoming.then_seek,
            None if old.history.next_label().is_some() => Some(old.history.cursor()),
            None => None,
        };
        self.start_replay(
            old.unfinished_trace.clone().unwrap_or_else(|| old.recording()),
            then_seek,
        );
    }

    fn start_replay(&mut self, trace: Recording, then_seek: Option<usize>) {
        self.end_replay();
        self.history.seek(0);
        (self.autoplay, self.move_cursor, self.unfinished_trace) =
            (Autoplay::Paused, Cursor::default(), None);
        let (referee, moves) = (self.opened.referee.clone(), trace.clone());
        let job = self.worker.start_job(move |task| send_batches(&referee, &moves.names(), task));
        self.incoming = Some(IncomingTrace { trace, then_seek, job });
    }

    /// Whether a trace is coming in, and none of it has arrived. A short one arrives all at once.
    pub fn awaits_first_batch(&self) -> bool {
        self.incoming.is_some() && self.history.cursor() == 0
    }

    pub(super) fn receive_batch(&mut self, job: TaskId, ReplayBatch { moves, end }: ReplayBatch) {
        if self.incoming.as_ref().is_none_or(|incoming| incoming.job != job) {
            return;
        }
        let taken = moves.into_iter().try_for_each(|made| self.history.take_in(made));
        let outcome = match (taken, end) {
            (Ok(()), None) => return,
            (Ok(()), Some(outcome)) => outcome,
            (Err(error), _) => Err(error),
        };
        let Some(incoming) = self.end_replay() else { return };
        if let Err(error) = outcome {
            self.notify(format!("Note that {error}."));
            self.unfinished_trace = Some(incoming.trace);
        }
        if let Some(depth) = incoming.then_seek {
            self.history.seek(depth);
        }
    }

    /// Keeps the part of the trace that has come in.
    pub fn stop_replaying(&mut self) {
        self.unfinished_trace = self.end_replay().map(|incoming| incoming.trace);
        self.notify("The rest of the trace was left out. R takes it all in again.");
    }

    fn end_replay(&mut self) -> Option<IncomingTrace> {
        let incoming = self.incoming.take()?;
        self.worker.cancel_job(incoming.job);
        Some(incoming)
    }
}

/// Replays `names` until they end or the job is cancelled, as it is when the history is full.
fn send_batches(referee: &Referee, names: &Folded<String>, task: &Task) {
    let send = |moves, end| task.replies.send(Reply::Replayed(task.id, ReplayBatch { moves, end }));
    let (mut moves, mut effort) = (Vec::new(), 0);
    for made in replay(referee, names) {
        // The user's timeout applies to searches, so only cancelling stops a replay.
        if task.budget.check() == Err(Stop::Cancelled) {
            return;
        }
        match made {
            Ok(made) => {
                effort += made.position.move_effort();
                moves.push(made);
            }
            Err(error) => return send(moves, Some(Err(error))),
        }
        if effort >= REPLAY_BATCH {
            send(std::mem::take(&mut moves), None);
            effort = 0;
        }
    }
    send(moves, Some(Ok(())));
}
