//! Routes keys and clicks: to what covers the view, to the gallery, or to the open model.

use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyModifiers};
use tui_input::backend::crossterm::EventHandler;

use super::state::LoadReason;
use super::{App, Entry, Overlay};
use crate::format::normalised;
use crate::tui::action::{AppAction, Navigation, Question, Setting, ViewId};
use crate::tui::editor::Edit;
use crate::tui::explorer::Verdict;
use crate::tui::keys::{self, Binding};
use crate::tui::lessons::Lesson;
use crate::tui::trace_files::{free_name, latest_name};
use crate::tui::views::Effect;

impl App {
    /// The keys that work while nothing covers the screen, in the order of the help.
    pub fn bindings(&self) -> Vec<Binding> {
        if self.explorer.is_some() { self.views.bindings() } else { keys::of_gallery() }
    }

    pub(super) fn press(&mut self, key: KeyEvent) {
        let bindings = match self.overlay {
            Some(Overlay::Prompt { .. }) => return self.type_into_prompt(key),
            Some(Overlay::Help { .. }) => keys::of_gallery(),
            Some(Overlay::Error(_) | Overlay::Unsaved(_)) | None => self.bindings(),
        };
        if let Some(action) = keys::code_of(key).and_then(|key| keys::action_for(&bindings, key)) {
            self.act(action);
        }
    }

    fn type_into_prompt(&mut self, key: KeyEvent) {
        let Some(Overlay::Prompt { question, input, is_untouched, .. }) = &mut self.overlay else {
            return;
        };
        match key.code {
            KeyCode::Esc => self.overlay = None,
            KeyCode::Enter => {
                let (question, answer) = (*question, normalised(input.value().to_owned()));
                self.overlay = None;
                self.answer(question, answer.trim());
            }
            code => {
                let is_text = matches!(code, KeyCode::Char(_))
                    && !key.modifiers.contains(KeyModifiers::CONTROL);
                if *is_untouched && is_text {
                    input.reset();
                }
                *is_untouched = false;
                input.handle_event(&Input::Key(key));
            }
        }
    }

    /// Carries out `action`. Where something covers the view, most actions only close that.
    pub(super) fn act(&mut self, action: AppAction) {
        match (self.overlay.take(), action) {
            (Some(Overlay::Help { top }), AppAction::Navigate(Navigation::Select(by))) => {
                self.overlay = Some(Overlay::Help { top: top.saturating_add_signed(by) });
            }
            (Some(Overlay::Unsaved(asked)), _) if asked == action => self.leave(action),
            (Some(Overlay::Error(_)), AppAction::Quit)
            | (Some(Overlay::Unsaved(_)), AppAction::Ask(Question::SaveTrace))
            | (None, _) => {
                if self.explorer.is_some() {
                    self.act_on_model(action);
                } else {
                    self.act_on_gallery(action);
                }
            }
            (Some(_), _) => {}
        }
    }

    fn act_on_model(&mut self, action: AppAction) {
        let Some(explorer) = &mut self.explorer else { return };
        explorer.notice = None;
        match action {
            AppAction::Quit if explorer.has_long_unsaved_play() => {
                self.overlay = Some(Overlay::Unsaved(action));
            }
            AppAction::Quit => self.leave(action),
            AppAction::Back => self.go_back(),
            AppAction::Help => self.overlay = Some(Overlay::Help { top: 0 }),
            AppAction::Show(view) => self.views.shown = view,
            AppAction::NextView => self.views.show_next(),
            AppAction::Ask(question) => self.ask(question),
            AppAction::Competitive => self.seek_competitive(),
            AppAction::Reload => {
                self.reopen(LoadReason::Reloaded, |request| request.repaired = None)
            }
            AppAction::Navigate(navigation) => {
                let effect = self.views.shown_mut().navigate(navigation, explorer);
                self.apply(effect);
            }
            AppAction::ViewKey(key) => {
                let effect = self.views.shown_mut().press(key, explorer);
                self.apply(effect);
            }
        }
    }

    /// The Play view shows the progress and the result.
    fn seek_competitive(&mut self) {
        let Some(explorer) = &mut self.explorer else { return };
        if explorer.opened.request.repaired.is_some() {
            // Setting the objective would drop the repair, and the ratio is not the file's.
            explorer.notify("A repair is being tried. R goes back to the file, and then C works.");
        } else {
            explorer.seek_competitive();
        }
        self.views.shown = ViewId::HOME;
    }

