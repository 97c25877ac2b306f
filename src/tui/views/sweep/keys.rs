//! The keys of the Sweep view.

use crossterm::event::KeyCode::{Char, Down, End, Enter, Home, Left, PageDown, PageUp, Right, Up};

use crate::tui::action::Navigation::{self, Confirm, Select, Step};
use crate::tui::keys::{Binding, Topic, bind};

/// Among the shared navigation actions, `Step` chooses a value and `Select` a parameter.
#[derive(Clone, Copy)]
pub enum SweepAction {
    Navigate(Navigation),
    NextQuantity,
    AskForRange,
}

impl From<Navigation> for SweepAction {
    fn from(navigation: Navigation) -> Self {
        Self::Navigate(navigation)
    }
}

#[rustfmt::skip]
pub fn bindings() -> Vec<Binding<SweepAction>> {
    vec![
        bind(Topic::Main, &[(Left, Step(-1)), (Char('h'), Step(-1)), (Right, Step(1)), (Char('l'), Step(1))], ["←→", "value", "choose a value (or h l)"]),
        bind(Topic::Main, &[(PageUp, Step(-10)), (PageDown, Step(10))], ["PgUp PgDn", "", "choose ten values on"]),
        bind(Topic::Main, &[(Home, Step(isize::MIN)), (End, Step(isize::MAX))], ["Home End", "", "the first or last value"]),
        bind(Topic::Main, &[(Enter, Confirm)], ["Enter", "play", "play with that value"]),
        bind(Topic::Main, &[(Up, Select(-1)), (Char('k'), Select(-1)), (Down, Select(1)), (Char('j'), Select(1))], ["↑↓", "parameter", "another parameter (or k j)"]),
        bind(Topic::Main, &[(Char('r'), SweepAction::AskForRange)], ["r", "range", "type the range and step"]),
        bind(Topic::Main, &[(Char('v'), SweepAction::NextQuantity)], ["v", "quantity", "plot verdict or a bound"]),
    ]
}
