//! Key bindings. Dispatch, the hint line and the help are all made from the same ones.
//!
//! Here are those that hold in every view, and those of the shared widgets. A view lists its own.

use crossterm::event::KeyCode::{
    self, Char, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right, Tab, Up,
};
use crossterm::event::{KeyEvent, KeyModifiers};

use super::action::Navigation::{Confirm, Pan, Replay, Select, Step};
use super::action::{AppAction, Navigation, Question, Setting};

/// The groups of the help and of the hint line, in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Program,
    /// What the view is mainly for.
    Main,
    Views,
    Trace,
    Problem,
    Playing,
    Files,
    Display,
    Leaving,
}

/// Some keys with their actions: one entry of the help.
pub struct Binding<A = AppAction> {
    pub topic: Topic,
    pub keys: Vec<(KeyCode, A)>,
    /// How the keys are written.
    pub label: String,
    /// Its words in the hint line, or empty. Hints that do not fit are dropped from the end.
    pub hint: &'static str,
    pub help: &'static str,
}

/// A binding, from its keys and its `[label, hint, help]`.
pub fn bind<A>(
    topic: Topic,
    keys: &[(KeyCode, impl Copy + Into<A>)],
    [label, hint, help]: [&'static str; 3],
) -> Binding<A> {
    let keys = keys.iter().map(|&(key, action)| (key, action.into())).collect();
    Binding { topic, keys, label: label.to_owned(), hint, help }
}

/// The action that `bindings` give to `key`.
pub fn action_for<A: Copy>(bindings: &[Binding<A>], key: KeyCode) -> Option<A> {
    let mut keys = bindings.iter().flat_map(|binding| &binding.keys);
    keys.find(|(bound, _)| *bound == key).map(|&(_, action)| action)
}

/// The key as bindings spell it. `None` with Ctrl or Alt, which no binding has.
pub fn code_of(key: KeyEvent) -> Option<KeyCode> {
    if key.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT) {
        return None;
    }
    Some(match (key.modifiers.contains(KeyModifiers::SHIFT), key.code) {
        (true, Left) => Char('H'),
        (true, Down) => Char('J'),
        (true, Up) => Char('K'),
        (true, Right) => Char('L'),
        (_, code) => code,
    })
}

#[rustfmt::skip]
fn everywhere() -> Vec<Binding> {
    vec![
        bind(Topic::Program, &[(Char('?'), AppAction::Help)], ["?", "help", "show or hide this help"]),
        bind(Topic::Program, &[(Char('q'), AppAction::Quit)], ["q", "quit", "quit"]),
        bind(Topic::Leaving, &[(Esc, AppAction::Back)], ["Esc", "", "cancel, or go back"]),
    ]
}

/// The keys of the gallery, which also scroll and close the help.
pub fn of_gallery() -> Vec<Binding> {
    let mut bindings = everywhere();
    bindings.extend(for_list("open", "open the chosen model"));
    bindings.sort_by_key(|binding| binding.topic);
    bindings
}

/// The keys that every view of a model has.
#[rustfmt::skip]
pub fn of_every_view() -> Vec<Binding> {
    let change = |setting| AppAction::Ask(Question::Change(setting));
    let mut bindings = everywhere();
    bindings.extend([
        bind(Topic::Views, &[(Tab, AppAction::NextView)], ["Tab", "view", "the next view"]),
        bind(Topic::Problem, &[(Char('o'), change(Setting::Objective))], ["o", "objective", "change the objective"]),
        bind(Topic::Problem, &[(Char('g'), AppAction::Ask(Question::GoTo))], ["g", "go to", "go to a condition"]),
        bind(Topic::Problem, &[(Char('C'), AppAction::Competitive)], ["C", "", "find the competitive ratio"]),
        bind(Topic::Problem, &[(Char('M'), change(Setting::Measure))], ["M", "", "change the measure"]),
        bind(Topic::Problem, &[(Char('D'), change(Setting::Discount))], ["D", "", "change the discount"]),
        bind(Topic::Problem, &[(Char('p'), change(Setting::Parameters))], ["p", "", "change a parameter"]),
        bind(Topic::Problem, &[(Char('R'), AppAction::Reload)], ["R", "", "reload, without repairs"]),
        bind(Topic::Files, &[(Char('S'), AppAction::Ask(Question::SaveTrace))], ["S", "save", "save the trace"]),
        bind(Topic::Files, &[(Char('O'), AppAction::Ask(Question::OpenTrace))], ["O", "open", "open a trace"]),
    ]);
    bindings
}

/// The keys of a list. `hint` and `help` say what Enter does.
#[rustfmt::skip]
pub fn for_list<A: From<Navigation>>(hint: &'static str, help: &'static str) -> [Binding<A>; 3] {
    [
        bind(Topic::Main, &[(Up, Select(-1)), (Char('k'), Select(-1)), (Down, Select(1)), (Char('j'), Select(1))], ["↑↓", "choose", "choose a line (or k j)"]),
        bind(Topic::Main, &[(PageUp, Select(-10)), (PageDown, Select(10))], ["PgUp PgDn", "", "choose ten lines on"]),
        bind(Topic::Main, &[(Enter, Confirm)], ["Enter", hint, help]),
    ]
}

/// The keys that move along the trace.
#[rustfmt::skip]
pub fn for_trace<A: From<Navigation>>() -> [Binding<A>; 2] {
    [
        bind(Topic::Trace, &[(Left, Step(-1)), (Char('h'), Step(-1)), (Right, Step(1)), (Char('l'), Step(1))], ["←→", "step", "step in the trace (or h l)"]),
        bind(Topic::Trace, &[(Home, Step(isize::MIN)), (End, Step(isize::MAX))], ["Home End", "", "the trace's start or end"]),
    ]
}

/// The key that runs through the trace.
pub fn for_replay<A: From<Navigation>>() -> Binding<A> {
    bind(Topic::Playing, &[(Char(' '), Replay)], ["Space", "", "replay the trace, or pause"])
}

/// The keys that move a graph.
#[rustfmt::skip]
pub fn for_graph<A: From<Navigation>>() -> Binding<A> {
    bind(Topic::Display, &[(Char('H'), Pan(-12, 0)), (Char('J'), Pan(0, 3)), (Char('K'), Pan(0, -3)), (Char('L'), Pan(12, 0))], ["H J K L", "", "pan (or Shift-arrows)"])
}
