//! Opens models off the drawing thread, and puts them in place of the one that is open.

use super::gallery::Listed;
use super::state::{LoadReason, Loading};
use super::{App, Gallery, Overlay, Start};
use crate::format::FileError;
use crate::model::Budget;
use crate::tui::action::ViewId;
use crate::tui::event::Event;
use crate::tui::explorer::{Explorer, UserRole};
use crate::tui::lessons::Lesson;
use crate::tui::sender::EventSender;
use crate::tui::views::Views;
use crate::tui::watch::Watch;
use crate::tui::worker::WorkerId;
use crate::tui::{LoadRequest, Opened};

impl App {
    /// Opens on the model of `start`, or else on the gallery. Other threads report to `events`.
    pub fn new(mut start: Start, events: EventSender<Event>) -> Self {
        let opened = start.opened.take();
        let mut app = Self::blank(start, events);
        match opened {
            Some(opened) => app.install_fresh(opened, None),
            None => app.show_gallery(),
        }
        app
    }

    pub(super) fn show_gallery(&mut self) {
        self.cancel_loading();
        (self.explorer, self.watcher, self.reload_at, self.is_stale) = (None, None, None, false);
        match &mut self.gallery {
            // The files may have changed meanwhile.
            Some(gallery) => gallery.previews.fill(None),
            None => {
                let sender = self.events.wrapping(|event| Event::Gallery(Box::new(event)));
                self.gallery = Some(Gallery::new(self.start.folder.clone(), sender));
            }
        }
    }

    pub(super) fn open_lesson(&mut self, lesson: Lesson) {
        if let Some(request) = lesson.request(self.start.options.names) {
            self.load(LoadReason::Fresh(Some(lesson)), |_| Ok(request));
        }
    }

    pub(super) fn open_listed(&mut self, model: Listed) {
        let options = self.start.options.clone();
        self.load(LoadReason::Fresh(None), |_| Ok(LoadRequest::new(model.read()?, options)));
    }

    /// Loads the open model again, after `change`. The files are read anew unless it is a repair.
    pub(super) fn reopen(&mut self, reason: LoadReason, change: impl FnOnce(&mut LoadRequest)) {
        let Some(explorer) = &self.explorer else { return };
        let mut request = explorer.opened.request.clone();
        change(&mut request);
        self.load(reason, |budget| {
            if request.repaired.is_some() { Ok(request) } else { request.reread(budget) }
        });
    }

    pub(super) fn cancel_loading(&mut self) {
        if let Some(loading) = self.loading.take() {
            loading.budget.cancel();
        }
    }

    fn load(
        &mut self,
        reason: LoadReason,
        request: impl FnOnce(&Budget) -> Result<LoadRequest, FileError> + Send + 'static,
    ) {
        self.cancel_loading();
        let (ticket, budget) = (self.new_ticket(), self.start.limits.budget());
        self.loading = Some(Loading { ticket, reason, budget: budget.clone() });
        self.events.spawn(move |events| {
            let loaded = request(&budget).and_then(|request| request.open(&budget));
            events.send(Event::Opened(ticket, Box::new(loaded)));
        });
    }

    pub(super) fn receive_model(&mut self, ticket: u64, loaded: Result<Opened, FileError>) {
        let Some(loading) = self.loading.take_if(|loading| loading.ticket == ticket) else {
            return;
        };
        match (loading.reason, loaded) {
            (reason, Ok(loaded)) => self.install(loaded, reason),
            (LoadReason::Answered(question, answer), Err(error)) => {
                self.overlay = Some(Overlay::ask_again(question, answer, &error));
            }
            (reason, Err(error)) => {
                self.is_stale |= matches!(reason, LoadReason::Saved);
                if let Some(explorer) = &mut self.explorer {
                    explorer.notice = None;
                }
                self.overlay = Some(Overlay::Error(error.to_string()));
            }
        }
    }

    fn install(&mut self, opened: Opened, reason: LoadReason) {
        // A repair starts from the last good version, and leaves the file as broken as it was.
        self.is_stale &= matches!(reason, LoadReason::Repair(_));
        self.overlay.take_if(|overlay| matches!(overlay, Overlay::Error(_)));
        // A strategy under test brings its own play: the counterexample.
        let keeps_play = opened.against.is_none();
        let old = self.explorer.as_ref();
        match reason {
            LoadReason::Fresh(lesson) => self.install_fresh(opened, lesson),
            LoadReason::Reloaded | LoadReason::Answered(..) => {
                self.install_version(opened, keeps_play, None)
            }
            LoadReason::Saved
                if old.is_some_and(|old| old.opened.request.has_same_texts(&opened.request)) => {}
            LoadReason::Saved => {
                let notice = "The file changed, and was solved again.".to_owned();
                self.install_version(opened, keeps_play, Some(notice));
            }
            LoadReason::Repair(notice) => {
                let keeps_play = old.is_some_and(Explorer::has_long_unsaved_play);
                self.install_version(opened, keeps_play, Some(notice));
                self.views.shown = ViewId::HOME;
            }
            LoadReason::Rewritten(notice) => self.install_version(opened, keeps_play, Some(notice)),
            LoadReason::Competitive(found) => {
                let keeps_play = old.is_some_and(Explorer::has_long_unsaved_play);
                self.install_version(opened, keeps_play, None);
                if let Some(explorer) = &mut self.explorer {
                    explorer.show_competitive(&found);
                }
                self.views.shown = ViewId::HOME;
            }
        }
    }

    fn start_explorer(&mut self, opened: Opened) -> Explorer {
        let worker = WorkerId(self.new_ticket());
        self.worker = worker;
        let replies = self.events.wrapping(move |reply| Event::Work(worker, Box::new(reply)));
        let mut explorer = Explorer::new(opened, self.start.limits, replies);
        if let Some(side) = self.start.side {
            explorer.role = UserRole::Side(side);
        }
        explorer
    }

    /// Opens a model that has nothing to do with the last one.
    fn install_fresh(&mut self, opened: Opened, lesson: Option<Lesson>) {
        self.watcher =
            Some(Watch::start(opened.request.clone(), &self.events.wrapping(Event::Watch)));
        let mut explorer = self.start_explorer(opened);
        if lesson.is_some() {
            (explorer.lesson, explorer.role) = (lesson, UserRole::Undecided);
        }
        if let Some(trace) = self.start.trace.take() {
            explorer.show_trace(trace);
        }
        (self.explorer, self.views) = (Some(explorer), Views::default());
    }

    /// Opens another version of the open model.
    fn install_version(&mut self, opened: Opened, keeps_play: bool, notice: Option<String>) {
        let mut explorer = self.start_explorer(opened);
        if let Some(notice) = notice {
            explorer.notify(notice);
        }
        if let Some(old) = &self.explorer {
            explorer.inherit(old, keeps_play);
        }
        self.explorer = Some(explorer);
        self.views.forget_model();
    }
}
