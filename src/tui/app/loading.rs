//! Opens models off the drawing thread, and puts them in place of the one that is open.

use super::gallery::Listed;
use super::state::Purpose;
use super::{App, Gallery, Overlay};
use crate::format::FileError;
use crate::tui::action::ViewId;
use crate::tui::event::Event;
use crate::tui::explorer::{Explorer, Seat};
use crate::tui::lessons::Lesson;
use crate::tui::views::Views;
use crate::tui::worker::WorkerId;
use crate::tui::{Opened, Order};

impl App {
    pub(super) fn show_gallery(&mut self) {
        self.cancel_loading();
        (self.explorer, self.watcher, self.reload_at, self.is_stale) = (None, None, None, false);
        self.gallery.get_or_insert_with(|| Gallery::new(&self.start.folder)).previews.fill(None);
    }

    pub(super) fn open_lesson(&mut self, lesson: Lesson) {
        lesson
            .order(self.start.options.names)
            .into_iter()
            .for_each(|order| self.load(Purpose::Fresh(Some(lesson)), || Ok(order)));
    }

    pub(super) fn open_listed(&mut self, model: Listed) {
        let options = self.start.options.clone();
        self.load(Purpose::Fresh(None), || Ok(Order::new(model.read()?, options)));
    }

    pub(super) fn reopen(&mut self, purpose: Purpose, change: impl FnOnce(&mut Order)) {
        let Some(mut order) = self.explorer.as_ref().map(|explorer| explorer.opened.order.clone())
        else {
            return;
        };
        change(&mut order);
        self.load(purpose, || if order.repaired.is_some() { Ok(order) } else { order.reread() });
    }

    pub(super) fn cancel_loading(&mut self) {
        self.loading.take().into_iter().for_each(|(.., budget)| budget.cancel());
    }

    pub(super) fn load(
        &mut self,
        purpose: Purpose,
        order: impl FnOnce() -> Result<Order, FileError> + Send + 'static,
    ) {
        self.cancel_loading();
        self.tickets += 1;
        let (ticket, budget) = (self.tickets, self.start.limits.budget());
        self.loading = Some((ticket, purpose, budget.clone()));
        self.events.spawn(move |events| {
            let opened = order().and_then(|order| order.open(&budget));
            events.send(Event::Opened(ticket, Box::new(opened)));
        });
    }

    pub(super) fn install(&mut self, opened: Opened, purpose: Purpose) {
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
        let worker = WorkerId(self.worker.0 + 1);
        self.worker = worker;
        let replies = self.events.wrapping(move |reply| Event::Work(worker, Box::new(reply)));
        let mut explorer = Explorer::new(opened, self.start.limits, replies);
        self.views.forget_model();
        explorer.seat = self.start.side.map_or(explorer.seat, Seat::Side);
        match (purpose, old) {
            (Purpose::Fresh(lesson), _) => {
                (explorer.lesson, self.views) = (lesson, Views::default());
                explorer.seat = if lesson.is_some() { Seat::Undecided } else { explorer.seat };
                self.start.trace.take().into_iter().for_each(|trace| explorer.show_trace(trace));
                let watcher =
                    explorer.opened.order.watch(self.events.wrapping(|()| Event::FileChanged));
                self.watcher = watcher.unwrap_or_else(|error| {
                    explorer.notify(format!("Saves will not be noticed ({error}); R reloads."));
                    None
                });
            }
            (Purpose::Repair(notice), Some(old)) => {
                explorer.notify(notice);
                explorer.inherit(&old, old.has_long_unsaved_play());
                self.views.shown = ViewId::HOME;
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
