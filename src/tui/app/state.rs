//! The whole application: which view is up, what covers it, and where each event goes.

use std::path::PathBuf;
use std::time::Instant;

use crossterm::event::{Event as Input, KeyEventKind};

use super::Gallery;
use crate::format::{FileError, Options, Trace};
use crate::model::{Budget, Player};
use crate::tui::action::{Action, Question};
use crate::tui::event::Event;
use crate::tui::explorer::{Explorer, Verdict};
use crate::tui::lessons::Lesson;
use crate::tui::limits::{PROGRESS_BEAT, SETTLING_TIME};
use crate::tui::outbox::Outbox;
use crate::tui::panels::surface::Target;
use crate::tui::views::Views;
use crate::tui::worker::WorkerId;
use crate::tui::{Limits, Opened};

/// What the explorer opens on.
pub struct Start {
    /// `None` for the gallery.
    pub opened: Option<Opened>,
    pub side: Option<Player>,
    pub trace: Option<Trace>,
    pub options: Options,
    pub limits: Limits,
    /// The folder whose models the gallery lists.
    pub folder: PathBuf,
}

/// A window that covers the view.
pub enum Overlay {
    Help {
        top: usize,
    },
    Prompt {
        question: Question,
        input: tui_input::Input,
        /// Typing replaces the suggested answer, and an arrow key keeps it.
        is_untouched: bool,
        /// What was wrong with the last answer.
        error: Option<String>,
    },
    Error(String),
    /// The action would lose a long play.
    Unsaved(Action),
}

impl Overlay {
    pub(super) fn ask(question: Question, suggestion: String) -> Self {
        Self::Prompt { question, input: suggestion.into(), is_untouched: true, error: None }
    }

    /// The question with its faulty answer, so that a slip need not be typed anew.
    pub(super) fn ask_again(question: Question, answer: String, error: &FileError) -> Self {
        let error = Some(error.without_flag().to_owned());
        Self::Prompt { question, input: answer.into(), is_untouched: false, error }
    }
}

/// Why a model is being loaded.
pub enum Purpose {
    Fresh(Option<Lesson>),
    /// The user asked for it. The play is kept, as for all that follow.
    Reloaded,
    /// This answer changed an option.
    Answered(Question, String),
    /// The file was touched, perhaps without a change.
    Saved,
    /// A changed problem is tried, with this notice.
    Repair(String),
}

/// All that the drawing thread knows. It shows the explorer if there is one, or else the gallery.
pub struct App {
    pub views: Views,
    pub overlay: Option<Overlay>,
    pub gallery: Option<Gallery>,
    pub explorer: Option<Explorer>,
    pub targets: Vec<Target>,
    /// Whether the file on disk no longer loads, so that an older model is shown.
    pub is_stale: bool,
    pub has_quit: bool,
    pub(super) loading: Option<(u64, Purpose, Budget)>,
    pub(super) worker: WorkerId,
    pub(super) tickets: u64,
    pub(super) reload_at: Option<Instant>,
    pub(super) watcher: Option<notify::RecommendedWatcher>,
    pub(super) start: Start,
    pub(super) events: Outbox<Event>,
}

impl App {
    pub fn new(mut start: Start, events: Outbox<Event>) -> Self {
        let opened = start.opened.take();
        let mut app = Self {
            views: Views::default(),
            overlay: None,
            gallery: opened.is_none().then(|| Gallery::new(&start.folder)),
            explorer: None,
            targets: Vec::new(),
            is_stale: false,
            has_quit: false,
            loading: None,
            worker: WorkerId(0),
            tickets: 0,
            reload_at: None,
            watcher: None,
            start,
            events,
        };
        opened.into_iter().for_each(|opened| app.install(opened, Purpose::Fresh(None)));
        app
    }

    pub fn is_loading(&self) -> bool {
        self.loading.is_some()
    }

    /// Whether another thread still owes an answer.
    pub fn is_answering(&self) -> bool {
        let is_previewing = self.gallery.as_ref().is_some_and(|gallery| gallery.is_previewing);
        self.is_loading()
            || is_previewing
            || self.explorer.as_ref().is_some_and(|explorer| explorer.worker.is_busy())
    }

    /// When to wake without an event. `None` while idle.
    pub fn alarm(&self) -> Option<Instant> {
        let explorer = self.explorer.as_ref();
        let progress = explorer
            .filter(|explorer| explorer.verdict == Verdict::Solving)
            .map(|_| Instant::now() + PROGRESS_BEAT);
        [self.reload_at, progress, explorer.and_then(Explorer::alarm)].into_iter().flatten().min()
    }

    pub fn tick(&mut self, now: Instant) {
        if self.reload_at.take_if(|at| *at <= now).is_some() {
            self.reopen(Purpose::Saved, |order| order.repaired = None);
        }
        match (&mut self.explorer, &mut self.gallery) {
            (Some(explorer), _) => {
                // Nothing moves behind a window.
                explorer.hold_until = explorer
                    .hold_until
                    .map(|until| if self.overlay.is_some() { now + PROGRESS_BEAT } else { until });
                explorer.advance(now);
                self.views.update(explorer);
            }
            (None, Some(gallery)) => gallery.request_preview(
                &self.start.options,
                &self.events.wrapping(|(index, preview)| Event::Preview(index, Box::new(preview))),
            ),
            (None, None) => {}
        }
    }

    /// Returns whether the screen may have changed.
    pub fn handle(&mut self, event: Event) -> bool {
        match event {
            Event::Terminal(Input::Key(key)) if key.kind != KeyEventKind::Release => {
                self.press(key)
            }
            Event::Terminal(Input::Mouse(mouse)) => {
                match self.targets.iter().rev().find_map(|target| target.action(mouse)) {
                    Some(action) => self.act(action),
                    None => return false,
                }
            }
            Event::Terminal(input) => return matches!(input, Input::Resize(..)),
            Event::Opened(ticket, opened) => {
                match (self.loading.take_if(|(awaited, ..)| *awaited == ticket), *opened) {
                    (Some((_, purpose, _)), Ok(opened)) => self.install(opened, purpose),
                    (Some((_, Purpose::Answered(question, answer), _)), Err(error)) => {
                        self.overlay = Some(Overlay::ask_again(question, answer, &error));
                    }
                    (Some((_, purpose, _)), Err(error)) => {
                        self.is_stale |= matches!(purpose, Purpose::Saved);
                        self.explorer.iter_mut().for_each(|explorer| explorer.notice = None);
                        self.overlay = Some(Overlay::Error(error.to_string()));
                    }
                    (None, _) => {}
                }
            }
            Event::Work(id, reply) => {
                if id == self.worker
                    && let Some(explorer) = &mut self.explorer
                    && let Some(parcel) = explorer.receive(*reply)
                {
                    self.views.deliver(parcel, explorer);
                }
            }
            Event::Preview(index, preview) => {
                if let Some(gallery) = &mut self.gallery {
                    (gallery.previews[index], gallery.is_previewing) = (Some(*preview), false);
                }
            }
            Event::FileChanged => self.reload_at = Some(Instant::now() + SETTLING_TIME),
            Event::Interrupted => self.has_quit = true,
        }
        self.tick(Instant::now());
        true
    }

    /// Saves a long play that an interrupt would lose, and says where.
    pub fn rescue(&mut self) -> Option<String> {
        let path = self
            .explorer
            .as_mut()
            .filter(|explorer| explorer.has_long_unsaved_play())?
            .save_aside()?;
        Some(format!("your unsaved play is in {}", path.display()))
    }
}
