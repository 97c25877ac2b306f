//! Autoplay: the machine's moves, and stepping through the trace by itself.

use std::time::{Duration, Instant};

use super::state::AwaitedMove;
use super::{Autoplay, Explorer, UserRole, Verdict};
use crate::model::{LabelId, Player};
use crate::play::{Choice, EvePlayer};
use crate::tui::cursor::Cursor;
use crate::tui::limits::{MOVE_INTERVAL, SPEEDS};
use crate::tui::worker::{Request, TaskId};

impl Explorer {
    /// Whether the next move is made without the user.
    pub(super) fn is_autoplaying(&self) -> bool {
        let can_move = || {
            self.verdict != Verdict::Solving && !self.history.has_ended() && !self.history.is_full()
        };
        let is_machines_turn = self.role == UserRole::Watching
            || self.side() == Some(self.history.position().turn.opponent());
        match self.autoplay {
            _ if self.incoming.is_some() || self.is_goto_pending() => false,
            Autoplay::Paused => false,
            Autoplay::Replaying => true,
            Autoplay::OneMove => can_move(),
            Autoplay::On => is_machines_turn && can_move(),
        }
    }

    /// When the next move is due, if it only waits for its time.
    pub fn next_wakeup(&self) -> Option<Instant> {
        if self.is_autoplaying() { self.next_move_at } else { None }
    }

    /// Makes or asks for the move that is due.
    pub(super) fn run_autoplay(&mut self, now: Instant) {
        self.next_move_at.take_if(|until| *until <= now);
        if self.next_move_at.is_some() || !self.is_autoplaying() {
            return;
        }
        if self.autoplay == Autoplay::Replaying {
            self.history.seek(self.history.cursor() + 1);
            if self.history.next_label().is_none() {
                self.autoplay = Autoplay::Paused;
            }
            self.delay_next_move(now);
        } else if let Some(label) = self.random_move() {
            self.make_move(Choice { label, reason: "it was drawn at random".to_owned() }, now);
        } else if !self.awaited_move.is_some_and(|awaited| self.still_wants(awaited)) {
            let (at, eve) = (self.history.current(), self.eve_player());
            let task =
                self.worker.ask(Request::Move(self.history.line_to(self.history.cursor()), eve));
            self.awaited_move = Some(AwaitedMove { task, at, eve });
        }
    }

    /// A single move that the user asks for is the machine's, even against a strategy under test.
    fn eve_player(&self) -> EvePlayer {
        if self.autoplay == Autoplay::OneMove {
            EvePlayer::Machine
        } else {
            EvePlayer::StrategyOrMachine
        }
    }

    /// The user may have gone elsewhere since the move was asked for.
    fn still_wants(&self, awaited: AwaitedMove) -> bool {
        self.is_autoplaying()
            && self.autoplay != Autoplay::Replaying
            && (awaited.at, awaited.eve) == (self.history.current(), self.eve_player())
    }

    pub(super) fn receive_move(&mut self, task: TaskId, choice: Option<Choice>, now: Instant) {
        let Some(awaited) = self.awaited_move.take_if(|awaited| awaited.task == task) else {
            return;
        };
        if !self.still_wants(awaited) {
            return;
        }
        if let Some(choice) = choice {
            self.make_move(choice, now);
        } else {
            let turn = self.history.position().turn;
            self.notify(format!("{turn} has no move to make here, so choose one yourself."));
            self.autoplay = Autoplay::Paused;
        }
    }

    fn make_move(&mut self, Choice { label, reason }: Choice, now: Instant) {
        self.history.play(label, Some(reason));
        self.autoplay = Autoplay::On;
        self.pause_at_destination();
        self.delay_next_move(now);
    }

    /// One of the moves that have an edge, if the side whose turn it is plays at random.
    fn random_move(&mut self) -> Option<LabelId> {
        let (referee, position) = (&self.opened.referee, self.history.position());
        if !self.preferences.at_random.contains(&position.turn) {
            return None;
        }
        let mut moves = self.moves();
        moves.retain(|&label| referee.step(position, label).is_some());
        self.dice.choice(moves)
    }

    /// Lets the machine move at random for the next of: Adam, Eve, both, and neither.
    pub fn next_random_sides(&mut self) {
        let (sides, words): (&[_], _) = match self.preferences.at_random {
            [] => (&[Player::Adam], "at random for Adam, and at its best for Eve"),
            [Player::Adam] => (&[Player::Eve], "at its best for Adam, and at random for Eve"),
            [Player::Eve] => (&[Player::Adam, Player::Eve], "at random for both sides"),
            _ => (&[], "at its best for both sides"),
        };
        (self.preferences.at_random, self.awaited_move) = (sides, None);
        self.notify(format!("The machine moves {words}. w lets it play alone."));
    }

    /// Doubles the speed of the machine's moves, or with `by` as -1 halves it.
    pub fn change_speed(&mut self, by: i32) {
        self.preferences.speed =
            (self.preferences.speed + by).clamp(*SPEEDS.start(), *SPEEDS.end());
        self.notify(format!(
            "The machine waits {} ms between its moves.",
            self.pause().as_millis()
        ));
    }

    fn pause(&self) -> Duration {
        MOVE_INTERVAL.mul_f64(0.5_f64.powi(self.preferences.speed))
    }

    fn delay_next_move(&mut self, now: Instant) {
        (self.next_move_at, self.move_cursor) = (Some(now + self.pause()), Cursor::default());
    }
}
