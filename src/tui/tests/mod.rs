//! Steps the explorer without a terminal, and looks at whole screens.

mod contracts;
mod guidance;
mod map;
mod menu;
mod monkey;
mod screens;
mod state;
mod strategy;
mod sweep;
mod threads;
mod why;

use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crossterm::event::{Event as Input, KeyCode};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::{Buffer, Cell};

use super::app::{App, Start};
use super::event::Event;
use super::explorer::Explorer;
use super::sender::EventSender;
use super::{Limits, LoadRequest, Look, screen};
use crate::format::{Options, Source, gallery};
use crate::model::Budget;

struct Harness {
    app: App,
    inbox: Receiver<Event>,
    size: (u16, u16),
    look: Look,
    /// The time that the app is told. It stands still, so no move is made because a test is slow.
    now: Instant,
}

fn example(name: &str, objective: Option<&str>) -> LoadRequest {
    LoadRequest::new(
        gallery::find(name).unwrap(),
        Options { objective: objective.map(str::to_owned), ..Options::default() },
    )
}

/// The explorer on a bundled example, under the file's objective if `objective` is empty.
fn open(name: &str, objective: &str) -> Harness {
    Harness::new(Some(example(name, Some(objective).filter(|text| !text.is_empty()))))
}

/// The explorer on a model with this file name and text.
fn open_text(name: &str, text: &str) -> Harness {
    Harness::new(Some(LoadRequest::new(Source::from_text(name, text), Options::default())))
}

/// The explorer on a bundled example, with a bundled strategy under test.
fn open_against(name: &str, objective: Option<&str>, strategy: &str) -> Harness {
    let against = Some(gallery::find(strategy).unwrap().into());
    Harness::new(Some(LoadRequest { against, ..example(name, objective) }))
}

/// The cells of `buffer`, row by row.
pub fn text_of(buffer: &Buffer) -> String {
    let row = |cells: &[Cell]| cells.iter().map(Cell::symbol).collect::<String>() + "\n";
    buffer.content.chunks(buffer.area.width.into()).map(row).collect()
}

impl Harness {
    fn new(request: Option<LoadRequest>) -> Self {
        Self::with_timeout(request, None)
    }

    fn with_timeout(request: Option<LoadRequest>, timeout: Option<Duration>) -> Self {
        let (events, inbox) = mpsc::channel();
        let opened = request.map(|request| request.open(&Budget::default()).unwrap());
        let limits = Limits { timeout, mebibytes: 1024 };
        let start = Start {
            opened,
            side: None,
            trace: None,
            options: Options::default(),
            limits,
            folder: "no such folder".into(),
        };
        let mut harness = Self {
            app: App::new(start, EventSender::new(events, || Event::Interrupted)),
            inbox,
            size: (80, 24),
            look: Look::default(),
            now: Instant::now(),
        };
        harness.settle();
        harness
    }

    fn explorer(&self) -> &Explorer {
        self.app.explorer.as_ref().unwrap()
    }

    fn handle(&mut self, event: Event) {
        self.app.handle(event, self.now);
    }

    /// Moves the app's clock on.
    fn wait(&mut self, seconds: u64) -> &mut Self {
        self.now += Duration::from_secs(seconds);
        self.app.tick(self.now);
        self
    }

    /// Handles the next event from another thread.
    fn receive(&mut self) -> &mut Self {
        let event = self.inbox.recv_timeout(Duration::from_secs(120));
        let event = event.expect("a thread owes an answer");
        assert!(!matches!(event, Event::Interrupted), "a thread panicked");
        self.handle(event);
        self
    }

    /// Handles events from other threads until `holds`.
    fn until(&mut self, holds: impl Fn(&Self) -> bool) -> &mut Self {
        while !holds(self) {
            self.receive();
        }
        self
    }

    fn settle(&mut self) -> &mut Self {
        let is_ranking = |app: &App| app.explorer.as_ref().is_some_and(Explorer::is_ranking);
        self.until(|it| !it.app.is_answering() && !is_ranking(&it.app))
    }

    /// Types `keys` before any thread can answer, with `\n` for Enter and `\x1b` for Esc.
    fn type_ahead(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            let code = match key {
                '\n' => KeyCode::Enter,
                '\x1b' => KeyCode::Esc,
                key => KeyCode::Char(key),
            };
            self.handle(Event::Terminal(Input::Key(code.into())));
        }
        self
    }

    /// Types `keys`, and waits for all answers after each.
    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.type_ahead(&key.to_string()).settle();
        }
        self
    }

    fn frame(&mut self) -> Buffer {
        let mut terminal = Terminal::new(TestBackend::new(self.size.0, self.size.1)).unwrap();
        terminal.draw(|frame| screen::draw(frame, &mut self.app, self.look)).unwrap().buffer.clone()
    }

    fn screen(&mut self) -> String {
        text_of(&self.frame()).lines().map(|row| row.trim_end().to_owned() + "\n").collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.replace('\n', " ").contains(text), "no {text:?} in:\n{screen}");
        self
    }
}