    /// Stops, closes or leaves whatever is nearest.
    fn go_back(&mut self) {
        let Some(explorer) = &mut self.explorer else { return };
        if self.loading.is_some() {
            self.cancel_loading();
        } else if explorer.incoming.is_some() {
            explorer.stop_replaying();
        } else if explorer.is_goto_pending() {
            explorer.cancel_goto();
        } else if explorer.competitive.is_some() {
            explorer.cancel_competitive();
        } else if explorer.verdict == Verdict::Solving {
            explorer.worker.solving.cancel();
        } else if self.views.shown_mut().close(explorer) {
            // The view has closed something of its own.
        } else if self.views.shown != ViewId::HOME {
            self.views.shown = ViewId::HOME;
        } else if explorer.unsaved_moves > 0 {
            // Esc is easily pressed once too often, so it asks even after a short play.
            self.overlay = Some(Overlay::Unsaved(AppAction::Back));
        } else {
            self.leave(AppAction::Back);
        }
    }

    /// Gives the play up: quits, or goes back to the gallery.
    fn leave(&mut self, action: AppAction) {
        if let Some(explorer) = &mut self.explorer {
            explorer.unsaved_moves = 0;
        }
        if action == AppAction::Quit {
            self.has_quit = true;
        } else {
            self.show_gallery();
        }
    }

    fn apply(&mut self, effect: Effect) {
        match effect {
            Effect::None => {}
            Effect::ShowPlay => self.views.shown = ViewId::HOME,
            Effect::Ask(title) => self.ask(Question::OfView(title)),
            Effect::Try { repair, notice } => {
                self.reopen(LoadReason::Repair(notice), |request| request.repaired = Some(*repair));
            }
            Effect::Apply(repair) => self.apply_repair(*repair),
            Effect::UndoApplied => self.undo_repair(),
            Effect::Set { setting, notice } => self.reopen(LoadReason::Repair(notice), |request| {
                request.options.settings.push(setting);
                request.repaired = None;
            }),
            Effect::Edit { line } => self.open_editor(line),
            Effect::NextLesson => {
                match self.explorer.as_ref().and_then(|explorer| explorer.lesson?.next()) {
                    Some(lesson) => self.open_lesson(lesson),
                    None => self.show_gallery(),
                }
            }
        }
    }

    fn open_editor(&mut self, line: usize) {
        let Some(explorer) = &mut self.explorer else { return };
        let source = explorer.opened.request.source.clone();
        match &source.path {
            Some(path) => self.edit = Some(Edit { path: path.clone(), line }),
            None if source.name.starts_with('@') => explorer.notify(format!(
                "A bundled model has no file. `wsynt new mine.toml --from {}` makes one to edit.",
                source.name
            )),
            None => explorer.notify("This model was not read from a file, so it cannot be edited."),
        }
    }

    fn act_on_gallery(&mut self, action: AppAction) {
        let Some(gallery) = &mut self.gallery else { return };
        match action {
            AppAction::Quit => self.has_quit = true,
            AppAction::Help => self.overlay = Some(Overlay::Help { top: 0 }),
            AppAction::Back => self.cancel_loading(),
            AppAction::Navigate(Navigation::Select(by)) => {
                gallery.cursor.shift(by, gallery.entries.len());
            }
            AppAction::Navigate(Navigation::Pick(index)) if index != gallery.cursor.selected => {
                gallery.cursor.selected = index;
            }
            AppAction::Navigate(Navigation::Pick(_) | Navigation::Confirm) => {
                match gallery.entries[gallery.cursor.selected].clone() {
                    Entry::Lessons => self.open_lesson(Lesson::Rounds),
                    Entry::Model(model) => self.open_listed(model),
                }
            }
            _ => {}
        }
    }

    fn ask(&mut self, question: Question) {
        let Some(explorer) = &mut self.explorer else { return };
        match question {
            Question::Change(Setting::Parameters)
                if explorer.model().parameters().is_empty()
                    && explorer.model().tables().is_empty() =>
            {
                explorer.notify("This model has no parameters.");
            }
            Question::Change(setting) => {
                self.overlay = Some(Overlay::ask(question, explorer.setting(setting)));
            }
            Question::SaveTrace => self.ask_for_file(question, free_name),
            Question::OpenTrace => self.ask_for_file(question, latest_name),
            Question::GoTo => self.ask_for_condition(),
            Question::OfView(_) => self.overlay = Some(Overlay::ask(question, String::new())),
        }
    }

    fn answer(&mut self, question: Question, answer: &str) {
        let Some(explorer) = &mut self.explorer else { return };
        if answer.is_empty() && question != Question::GoTo {
            return;
        }
        match question {
            Question::OfView(_) => self.views.shown_mut().answer(answer, explorer),
            Question::GoTo => self.read_condition(answer.to_owned()),
            Question::SaveTrace => self.save_trace(answer.to_owned()),
            Question::OpenTrace => self.open_trace(answer.to_owned()),
            Question::Change(Setting::Objective) if answer.eq_ignore_ascii_case("competitive") => {
                self.seek_competitive();
            }
            Question::Change(setting) => {
                let options = explorer.changed_options(setting, answer);
                self.reopen(LoadReason::Answered(question, answer.to_owned()), |request| {
                    (request.options, request.repaired) = (options, None);
                });
            }
        }
    }
}
