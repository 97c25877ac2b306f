//! What the keys of the Strategy view ask for.

use crossterm::event::KeyCode::Char;

use crate::tui::action::Navigation;
use crate::tui::keys::{self, Binding, Topic, bind};

/// A way to show the strategy.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Page {
    Rules,
    Table,
    Graph,
}

#[derive(Clone, Copy)]
pub enum Action {
    Navigate(Navigation),
    Show(Page),
    Search,
    /// Lets the learned rules play Eve, or the machine again.
    Appoint,
    Save,
    Undo,
    BestMove,
}

impl From<Navigation> for Action {
    fn from(navigation: Navigation) -> Self {
        Self::Navigate(navigation)
    }
}

#[rustfmt::skip]
pub fn bindings() -> Vec<Binding<Action>> {
    let mut bindings = Vec::from(keys::for_list("", "play, or back to the play"));
    bindings.extend(keys::for_trace());
    bindings.extend([
        bind(Topic::Main, &[(Char('r'), Action::Show(Page::Rules))], ["r", "rules", "the strategy as rules"]),
        bind(Topic::Main, &[(Char('t'), Action::Show(Page::Table))], ["t", "table", "the transducer as a table"]),
        bind(Topic::Main, &[(Char('v'), Action::Show(Page::Graph))], ["v", "graph", "the transducer as a graph"]),
        bind(Topic::Trace, &[(Char('/'), Action::Search)], ["/", "search", "find a state in the table"]),
        bind(Topic::Trace, &[(Char('s'), Action::Save)], ["s", "save rules", "save the rules"]),
        bind(Topic::Playing, &[(Char('a'), Action::Appoint)], ["a", "", "let the rules play, or not"]),
        bind(Topic::Playing, &[(Char('u'), Action::Undo)], ["u", "undo", "go back to your last move"]),
        bind(Topic::Playing, &[(Char('*'), Action::BestMove)], ["*", "", "choose the best move, ★"]),
        keys::for_replay(),
        keys::for_graph(),
    ]);
    bindings
}
