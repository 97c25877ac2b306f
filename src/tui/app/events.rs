//! Where each event goes, and what happens as time passes.

use std::time::Instant;

use crossterm::event::{Event as Input, KeyCode, KeyEventKind, KeyModifiers};

use super::App;
use super::state::{JobControl, LoadReason, UserInput};
use crate::tui::event::Event;
use crate::tui::explorer::{Explorer, FollowUp, Verdict};
use crate::tui::limits::{PROGRESS_INTERVAL, RELOAD_DELAY};
use crate::tui::watch::WatchEvent;

impl App {
    /// Handles an event that arrived at `now`. Returns whether the screen may have changed.
    pub fn handle(&mut self, event: Event, now: Instant) -> bool {
        match event {
            Event::Terminal(Input::Key(key)) if key.kind != KeyEventKind::Release => {
                let has_control = key.modifiers.contains(KeyModifiers::CONTROL);
                if has_control && key.code == KeyCode::Char('c') {
                    self.has_quit = true;
                } else if cfg!(unix) && has_control && key.code == KeyCode::Char('z') {
                    self.job_control = Some(JobControl::StopJob);
                } else if key.code != KeyCode::Esc || !self.stop_waiting() {
                    self.typed_ahead.push_back(UserInput::Key(key));
                }
            }
            Event::Terminal(Input::Mouse(mouse)) => {
                match self.targets.iter().rev().find_map(|target| target.action(mouse)) {
                    Some(action) => self.typed_ahead.push_back(UserInput::Click(action)),
                    None => return false,
                }
            }
            Event::Terminal(input) => return matches!(input, Input::Resize(..)),
            Event::Opened(ticket, loaded) => self.receive_model(ticket, *loaded),
            Event::File(ticket, event) => self.receive_file(ticket, *event),
            Event::Work(worker, reply) => {
                if worker == self.worker
                    && let Some(explorer) = &mut self.explorer
                    && let Some(follow_up) = explorer.receive(*reply, now)
                {
                    match follow_up {
                        FollowUp::SendToView(boxed) => self.views.deliver(boxed, explorer),
                        FollowUp::SetObjective(objective, found) => {
                            self.reopen(LoadReason::Competitive(found), |request| {
                                (request.options.objective, request.repaired) =
                                    (Some(objective), None);
                            });
                        }
                    }
                }
            }
            Event::Gallery(event) => {
                if let Some(gallery) = &mut self.gallery {
                    gallery.receive(*event);
                }
            }
            Event::Watch(WatchEvent::Touched) => {
                self.reload_at = Some(now + RELOAD_DELAY);
            }
            Event::Watch(WatchEvent::Failed(reason)) => {
                if let Some(explorer) = &mut self.explorer {
                    explorer.notify(format!("Saves will not be noticed ({reason}); R reloads."));
                }
            }
            Event::Suspended => self.job_control = Some(JobControl::StopProcess),
            Event::Continued => self.job_control = Some(JobControl::Resume),
            Event::Interrupted => self.has_quit = true,
        }
        self.take_input();
        self.tick(now);
        true
    }

    /// Whether keys have to wait. What they mean depends on work that is usually done at once, and
    /// a quick typist must get the same as a slow one.
    pub fn is_waiting(&self) -> bool {
        self.file_job.is_some() || self.explorer.as_ref().is_some_and(Explorer::awaits_first_batch)
    }

    /// Gives up the work that keys are waiting for, unless it is a save or other keys came first.
    /// Returns whether it did.
    fn stop_waiting(&mut self) -> bool {
        if !self.is_waiting() || self.is_saving() || !self.typed_ahead.is_empty() {
            return false;
        }
        if self.file_job.take().is_none()
            && let Some(explorer) = &mut self.explorer
        {
            explorer.stop_replaying();
        }
        true
    }

    fn take_input(&mut self) {
        while !self.has_quit && !self.is_waiting() {
            match self.typed_ahead.pop_front() {
                Some(UserInput::Key(key)) => self.press(key),
                Some(UserInput::Click(action)) => self.act(action),
                None => return,
            }
        }
    }

    /// Whether another thread still owes an answer.
    pub fn is_answering(&self) -> bool {
        self.is_loading()
            || self.file_job.is_some()
            || self.gallery.as_ref().is_some_and(|gallery| gallery.is_busy())
            || self.explorer.as_ref().is_some_and(|explorer| explorer.worker.is_busy())
    }

    /// When to wake without an event. `None` while idle.
    pub fn next_wakeup(&self) -> Option<Instant> {
        let mut wakeups = vec![self.reload_at];
        if let Some(explorer) = &self.explorer {
            wakeups.push(explorer.next_wakeup());
            if explorer.verdict == Verdict::Solving
                || explorer.competitive.is_some()
                || explorer.is_goto_pending()
            {
                wakeups.push(Some(Instant::now() + PROGRESS_INTERVAL));
            }
        }
        wakeups.into_iter().flatten().min()
    }

    /// Does what is due at `now`, and asks for whatever the screen lacks.
    pub fn tick(&mut self, now: Instant) {
        // Our own write is noticed too, and must not cut short the load that has its new options.
        let is_rewriting = self.is_saving()
            || self
                .loading
                .as_ref()
                .is_some_and(|it| matches!(it.reason, LoadReason::Rewritten(_)));
        if is_rewriting && self.reload_at.is_some() {
            self.reload_at = Some(now + RELOAD_DELAY);
        }
        if self.reload_at.take_if(|at| *at <= now).is_some() {
            self.reopen(LoadReason::Saved, |request| request.repaired = None);
        }
        if let Some(explorer) = &mut self.explorer {
            // Autoplay waits while an overlay covers the view.
            if self.overlay.is_some() && explorer.next_move_at.is_some() {
                explorer.next_move_at = Some(now + PROGRESS_INTERVAL);
            }
            explorer.advance(now);
            self.views.update(explorer);
        } else if let Some(gallery) = &mut self.gallery {
            gallery.request_preview(&self.start.options);
        }
    }
}
