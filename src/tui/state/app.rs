//! The whole application: which view is up, what covers it, and where each event goes.

use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use crossterm::event::{
    Event as Input, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent,
    MouseEventKind,
};
use ratatui::layout::Rect;
use tui_input::backend::crossterm::EventHandler;

use super::{Entry, Explorer, Gallery, Seat, Verdict};
use crate::format::{FileError, Options, Trace, normalised};
use crate::model::{Budget, Player};
use crate::tui::action::{Action, Question, View};
use crate::tui::event::{self, Event};
use crate::tui::lessons::Lesson;
use crate::tui::{Limits, Opened, Order, keys};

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
    },
    Error(String),
    /// The action would lose a long play.
    Unsaved(Action),
}

/// A part of the last frame that reacts to the mouse.
pub enum Target {
    Click(Rect, Action),
    /// The actions for up and for down.
    Wheel(Rect, [Action; 2]),
}

/// Why a model is being loaded.
enum Purpose {
    Fresh(Option<Lesson>),
    /// The file or an option changed, and the play is kept.
    Changed,
    /// The file was touched, perhaps without a change.
    Saved,
    Repair(String),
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
    loading: Option<(u64, Purpose, Budget)>,
    tickets: u64,
    reload_at: Option<Instant>,
    watcher: Option<notify::RecommendedWatcher>,
    start: Start,
    events: Sender<Event>,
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
            (Some(explorer), _) => explorer.advance(self.view, now),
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
                    (Some((_, purpose, _)), Err(error)) => {
                        self.is_stale |= matches!(purpose, Purpose::Saved);
                        self.overlay = Some(Overlay::Error(error.to_string()));
                    }
                    (None, _) => {}
                }
            }
            Event::Work(id, reply) => self
                .explorer
                .as_mut()
                .filter(|explorer| explorer.worker.id == id)
                .into_iter()
                .zip([*reply])
                .for_each(|(explorer, reply)| explorer.receive(reply)),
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

    fn press(&mut self, key: KeyEvent) {
        if key.code == KeyCode::Char('c') && key.modifiers.contains(KeyModifiers::CONTROL) {
            self.has_quit = true;
            return;
        }
        let Some(Overlay::Prompt { question, input, is_untouched }) = &mut self.overlay else {
            let view = if matches!(self.overlay, Some(Overlay::Help { .. })) {
                View::Gallery
            } else {
                self.view
            };
            return keys::action(view, key).into_iter().for_each(|action| self.act(action));
        };
        match key.code {
            KeyCode::Esc => self.overlay = None,
            KeyCode::Enter => {
                let (question, answer) = (*question, normalised(input.value().to_owned()));
                self.overlay = self
                    .answer(question, answer.trim())
                    .err()
                    .map(|error| Overlay::Error(error.to_string()));
            }
            code => {
                if std::mem::take(is_untouched)
                    && matches!(code, KeyCode::Char(_))
                    && !key.modifiers.contains(KeyModifiers::CONTROL)
                {
                    input.reset();
                }
                input.handle_event(&Input::Key(key));
            }
        }
    }

    fn mouse_action(&self, mouse: MouseEvent) -> Option<Action> {
        let is_over = |area: &Rect| area.contains((mouse.column, mouse.row).into());
        self.targets.iter().rev().find_map(|target| match (target, mouse.kind) {
            (Target::Click(area, action), MouseEventKind::Down(MouseButton::Left))
                if is_over(area) =>
            {
                Some(*action)
            }
            (Target::Wheel(area, [up, _]), MouseEventKind::ScrollUp) if is_over(area) => Some(*up),
            (Target::Wheel(area, [_, down]), MouseEventKind::ScrollDown) if is_over(area) => {
                Some(*down)
            }
            _ => None,
        })
    }

    fn act(&mut self, action: Action) {
        match (self.overlay.take(), action) {
            (Some(Overlay::Help { top }), Action::Select(by)) => {
                self.overlay = Some(Overlay::Help { top: top.saturating_add_signed(by) })
            }
            (Some(Overlay::Unsaved(asked)), _) if asked == action => {
                self.explorer.iter_mut().for_each(|explorer| explorer.unsaved_moves = 0);
                self.act(action);
            }
            (None | Some(Overlay::Error(_)), Action::Quit)
            | (Some(Overlay::Unsaved(_)), Action::Ask(Question::SaveTrace))
            | (None, _) => self.act_on_view(action),
            (Some(_), _) => {}
        }
    }

    fn act_on_view(&mut self, action: Action) {
        let Some(explorer) = &mut self.explorer else { return self.act_on_gallery(action) };
        explorer.notice = None;
        match (action, self.view) {
            (Action::Help, _) => self.overlay = Some(Overlay::Help { top: 0 }),
            (Action::Back, _) if self.loading.is_some() => self.cancel_loading(),
            (Action::Back, _) if explorer.verdict == Verdict::Solving => {
                explorer.worker.solving.cancel()
            }
            (Action::Back, View::Why | View::Strategy) | (Action::NextView, View::Strategy) => {
                self.view = View::Play
            }
            (Action::Back, _) if explorer.found.is_some() || explorer.habits.is_zoomed => {
                (explorer.found, explorer.habits.is_zoomed) = (None, false)
            }
            (Action::Quit | Action::Back, _) if explorer.has_long_unsaved_play() => {
                self.overlay = Some(Overlay::Unsaved(action))
            }
            (Action::Quit, _) => self.has_quit = true,
            (Action::Back, _) => self.show_gallery(),
            (Action::Show(view), _) => self.view = view,
            (Action::NextView, view) => {
                self.view = if view == View::Play { View::Why } else { View::Strategy }
            }
            (Action::Ask(Question::Parameter), _) if explorer.model().parameters().is_empty() => {
                explorer.notify("This model has no parameters.")
            }
            (Action::Ask(question), _) => {
                self.overlay = Some(Overlay::Prompt {
                    question,
                    input: explorer.suggestion(question).into(),
                    is_untouched: true,
                });
            }
            (Action::Reload, _) => self.reopen(Purpose::Changed, |order| order.repaired = None),
            (Action::Select(by), View::Why) => {
                explorer.why_cursor.shift(by, explorer.why_links().len())
            }
            (Action::Pick(line), View::Why) if line != explorer.why_cursor.selected => {
                explorer.why_cursor.selected = line
            }
            (Action::Pick(_) | Action::Confirm, View::Why) => {
                let Some(link) =
                    explorer.why_links().get(explorer.why_cursor.selected).copied().flatten()
                else {
                    return;
                };
                match explorer.follow(link) {
                    Some((problem, description)) => self
                        .reopen(Purpose::Repair(description), |order| {
                            order.repaired = Some(problem)
                        }),
                    None => self.view = View::Play,
                }
            }
            (Action::Confirm, _)
                if explorer.lesson.is_some_and(|lesson| lesson.is_done(&explorer.history)) =>
            {
                match explorer.lesson.and_then(Lesson::next) {
                    Some(lesson) => self.open_lesson(lesson),
                    None => self.show_gallery(),
                }
            }
            (action, view) => explorer.act(action, view),
        }
    }

    fn act_on_gallery(&mut self, action: Action) {
        let Some(gallery) = &mut self.gallery else { return };
        match action {
            Action::Quit => self.has_quit = true,
            Action::Help => self.overlay = Some(Overlay::Help { top: 0 }),
            Action::Back => self.cancel_loading(),
            Action::Select(by) => gallery.cursor.shift(by, gallery.entries.len()),
            Action::Pick(index) if index != gallery.cursor.selected => {
                gallery.cursor.selected = index
            }
            Action::Pick(_) | Action::Confirm => {
                match gallery.entries[gallery.cursor.selected].clone() {
                    Entry::Lessons => self.open_lesson(Lesson::Rounds),
                    entry => {
                        let options = self.start.options.clone();
                        self.load(Purpose::Fresh(None), move || {
                            entry
                                .source()
                                .expect("only the lessons have no source")
                                .map(|source| Order::new(source, options))
                        });
                    }
                }
            }
            _ => {}
        }
    }

    fn answer(&mut self, question: Question, answer: &str) -> Result<(), FileError> {
        let Some(explorer) = self.explorer.as_mut().filter(|_| !answer.is_empty()) else {
            return Ok(());
        };
        match question {
            Question::Search => explorer.search(answer),
            Question::SaveTrace => explorer.save_trace(Path::new(answer))?,
            Question::LoadTrace => explorer.open_trace(Path::new(answer))?,
            Question::Objective | Question::Measure | Question::Discount | Question::Parameter => {
                let options = explorer.changed_options(question, answer);
                self.reopen(Purpose::Changed, |order| {
                    (order.options, order.repaired) = (options, None)
                });
            }
        }
        Ok(())
    }

    fn show_gallery(&mut self) {
        self.cancel_loading();
        (self.view, self.explorer, self.watcher, self.reload_at, self.is_stale) =
            (View::Gallery, None, None, None, false);
        self.gallery.get_or_insert_with(|| Gallery::new(&self.start.folder)).previews.fill(None);
    }

    fn open_lesson(&mut self, lesson: Lesson) {
        lesson
            .order()
            .into_iter()
            .for_each(|order| self.load(Purpose::Fresh(Some(lesson)), || Ok(order)));
    }

    fn reopen(&mut self, purpose: Purpose, change: impl FnOnce(&mut Order)) {
        let Some(mut order) = self.explorer.as_ref().map(|explorer| explorer.opened.order.clone())
        else {
            return;
        };
        change(&mut order);
        self.load(purpose, || if order.repaired.is_some() { Ok(order) } else { order.reread() });
    }

    fn cancel_loading(&mut self) {
        self.loading.take().into_iter().for_each(|(.., budget)| budget.cancel());
    }

    fn load(
        &mut self,
        purpose: Purpose,
        order: impl FnOnce() -> Result<Order, FileError> + Send + 'static,
    ) {
        self.cancel_loading();
        self.tickets += 1;
        let (ticket, budget) = (self.tickets, self.start.limits.budget());
        self.loading = Some((ticket, purpose, budget.clone()));
        event::spawn(&self.events, move |events| {
            drop(events.send(Event::Opened(
                ticket,
                Box::new(order().and_then(|order| order.open(&budget))),
            )))
        });
    }

    fn install(&mut self, opened: Opened, purpose: Purpose) {
        self.is_stale &= matches!(purpose, Purpose::Repair(_));
        self.overlay.take_if(|overlay| matches!(overlay, Overlay::Error(_)));
        let old = self.explorer.take();
        let is_same = |old: &Explorer| {
            (&old.opened.order.source, &old.opened.order.against)
                == (&opened.order.source, &opened.order.against)
        };
        if matches!(purpose, Purpose::Saved) && old.as_ref().is_some_and(is_same) {
            self.explorer = old;
            return;
        }
        let mut explorer = Explorer::new(opened, self.start.limits, &self.events);
        explorer.seat = self.start.side.map_or(explorer.seat, Seat::Side);
        match (purpose, old) {
            (Purpose::Fresh(lesson), _) => {
                (explorer.lesson, self.view) = (lesson, View::Play);
                explorer.seat = if lesson.is_some() { Seat::Undecided } else { explorer.seat };
                self.start.trace.take().into_iter().for_each(|trace| explorer.show_trace(trace));
                let watcher = explorer.opened.order.watch(self.events.clone());
                self.watcher = watcher.unwrap_or_else(|error| {
                    explorer.notify(format!("Saves will not be noticed ({error}); R reloads."));
                    None
                });
            }
            (Purpose::Repair(description), Some(old)) => {
                explorer.notify(format!(
                    "Trying, in memory only: {description} R goes back to the file."
                ));
                explorer.inherit(&old, old.has_long_unsaved_play());
                self.view = View::Play;
            }
            (purpose, old) => {
                if matches!(purpose, Purpose::Saved) {
                    explorer.notify("The file changed, and was solved again.");
                }
                old.iter().for_each(|old| explorer.inherit(old, explorer.opened.against.is_none()));
            }
        }
        self.explorer = Some(explorer);
    }
}
