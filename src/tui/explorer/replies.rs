//! The explorer's side of its talk with the solver: what to ask next, and what replies change.

use std::time::Instant;

use super::state::Trial;
use super::{Asked, Drive, Explorer, Seat, Verdict};
use crate::check;
use crate::model::Player;
use crate::play::{Choice, NodeId, following};
use crate::tui::cursor::Cursor;
use crate::tui::limits::MOVE_BEAT;
use crate::tui::worker::{Parcel, Reply, Request, Solved};

impl Explorer {
    /// Takes a reply in, or hands it back if it is for a view.
    pub fn receive(&mut self, reply: Reply) -> Option<Parcel> {
        let findings = &mut self.findings;
        match reply {
            Reply::Solved(solved) => self.receive_verdict(solved),
            Reply::Checked(Ok(Some(counterexample))) => {
                let reason = counterexample.reason(&self.opened.referee.problem.goal.objective);
                let moves = check::moves(&counterexample.rounds, self.model());
                self.findings.trial = Some(Trial {
                    holds: false,
                    story: format!("It fails in the play `{}`. {reason}", check::spelled(&moves)),
                });
                self.notify(reason);
                self.load(moves);
                self.unfitted = None;
            }
            Reply::Checked(Ok(None)) => {
                findings.trial = Some(Trial {
                    holds: true,
                    story: "It meets the objective on every input.".to_owned(),
                });
                self.notify(
                    "The strategy holds, so there is no counterexample. You can play against it.",
                );
            }
            Reply::Checked(Err(stop)) => self.notify(format!(
                "The strategy was not checked, because {}.",
                self.with_remedy(stop)
            )),
            Reply::Optimum(optimum, guide) => {
                findings.optimum = Some(optimum);
                findings.choices.retain(|_, choice| matches!(choice, Asked::Waiting));
                guide.into_iter().for_each(|guide| self.worker.ask(Request::Guide(guide)));
            }
            Reply::Read(readings) => {
                findings.is_reading = false;
                for (id, reading) in readings {
                    self.history.node_mut(id).winner = reading.winner;
                    findings.readings.insert(id, reading);
                }
            }
            Reply::Considered(id, outlook) => drop(findings.outlooks.insert(id, outlook)),
            Reply::Chosen(id, choice) => {
                drop(findings.choices.insert(id, Asked::Answered(Ok(choice))))
            }
            Reply::ForView(parcel) => return Some(parcel),
            Reply::Done(task) => self.worker.end_task(task),
        }
        None
    }

    fn receive_verdict(&mut self, Solved { winner, safe, has_machine }: Solved) {
        (self.findings.safe, self.findings.has_machine) = (safe, has_machine);
        self.verdict = winner.map_or_else(Verdict::Unknown, Verdict::Won);
        let problem = &self.opened.referee.problem.clone();
        if let Some(quantity) = problem.goal.objective.quantity().filter(|_| has_machine) {
            self.worker.optimize(quantity, winner != Ok(Player::Eve));
        }
        if let Err(stop) = winner {
            let reason = crate::synth::open_question(problem).unwrap_or_default();
            self.notify(format!(
                "There is no verdict, because {}. R solves again. {reason}",
                self.with_remedy(stop)
            ));
        }
        self.seat = match (self.seat, winner) {
            _ if !has_machine => Seat::Both,
            (Seat::Undecided, Ok(winner)) => Seat::Side(winner.opponent()),
            (Seat::Undecided, Err(_)) => Seat::Both,
            (seat, _) => seat,
        };
    }

    fn is_driven(&self) -> bool {
        let is_machines_turn = self.seat == Seat::Watching
            || self.side() == Some(self.history.position().turn.opponent());
        match self.drive {
            Drive::Paused => false,
            Drive::Replaying => true,
            _ if self.verdict == Verdict::Solving
                || self.history.has_ended()
                || self.history.is_full() =>
            {
                false
            }
            Drive::Once => true,
            Drive::Live => is_machines_turn,
        }
    }

    /// When the next move is due, if it only waits for its time, or the next slice of a trace.
    pub fn alarm(&self) -> Option<Instant> {
        let at_once = self.incoming.as_ref().map(|_| Instant::now());
        at_once.or(self.hold_until.filter(|_| self.is_driven()))
    }

    /// Makes the move that is due, and asks for whatever the screen lacks.
    pub fn advance(&mut self, now: Instant) {
        self.replay_a_slice();
        if self.incoming.is_some() {
            return;
        }
        self.hold_until = self.hold_until.filter(|&until| now < until);
        if self.is_driven() && self.hold_until.is_none() && self.move_unasked() {
            (self.hold_until, self.move_cursor) = (Some(now + MOVE_BEAT), Cursor::default());
        }
        if self.verdict == Verdict::Solving {
            return;
        }
        if !self.findings.is_reading {
            let unread = self.next_unread();
            self.findings.is_reading = !unread.is_empty();
            if self.findings.is_reading {
                self.worker.ask(Request::Read(unread));
            }
        }
        let (history, findings) = (&self.history, &mut self.findings);
        let (id, position) = (history.current(), history.position());
        if !findings.outlooks.contains_key(&id) && !history.has_ended() {
            findings.outlooks.insert(id, Vec::new());
            self.worker.ask(Request::Consider(id, position.clone()));
        }
        if let Some(depth) = self.first_blunder() {
            self.choice_at(depth - 1);
        }
    }

    /// The machine's move at this depth of the line. `None` while it is thinking.
    fn choice_at(&mut self, depth: usize) -> Option<Option<Choice>> {
        let id: NodeId = self.history.line()[depth];
        let choice = self.findings.choices.entry(id).or_default();
        if choice.begin() {
            self.worker.ask(Request::Choose(
                id,
                self.history.node(id).position.clone(),
                self.history.labels(depth),
            ));
        }
        choice.get().cloned()
    }

    /// Returns whether a move was made.
    fn move_unasked(&mut self) -> bool {
        let (cursor, position) = (self.history.cursor(), self.history.position().clone());
        if self.drive == Drive::Replaying {
            self.history.seek(cursor + 1);
            if self.history.cursor() + 1 == self.history.line().len() {
                self.drive = Drive::Paused;
            }
            return true;
        }
        let choice = match (&self.opened.against, position.turn) {
            (Some(strategy), Player::Eve) if self.drive == Drive::Live => {
                following::answer(strategy, &self.history).map(|label| Choice {
                    label,
                    reason: "the strategy under test says so".to_owned(),
                })
            }
            _ => match self.scripted_input().or_else(|| self.choice_at(cursor)) {
                Some(choice) => choice,
                None => return false,
            },
        };
        let Some(Choice { label, reason }) = choice else {
            self.notify(format!(
                "{} has no move to make here, so choose one yourself.",
                position.turn
            ));
            self.drive = Drive::Paused;
            return false;
        };
        self.history.play(label);
        self.history.node_mut(self.history.current()).reason = Some(reason);
        self.drive = Drive::Live;
        true
    }

    fn scripted_input(&self) -> Option<Option<Choice>> {
        let (script, position) = (self.script.as_ref()?, self.history.position());
        let said = self.history.word(Player::Adam);
        let is_on_script =
            position.turn == Player::Adam && script.items().take(said.len()).eq(&said);
        let label = self
            .opened
            .referee
            .find_move(position, script.items().nth(said.len()).filter(|_| is_on_script)?)?;
        Some(Some(Choice {
            label,
            reason: "it is next in the input that beats every Eve".to_owned(),
        }))
    }
}
