//! The views of an open model. A new one is a module that implements [`view::View`], and a row in
//! [`TABLE`]. Its tab, its number key, and its part of the help and the hints follow from those.

mod map;
mod play;
mod strategy;
mod sweep;
mod view;
mod why;

use crossterm::event::KeyCode;

use super::action::{AppAction, ViewId};
use super::explorer::Explorer;
use super::keys::{self, Binding, Topic};
use super::worker::ViewMessage;
pub use view::Effect;
use view::{AnyView, boxed};

/// In the order of the tabs. The first is [`ViewId::HOME`].
#[rustfmt::skip]
const TABLE: &[Row] = &[
    Row { title: "Play", letter: None, help: "the Play view", new: boxed::<play::Play> },
    Row { title: "Why", letter: Some('e'), help: "the Why view, with repairs", new: boxed::<why::Why> },
    Row { title: "Strategy", letter: None, help: "the Strategy view", new: boxed::<strategy::Strategy> },
    Row { title: "Sweep", letter: None, help: "the Sweep view, a plot", new: boxed::<sweep::Sweep> },
    Row { title: "Map", letter: None, help: "the Map of the states", new: boxed::<map::Map> },
];

const _: () = assert!(TABLE.len() <= 9, "each view is shown by a digit");

struct Row {
    title: &'static str,
    /// A key that shows the view, beside its number.
    letter: Option<char>,
    /// What the help says of those keys.
    help: &'static str,
    new: fn() -> Box<dyn AnyView>,
}

/// Each view with the text of its tab.
pub fn tabs() -> impl Iterator<Item = (ViewId, String)> {
    let tab =
        |(index, row): (usize, &Row)| (ViewId(index), format!(" {} {} ", index + 1, row.title));
    TABLE.iter().enumerate().map(tab)
}

/// The keys that show each view.
fn showing_keys() -> Vec<Binding> {
    let mut bindings = Vec::new();
    for ((index, row), digit) in TABLE.iter().enumerate().zip('1'..='9') {
        let show = AppAction::Show(ViewId(index));
        let (mut keys, mut label) = (vec![(KeyCode::Char(digit), show)], digit.to_string());
        if let Some(letter) = row.letter {
            keys.push((KeyCode::Char(letter), show));
            label = format!("{digit} {letter}");
        }
        bindings.push(Binding { topic: Topic::Views, keys, label, hint: "", help: row.help });
    }
    bindings
}

/// The state of every view of one model, and which of them is shown.
pub struct Views {
    pub shown: ViewId,
    all: Vec<Box<dyn AnyView>>,
}

impl Default for Views {
    fn default() -> Self {
        Self { shown: ViewId::HOME, all: TABLE.iter().map(|row| (row.new)()).collect() }
    }
}

impl Views {
    pub fn shown_mut(&mut self) -> &mut dyn AnyView {
        &mut *self.all[self.shown.0]
    }

    /// Whether the shown view draws the trace and the notices.
    pub fn shows_play(&self) -> bool {
        self.all[self.shown.0].shows_play()
    }

    pub fn show_next(&mut self) {
        self.shown = ViewId((self.shown.0 + 1) % self.all.len());
    }

    /// All keys that work in the shown view, in the order of the help.
    pub fn bindings(&self) -> Vec<Binding> {
        let mut bindings = showing_keys();
        bindings.extend(keys::of_every_view());
        bindings.extend(self.all[self.shown.0].bindings());
        bindings.sort_by_key(|binding| binding.topic);
        bindings
    }

    /// Lets each view, shown or not, ask for what it lacks.
    pub fn update(&mut self, explorer: &mut Explorer) {
        for (index, view) in self.all.iter_mut().enumerate() {
            view.update(explorer, ViewId(index) == self.shown);
        }
    }

    /// Hands a job's message to the view that started the job.
    pub fn deliver(&mut self, mut boxed: ViewMessage, explorer: &mut Explorer) {
        for view in &mut self.all {
            match view.offer(boxed, explorer) {
                Ok(()) => return,
                Err(refused) => boxed = refused,
            }
        }
    }

    /// Drops what the views know of the model, since another version of it takes its place.
    pub fn forget_model(&mut self) {
        for view in &mut self.all {
            view.forget_model();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_view_binds_a_key_twice() {
        for (shown, tab) in tabs() {
            let bindings = Views { shown, ..Views::default() }.bindings();
            let mut seen = std::collections::HashSet::new();
            for (key, _) in bindings.iter().flat_map(|binding| &binding.keys) {
                assert!(seen.insert(key), "{tab} binds {key} twice");
            }
        }
    }
}
