//! Asks for a condition to go to, and evaluates it on another thread.

use super::{App, Overlay};
use crate::format::{condition_of_start, states_where};
use crate::tui::action::{Question, ViewId};
use crate::tui::trace_files::FileEvent;
use crate::tui::worker::Destination;

impl App {
    /// Suggests the last condition, or else one that shows the model's names.
    pub(super) fn ask_for_condition(&mut self) {
        let Some(explorer) = &self.explorer else { return };
        let suggestion = match &explorer.last_condition {
            Some(condition) => condition.clone(),
            None => condition_of_start(explorer.model()),
        };
        self.overlay = Some(Overlay::ask(Question::GoTo, suggestion));
    }

    /// Evaluates the typed condition. An empty one clears the last.
    pub(super) fn read_condition(&mut self, condition: String) {
        let Some(explorer) = &mut self.explorer else { return };
        if condition.is_empty() {
            explorer.drop_goto();
            if explorer.destination.take().is_some() {
                explorer.notify("Watching no longer stops at a condition.");
            }
            return;
        }
        let budget = self.start.limits.budget();
        self.start_file_job(false, move |opened| {
            match states_where(&condition, opened.referee.model(), &budget) {
                Ok(states) => {
                    FileEvent::Condition(Destination { condition, states, moves_both_sides: false })
                }
                Err(error) => FileEvent::Failed(Question::GoTo, condition, error),
            }
        });
    }

    /// Starts the go-to, and switches to the Play view unless the shown view draws the play too.
    pub(super) fn go_to(&mut self, destination: Destination) {
        let Some(explorer) = &mut self.explorer else { return };
        explorer.go_to(destination);
        if !self.views.shows_play() {
            self.views.shown = ViewId::HOME;
        }
    }
}
