//! Saves and opens traces on other threads, and handles the results.

use std::path::Path;

use super::state::FileJob;
use super::{App, Overlay};
use crate::tui::Opened;
use crate::tui::action::Question;
use crate::tui::event::Event;
use crate::tui::trace_files::{self, FileEvent};

impl App {
    /// Asks `question` once `name` has found an answer to suggest.
    pub(super) fn ask_for_file(&mut self, question: Question, name: fn(&Opened) -> String) {
        self.start_file_job(false, move |opened| FileEvent::Suggested(question, name(opened)));
    }

    pub(super) fn save_trace(&mut self, path: String) {
        let Some(explorer) = &self.explorer else { return };
        let recording = explorer.recording();
        self.start_file_job(true, move |opened| {
            match trace_files::save(opened, &recording, Path::new(&path)) {
                Ok(notice) => FileEvent::Saved(notice),
                Err(error) => FileEvent::Failed(Question::SaveTrace, path, error),
            }
        });
    }

    pub(super) fn open_trace(&mut self, path: String) {
        self.start_file_job(false, |_| match trace_files::open(Path::new(&path)) {
            Ok(trace) => FileEvent::Opened(trace),
            Err(error) => FileEvent::Failed(Question::OpenTrace, path, error),
        });
    }

    /// Runs `job` on another thread. Keys are queued until its result arrives.
    pub(super) fn start_file_job(
        &mut self,
        is_save: bool,
        job: impl FnOnce(&Opened) -> FileEvent + Send + 'static,
    ) {
        let Some(explorer) = &self.explorer else { return };
        let (opened, ticket) = (explorer.opened.clone(), self.new_ticket());
        self.file_job = Some(FileJob { ticket, is_save });
        self.events.spawn(move |events| events.send(Event::File(ticket, Box::new(job(&opened)))));
    }

    pub(super) fn receive_file(&mut self, ticket: u64, event: FileEvent) {
        if self.file_job.take_if(|job| job.ticket == ticket).is_none() {
            return;
        }
        let Some(explorer) = &mut self.explorer else { return };
        match event {
            FileEvent::Suggested(question, name) => {
                self.overlay = Some(Overlay::ask(question, name))
            }
            FileEvent::Saved(notice) => {
                explorer.unsaved_moves = 0;
                explorer.notify(notice);
            }
            FileEvent::Rewritten(Ok(rewrite)) => self.receive_rewrite(*rewrite),
            FileEvent::Rewritten(Err(error)) => {
                self.overlay = Some(Overlay::Error(error.to_string()))
            }
            FileEvent::Opened(trace) => explorer.show_trace(trace),
            FileEvent::Condition(destination) => self.go_to(destination),
            FileEvent::Failed(question, path, error) => {
                self.overlay = Some(Overlay::ask_again(question, path, &error));
            }
        }
    }

    /// Whether a trace or a repair is being written.
    pub fn is_saving(&self) -> bool {
        self.file_job.as_ref().is_some_and(|job| job.is_save)
    }

    /// Saves a long play that an interrupt would lose, and says where. It waits for the disk, so it
    /// is for when the terminal has been given back.
    pub fn rescue(&self) -> Option<String> {
        let explorer = self.explorer.as_ref()?;
        if !explorer.has_long_unsaved_play() {
            return None;
        }
        let path = trace_files::save_aside(&explorer.opened, &explorer.recording())?;
        Some(format!("your unsaved play is in {}", path.display()))
    }
}
