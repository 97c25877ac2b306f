//! Routes keys and clicks: to what covers the view, to the gallery, or to the open model.

use std::path::Path;

use crossterm::event::{
    Event as Input, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Rect;
use tui_input::backend::crossterm::EventHandler;

use super::loading::Purpose;
use super::{App, Entry, Overlay, Target, Verdict};
use crate::format::{FileError, normalised};
use crate::tui::action::{Action, Question, View};
use crate::tui::lessons::Lesson;
use crate::tui::{Order, keys};

impl App {
    pub(super) fn press(&mut self, key: KeyEvent) {
        if key.code == KeyCode::Char('c') && key.modifiers.contains(KeyModifiers::CONTROL) {
            self.has_quit = true;
            return;
        }
        let Some(Overlay::Prompt { question, input, is_untouched, .. }) = &mut self.overlay else {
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
                let error = self.answer(question, answer.trim()).err();
                self.overlay = error.map(|error| Overlay::ask_again(question, answer, &error));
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

    pub(super) fn mouse_action(&self, mouse: MouseEvent) -> Option<Action> {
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

    pub(super) fn act(&mut self, action: Action) {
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
            (Action::Back, _) if explorer.incoming.is_some() => explorer.stop_replaying(),
            (Action::Back, _) if explorer.verdict == Verdict::Solving => {
                explorer.worker.solving.cancel()
            }
            (Action::Back, View::Why | View::Strategy) | (Action::NextView, View::Strategy) => {
                self.view = View::Play
            }
            (Action::Back, _) if explorer.found.is_some() || explorer.habits.is_zoomed => {
                (explorer.found, explorer.habits.is_zoomed) = (None, false)
            }
            // Esc is easily pressed once too often, so it asks even after a short play.
            (Action::Quit | Action::Back, _)
                if explorer.has_long_unsaved_play()
                    || (action == Action::Back && explorer.unsaved_moves > 0) =>
            {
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
                    error: None,
                });
            }
            (Action::Reload, _) => self.reopen(Purpose::Reloaded, |order| order.repaired = None),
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
            // A move now would land in the middle of the trace.
            _ if explorer.incoming.is_some() => {}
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
                self.reopen(Purpose::Answered(question, answer.to_owned()), |order| {
                    (order.options, order.repaired) = (options, None)
                });
            }
        }
        Ok(())
    }
}
