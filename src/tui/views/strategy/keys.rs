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
pub enum StrategyAction {
    Navigate(Navigation),
    Show(Page),
    Search,
    /// Lets the learned rules play Eve, or the machine again.
    TogglePolicy,
    Save,
    Undo,
    BestMove,
}

impl From<Navigation> for StrategyAction {
    fn from(navigation: Navigation) -> Self {
        Self::Navigate(navigation)
    }
}

#[rustfmt::skip]
pub fn bindings() -> Vec<Binding<StrategyAction>> {
    let mut bindings = Vec::from(keys::for_list("", "play, or back to the play"));
    bindings.extend(keys::for_trace());
    bindings.extend([
        bind(Topic::Main, &[(Char('r'), StrategyAction::Show(Page::Rules))], ["r", "rules", "the strategy as rules"]),
        bind(Topic::Main, &[(Char('t'), StrategyAction::Show(Page::Table))], ["t", "table", "the transducer as a table"]),
        bind(Topic::Main, &[(Char('v'), StrategyAction::Show(Page::Graph))], ["v", "graph", "the transducer as a graph"]),
        bind(Topic::Trace, &[(Char('/'), StrategyAction::Search)], ["/", "search", "find a state in the table"]),
        bind(Topic::Trace, &[(Char('s'), StrategyAction::Save)], ["s", "save rules", "save the rules"]),
        bind(Topic::Playing, &[(Char('a'), StrategyAction::TogglePolicy)], ["a", "", "let the rules play, or not"]),
        bind(Topic::Playing, &[(Char('u'), StrategyAction::Undo)], ["u", "undo", "go back to your last move"]),
        bind(Topic::Playing, &[(Char('*'), StrategyAction::BestMove)], ["*", "", "choose the best move, ★"]),
        keys::for_replay(),
        keys::for_graph(),
    ]);
    bindings
}
