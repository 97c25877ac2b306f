//! The user's commands in a play: making moves, changing sides, and navigating the history.
//!
//! While a trace comes in, the cursor is where its next move goes, so nothing here moves it.

use std::sync::Arc;

use super::{Autoplay, Explorer, UserRole};
use crate::model::{Folded, Player, Transducer};
use crate::tui::cursor::Cursor;
use crate::tui::worker::Request;

impl Explorer {
    fn set_autoplay(&mut self, autoplay: Autoplay) {
        (self.autoplay, self.next_move_at) = (autoplay, None);
    }

    /// Gives the user these moves, and the machine the others.
    pub fn set_role(&mut self, role: UserRole) {
        self.drop_goto();
        self.role = role;
        self.set_autoplay(Autoplay::On);
    }

    /// Gives the user the other side, or the one whose turn it is if they had none.
    pub fn swap_sides(&mut self) {
        self.set_role(UserRole::Side(
            self.side().map_or(self.history.position().turn, Player::opponent),
        ));
    }

    /// Makes the machine's Adam say these inputs, for as long as the play keeps to them.
    pub fn set_script(&mut self, inputs: Option<Folded<String>>) {
        self.worker.ask(Request::SetScript(inputs));
        self.awaited_move = None;
    }

    /// Lets a learned `policy` play Eve, or with `None` the machine again.
    pub fn set_eves_policy(&mut self, policy: Option<Arc<Transducer>>) {
        self.drop_goto();
        (self.policy_plays_eve, self.awaited_move) = (policy.is_some(), None);
        self.worker.ask(Request::SetStrategy(policy));
    }

    /// Lets the machine make the next move, whoever's it is.
    pub fn let_machine_move(&mut self) {
        if self.incoming.is_some() {
            return;
        }
        self.drop_goto();
        self.set_autoplay(Autoplay::OneMove);
    }

    /// Makes the move that is chosen in the list of moves.
    pub fn play_selected(&mut self) {
        if self.incoming.is_some() {
            return;
        }
        self.drop_goto();
        if self.history.is_full() {
            return self.notify("This play cannot grow any longer.");
        }
        if let Some(refusal) = self.refusal() {
            return self.notify(format!("That cannot be played. {refusal}"));
        }
        let Some(&label) = self.moves().get(self.move_cursor.selected) else {
            return self.notify("The play has ended: u goes back, and r starts again.");
        };
        let is_machines_turn = self.side() == Some(self.history.position().turn.opponent());
        // While the machine is about to move, Enter only hurries it.
        if !(self.autoplay == Autoplay::On && is_machines_turn) {
            if self.pick_argument() {
                return;
            }
            self.picked = Default::default();
            self.history.play(label, None);
            (self.move_cursor, self.unfinished_trace) = (Cursor::default(), None);
            self.unsaved_moves += 1;
        }
        self.set_autoplay(Autoplay::On);
    }

    /// Pauses at the position after `depth` moves of the line.
    pub fn look_at(&mut self, depth: usize) {
        if self.incoming.is_some() {
            return;
        }
        self.history.seek(depth);
        self.set_autoplay(Autoplay::Paused);
        // Enter then repeats the move that the trace has here.
        let next = self.history.next_label();
        let selected = self.moves().iter().position(|&label| Some(label) == next);
        self.move_cursor = Cursor { selected: selected.unwrap_or(0), top: 0 };
    }

    fn look_at_or_say(&mut self, depth: Option<usize>, otherwise: &str) {
        match depth {
            Some(depth) => self.look_at(depth),
            None => self.notify(otherwise),
        }
    }

    /// Looks this many moves further along the line.
    pub fn step(&mut self, by: isize) {
        self.look_at(self.history.cursor().saturating_add_signed(by));
    }

    /// Plays again from the start. The old line stays as a branch.
    pub fn restart(&mut self) {
        if self.incoming.is_some() {
            return;
        }
        self.look_at(0);
        self.set_autoplay(Autoplay::On);
    }

    /// Takes an argument back, or else goes to the last position at which it was the user's turn.
    pub fn undo(&mut self) {
        if self.unpick_argument() {
            return;
        }
        let is_users = |&depth: &usize| {
            self.side().is_none_or(|side| self.history.position_at(depth).turn == side)
        };
        let depth = (0..self.history.cursor()).rev().find(is_users);
        self.look_at_or_say(depth, "You have made no move to undo.");
    }

    pub fn look_at_next_critical(&mut self) {
        let (history, referee) = (&self.history, &self.opened.referee);
        let mut later = history.cursor() + 1..history.line().len();
        let depth = later.find(|&depth| referee.is_critical(history.position_at(depth)));
        self.look_at_or_say(depth, "The rest of the trace has no critical moment.");
    }

    pub fn look_at_first_blunder(&mut self) {
        self.look_at_or_say(self.first_blunder(), "No move of this line threw a win away.");
    }

    pub fn look_at_next_branch(&mut self) {
        if self.incoming.is_some() {
            return;
        }
        if self.history.switch_branch() {
            self.look_at(self.history.cursor());
        } else {
            self.notify("This line has no branch yet. Go back and play differently to make one.");
        }
    }

    /// Starts or pauses what moves by itself: the run through the trace, or the watched play.
    pub fn toggle_replay(&mut self) {
        if self.incoming.is_some() {
            return;
        }
        let is_at_end = self.history.next_label().is_none();
        let is_watching = self.role == UserRole::Watching && !self.history.has_ended();
        if self.autoplay == Autoplay::Replaying || (self.autoplay == Autoplay::On && is_watching) {
            self.set_autoplay(Autoplay::Paused);
        } else if is_watching && is_at_end {
            self.set_autoplay(Autoplay::On);
        } else {
            self.look_at(if is_at_end { 0 } else { self.history.cursor() });
            self.autoplay = Autoplay::Replaying;
        }
    }
}
