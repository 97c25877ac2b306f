//! The whole application: what is open, what covers it, and what it waits for.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::Instant;

use crossterm::event::KeyEvent;

use super::Gallery;
use crate::format::{FileError, Options, Trace};
use crate::model::{Budget, Player};
use crate::tui::action::{AppAction, Question};
use crate::tui::editor::Edit;
use crate::tui::event::Event;
use crate::tui::explorer::Explorer;
use crate::tui::lessons::Lesson;
use crate::tui::panels::surface::Target;
use crate::tui::rewrite::Rewrite;
use crate::tui::sender::EventSender;
use crate::tui::views::Views;
use crate::tui::watch::Watch;
use crate::tui::worker::{Competitive, WorkerId};
use crate::tui::{Limits, Opened};

/// What the explorer opens on.
pub struct Start {
    /// `None` for the gallery.
    pub opened: Option<Opened>,
    /// The side that the user has asked to play.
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
    Unsaved(AppAction),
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
pub enum LoadReason {
    Fresh(Option<Lesson>),
    /// The user asked for it. The play is kept, as for all that follow.
    Reloaded,
    /// This answer changed an option.
    Answered(Question, String),
    /// The file was touched, perhaps without a change.
    Saved,
    /// A changed problem is tried, with this notice.
    Repair(String),
    /// A repair was written into the file or taken out, as this notice says.
    Rewritten(String),
    /// The objective is set to this competitive ratio.
    Competitive(Box<Competitive>),
}

/// A model that another thread is opening.
pub struct Loading {
    pub ticket: u64,
    pub reason: LoadReason,
    pub budget: Budget,
}

/// Work on a trace's file that another thread is doing.
pub struct FileJob {
    pub ticket: u64,
    pub is_save: bool,
}

/// A key, or what the mouse has asked for.
pub enum UserInput {
    Key(KeyEvent),
    Click(AppAction),
}

/// A step of job control.
#[derive(Clone, Copy)]
pub enum JobControl {
    /// Ctrl-Z: give the terminal back, and have the whole job stopped.
    StopJob,
    /// Give it back, and stop.
    StopProcess,
    /// Take it again, and draw everything.
    Resume,
}

/// All that the drawing thread knows. It shows the explorer if there is one, or else the gallery.
pub struct App {
    pub views: Views,
    pub overlay: Option<Overlay>,
    pub gallery: Option<Gallery>,
    pub explorer: Option<Explorer>,
    /// The parts of the last frame that react to the mouse.
    pub targets: Vec<Target>,
    /// Whether the file on disk no longer loads, so that an older model is shown.
    pub is_stale: bool,
    pub has_quit: bool,
    /// What is to be done with the terminal before the next frame.
    pub job_control: Option<JobControl>,
    /// What to open in the user's editor before that frame.
    pub edit: Option<Edit>,
    /// Input that has not been acted on yet, oldest first.
    pub(super) typed_ahead: VecDeque<UserInput>,
    pub(super) loading: Option<Loading>,
    pub(super) file_job: Option<FileJob>,
    /// The worker of `explorer`. Replies of any other are dropped.
    pub(super) worker: WorkerId,
    last_ticket: u64,
    /// When to reload the file that has been touched.
    pub(super) reload_at: Option<Instant>,
    pub(super) watcher: Option<Watch>,
    /// The repairs that were written into files, oldest first.
    pub(super) rewrites: Vec<Rewrite>,
    pub(super) start: Start,
    pub(super) events: EventSender<Event>,
}

impl App {
    /// The application before it shows anything.
    pub(super) fn blank(start: Start, events: EventSender<Event>) -> Self {
        Self {
            views: Views::default(),
            overlay: None,
            gallery: None,
            explorer: None,
            targets: Vec::new(),
            is_stale: false,
            has_quit: false,
            job_control: None,
            edit: None,
            typed_ahead: VecDeque::new(),
            loading: None,
            file_job: None,
            worker: WorkerId(0),
            last_ticket: 0,
            reload_at: None,
            watcher: None,
            rewrites: Vec::new(),
            start,
            events,
        }
    }

    /// A fresh number for a request. An answer that carries an older one is dropped.
    pub(super) fn new_ticket(&mut self) -> u64 {
        self.last_ticket += 1;
        self.last_ticket
    }

    /// Whether another thread is opening a model.
    pub fn is_loading(&self) -> bool {
        self.loading.is_some()
    }
}
