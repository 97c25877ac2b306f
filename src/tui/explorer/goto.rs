//! Goes to a condition: by the shortest play against the machine, or by watching until it holds.

use std::sync::Arc;
use std::time::Instant;

use super::state::GotoSearch;
use super::{Autoplay, Explorer, UserRole, Verdict};
use crate::model::Player;
use crate::model::text::{counted, quoted};
use crate::play::seek::SeekResult;
use crate::tui::worker::{Destination, Request, TaskId};

impl Explorer {
    /// Makes `destination` the one at which watching stops. Unless the user is watching, it also
    /// starts the search for a play that gets there.
    pub fn go_to(&mut self, destination: Destination) {
        self.drop_goto();
        self.last_condition = Some(destination.condition.clone());
        let destination = Arc::new(destination);
        self.destination = Some(destination.clone());
        let condition = quoted(&destination.condition);
        if !destination.states.contains(&true) {
            return self
                .notify(format!("There is none: {condition} holds in no state of the model."));
        }
        if self.role == UserRole::Watching && !destination.moves_both_sides {
            return self.set_role(UserRole::Watching);
        }
        self.goto = Some(GotoSearch { started: Instant::now(), search: None });
    }

    /// Starts the search of a pending go-to, once the opponent's moves can no longer change.
    pub(super) fn start_goto_search(&mut self) {
        let user = self
            .side()
            .filter(|_| !self.destination.as_ref().is_some_and(|it| it.moves_both_sides));
        let is_machine_eve = user == Some(Player::Adam) && self.opened.against.is_none();
        if self.verdict == Verdict::Solving || (is_machine_eve && self.findings.awaits_fallback) {
            return;
        }
        if let Some(GotoSearch { search: search @ None, .. }) = &mut self.goto
            && let Some(destination) = self.destination.clone()
        {
            let request = |budget| Request::Seek { destination, user, budget };
            *search = Some((self.worker.ask_with_budget(request), user));
        }
    }

    /// Whether a go-to still waits for its result.
    pub fn is_goto_pending(&self) -> bool {
        self.goto.is_some()
    }

    /// What that search is doing.
    pub fn goto_progress(&self) -> Option<String> {
        let (goto, condition) = (self.goto.as_ref()?, &self.destination.as_ref()?.condition);
        let step = match goto.search {
            Some((job, _)) => self.worker.progress_of(job),
            None => "the machine is not ready yet".to_owned(),
        };
        let step = if step.is_empty() { step } else { format!(": {step}") };
        let seconds = goto.started.elapsed().as_secs();
        Some(format!("Searching for {} ({seconds} s){step}. Esc stops.", quoted(condition)))
    }

    /// Stops the search, which then says how far it got.
    pub fn cancel_goto(&mut self) {
        match self.goto {
            Some(GotoSearch { search: Some((job, _)), .. }) => self.worker.cancel_job(job),
            Some(GotoSearch { search: None, .. }) | None => self.goto = None,
        }
    }

    /// Drops the search without a notice, since the user has gone on to something else.
    pub fn drop_goto(&mut self) {
        self.cancel_goto();
        self.goto = None;
    }

    pub(super) fn receive_goto_result(&mut self, task: TaskId, result: SeekResult) {
        let Some(GotoSearch { search: Some((job, user)), .. }) = self.goto else { return };
        if job != task {
            return;
        }
        self.goto = None;
        let Some(destination) = &self.destination else { return };
        let (condition, per_round) =
            (quoted(&destination.condition), self.history.moves_per_round());
        let against = match user {
            None => "in which you move for both sides",
            Some(Player::Adam) if self.opened.against.is_some() => "against the strategy",
            Some(Player::Adam) if self.policy_plays_eve => "against the rules",
            Some(Player::Adam) => "against the machine's Eve",
            Some(Player::Eve) => "against the machine's Adam",
        };
        self.notice = Some(match result {
            SeekResult::Found(moves, length) => {
                self.load(moves);
                match length.div_ceil(per_round) {
                    0 => format!("{condition} holds at the start."),
                    rounds => format!(
                        "The shortest play to {condition} {against} has {}; ← steps back.",
                        counted(rounds, "round")
                    ),
                }
            }
            SeekResult::NotInModel => {
                format!("There is none: no path of the model reaches {condition}.")
            }
            SeekResult::NotInPlay if user.is_none() => {
                format!("There is none: every play ends before it reaches {condition}.")
            }
            SeekResult::NotInPlay => format!(
                "There is none: no play {against} reaches {condition}. The model has a path there: play both sides (b in the Play view), and g looks again."
            ),
            SeekResult::GaveUp { stop, least_moves } => {
                let stop = self.with_remedy(stop);
                let known = match least_moves.div_ceil(per_round) {
                    0 | 1 => String::new(),
                    rounds => format!(" None does in under {rounds} rounds."),
                };
                format!(
                    "It is unknown whether a play {against} reaches {condition}, because {stop}.{known}"
                )
            }
        });
    }

    /// Pauses a watched play if the last move has reached the destination.
    pub(super) fn pause_at_destination(&mut self) {
        if self.role == UserRole::Watching
            && let Some(destination) = &self.destination
            && self.history.position().at().is_some_and(|at| destination.states[at])
        {
            let condition = quoted(&destination.condition);
            self.notice = Some(format!("Stopped, because {condition} holds. Space goes on."));
            self.autoplay = Autoplay::Paused;
        }
    }
}
