//! What the keys of the Strategy view ask for.

use crossterm::event::KeyCode::Char;

use crate::tui::action::Navigation;
use crate::tui::keys::{self, Binding, Topic, bind};

/// A way to show the strategy.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Page {
    #[default]
    Table,
    Graph,
}

#[derive(Clone, Copy)]
pub enum Action {
    Navigate(Navigation),
    Show(Page),
    Search,
}

impl From<Navigation> for Action {
    fn from(navigation: Navigation) -> Self {
        Self::Navigate(navigation)
    }
}

#[rustfmt::skip]
pub fn bindings() -> Vec<Binding<Action>> {
    let mut bindings = Vec::from(keys::for_list("", "back to where the play is"));
    bindings.extend(keys::for_trace());
    bindings.extend([
        bind(Topic::Main, &[(Char('t'), Action::Show(Page::Table))], ["t", "table", "the transducer as a table"]),
        bind(Topic::Main, &[(Char('v'), Action::Show(Page::Graph))], ["v", "graph", "the transducer as a graph"]),
        bind(Topic::Trace, &[(Char('/'), Action::Search)], ["/", "search", "find a state in the table"]),
        keys::for_replay(),
        keys::for_graph(),
    ]);
    bindings
}
