//! The whole application: which view is up, what covers it, and where each event goes.

use std::path::PathBuf;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use crossterm::event::{Event as Input, KeyEventKind};
use ratatui::layout::Rect;

use super::loading::Purpose;
use super::{Explorer, Gallery, Verdict};
use crate::format::{FileError, Options, Trace};
use crate::model::{Budget, Player};
use crate::tui::action::{Action, Question, View};
use crate::tui::event::Event;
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
    /// The question with its faulty answer, so that a slip need not be typed anew.
    pub(super) fn ask_again(question: Question, answer: String, error: &FileError) -> Self {
        let error = Some(error.without_flag().to_owned());
        Self::Prompt { question, input: answer.into(), is_untouched: false, error }
    }
}

/// A part of the last frame that reacts to the mouse.
pub enum Target {
    Click(Rect, Action),
    /// The actions for up and for down.
    Wheel(Rect, [Action; 2]),
}

pub struct App {
    pub view: View,
    pub overlay: Option<Overlay>,
    pub gallery: Option<Gallery>,
    pub explorer: Option<Explorer>,
    pub targets: Vec<Target>,
    /// Whether the file on disk no longer loads, so that an older model is shown.
    pub is_stale: bool,
    pub has_quit: bool,
    pub(super) loading: Option<(u64, Purpose, Budget)>,
    pub(super) tickets: u64,
    pub(super) reload_at: Option<Instant>,
    pub(super) watcher: Option<notify::RecommendedWatcher>,
    pub(super) start: Start,
    pub(super) events: Sender<Event>,
}

/// An editor's save is often several events.
const SETTLING_TIME: Duration = Duration::from_millis(60);
const PROGRESS_BEAT: Duration = Duration::from_millis(200);

impl App {
    pub fn new(mut start: Start, events: Sender<Event>) -> Self {
        let opened = start.opened.take();
        let mut app = Self {
            view: View::Gallery,
            overlay: None,
            gallery: opened.is_none().then(|| Gallery::new(&start.folder)),
            explorer: None,
            targets: Vec::new(),
            is_stale: false,
            has_quit: false,
            loading: None,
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
            || self.explorer.as_ref().is_some_and(|explorer| explorer.worker.pending > 0)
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
                explorer.advance(self.view, now);
            }
            (None, Some(gallery)) => gallery.request_preview(&self.start.options, &self.events),
            (None, None) => {}
        }
    }

    /// Returns whether the screen may have changed.
    pub fn handle(&mut self, event: Event) -> bool {
        match event {
            Event::Terminal(Input::Key(key)) if key.kind != KeyEventKind::Release => {
                self.press(key)
            }
            Event::Terminal(Input::Mouse(mouse)) => match self.mouse_action(mouse) {
                Some(action) => self.act(action),
                None => return false,
            },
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
                if let Some(explorer) = self.explorer.as_mut().filter(|open| open.worker.id == id) {
                    explorer.receive(*reply);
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
