//! The keys of the Why view.

use crossterm::event::KeyCode::{Char, End, Home, Left, Right};

use crate::tui::action::Navigation;
use crate::tui::keys::{self, Binding, Topic, bind};

#[derive(Clone, Copy)]
pub enum WhyAction {
    Navigate(Navigation),
    UnfoldWhatFits,
    ShowCore,
    ApplyRepair,
    UndoRepair,
}

impl From<Navigation> for WhyAction {
    fn from(navigation: Navigation) -> Self {
        Self::Navigate(navigation)
    }
}

#[rustfmt::skip]
pub fn bindings() -> Vec<Binding<WhyAction>> {
    let [fold, unfold] = [-1, 1].map(|by| WhyAction::from(Navigation::Step(by)));
    let [first, last] = [isize::MIN, isize::MAX].map(|by| WhyAction::from(Navigation::Select(by)));
    let mut bindings = Vec::from(keys::for_list("try or play it", "try it, or play from there"));
    bindings.extend([
        bind(Topic::Main, &[(Left, fold), (Char('h'), fold), (Right, unfold), (Char('l'), unfold), (Char(' '), Navigation::Replay.into())], ["←→", "fold", "fold or unfold the tree (or Space)"]),
        bind(Topic::Main, &[(Char('a'), WhyAction::ApplyRepair)], ["a", "", "write the repair into the file"]),
        bind(Topic::Main, &[(Char('u'), WhyAction::UndoRepair)], ["u", "", "take it out of the file again"]),
        bind(Topic::Main, &[(Char('*'), WhyAction::UnfoldWhatFits)], ["*", "", "unfold as much as fits"]),
        bind(Topic::Main, &[(Home, first), (End, last)], ["Home End", "", "the first or last line"]),
        bind(Topic::Display, &[(Char('d'), WhyAction::ShowCore)], ["d", "", "the core, in the Play view"]),
        keys::for_graph(),
    ]);
    bindings
}
