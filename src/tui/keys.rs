//! The one table of keys. Dispatch, the hint line and the help are all made from it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::action::{Action, Question, View};
use Action::{Ask, Pan, Select, Show, Step};
use KeyCode::{Char, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right, Tab, Up};

pub struct Binding {
    pub views: &'static [View],
    pub keys: &'static [(KeyCode, Action)],
    /// How the keys are written.
    pub label: &'static str,
    /// Its words in the hint line, or empty. Hints that do not fit are dropped from the end.
    pub hint: &'static str,
    pub help: &'static str,
}

const ALL: &[View] = &[View::Gallery, View::Play, View::Why, View::Strategy];
const MODEL: &[View] = &[View::Play, View::Why, View::Strategy];
const LISTS: &[View] = &[View::Gallery, View::Play, View::Why];
const TRACED: &[View] = &[View::Play, View::Strategy];
const PLAY: &[View] = &[View::Play];

const fn bind(
    views: &'static [View],
    keys: &'static [(KeyCode, Action)],
    [label, hint, help]: [&'static str; 3],
) -> Binding {
    Binding { views, keys, label, hint, help }
}

#[rustfmt::skip]
pub const BINDINGS: &[Binding] = &[
    bind(ALL, &[(Char('?'), Action::Help)], ["?", "help", "show or hide this help"]),
    bind(ALL, &[(Char('q'), Action::Quit)], ["q", "quit", "quit"]),
    bind(LISTS, &[(Up, Select(-1)), (Char('k'), Select(-1)), (Down, Select(1)), (Char('j'), Select(1))], ["↑↓", "choose", "choose a line (or k j)"]),
    bind(LISTS, &[(PageUp, Select(-10)), (PageDown, Select(10))], ["PgUp PgDn", "", "choose ten lines on"]),
    bind(&[View::Strategy], &[(Up, Pan(0, -2)), (Char('k'), Pan(0, -2)), (Down, Pan(0, 2)), (Char('j'), Pan(0, 2))], ["↑↓", "scroll", "scroll (or k j)"]),
    bind(&[View::Gallery], &[(Enter, Action::Confirm)], ["Enter", "open", "open the chosen model"]),
    bind(PLAY, &[(Enter, Action::Confirm)], ["Enter", "play", "play the chosen move"]),
    bind(&[View::Why], &[(Enter, Action::Confirm)], ["Enter", "try it, or play from there", "try it, or play from there"]),
    bind(PLAY, &[(Char('u'), Action::Undo), (KeyCode::Backspace, Action::Undo)], ["u", "undo", "go back to your last move"]),
    bind(PLAY, &[(Char('s'), Action::SwapSides)], ["s", "swap sides", "swap sides"]),
    bind(MODEL, &[(Char('1'), Show(View::Play))], ["1", "", "the Play view"]),
    bind(MODEL, &[(Char('2'), Show(View::Why)), (Char('e'), Show(View::Why))], ["2 e", "", "the Why view, with repairs"]),
    bind(MODEL, &[(Char('3'), Show(View::Strategy))], ["3", "", "the Strategy view"]),
    bind(MODEL, &[(Tab, Action::NextView)], ["Tab", "view", "the next view"]),
    bind(TRACED, &[(Left, Step(-1)), (Char('h'), Step(-1)), (Right, Step(1)), (Char('l'), Step(1))], ["←→", "step", "step in the trace (or h l)"]),
    bind(TRACED, &[(Home, Step(isize::MIN)), (End, Step(isize::MAX))], ["Home End", "", "the trace's start or end"]),
    bind(PLAY, &[(Char('r'), Action::Restart)], ["r", "restart", "play again from the start"]),
    bind(MODEL, &[(Char('o'), Ask(Question::Objective))], ["o", "objective", "change the objective"]),
    bind(MODEL, &[(Char('M'), Ask(Question::Measure))], ["M", "", "change the measure"]),
    bind(MODEL, &[(Char('D'), Ask(Question::Discount))], ["D", "", "change the discount"]),
    bind(MODEL, &[(Char('p'), Ask(Question::Parameter))], ["p", "", "change a parameter"]),
    bind(MODEL, &[(Char('R'), Action::Reload)], ["R", "", "reload, without repairs"]),
    bind(PLAY, &[(Char('m'), Action::MachineMove)], ["m", "machine move", "let the machine move once"]),
    bind(PLAY, &[(Char('b'), Action::PlayBoth)], ["b", "both sides", "play both sides"]),
    bind(PLAY, &[(Char('w'), Action::Watch)], ["w", "watch", "watch the machine, or stop"]),
    bind(TRACED, &[(Char(' '), Action::Replay)], ["Space", "", "replay the trace, or pause"]),
    bind(PLAY, &[(Char('c'), Action::NextCritical)], ["c", "", "the next critical moment"]),
    bind(PLAY, &[(Char('x'), Action::FirstBlunder)], ["x", "", "the first blunder"]),
    bind(PLAY, &[(Char('n'), Action::NextBranch)], ["n", "", "the trace's next branch"]),
    bind(MODEL, &[(Char('S'), Ask(Question::SaveTrace))], ["S", "save", "save the trace"]),
    bind(MODEL, &[(Char('O'), Ask(Question::LoadTrace))], ["O", "open", "open a trace"]),
    bind(MODEL, &[(Char('H'), Pan(-12, 0)), (Char('J'), Pan(0, 3)), (Char('K'), Pan(0, -3)), (Char('L'), Pan(12, 0))], ["H J K L", "", "pan (or Shift-arrows)"]),
    bind(PLAY, &[(Char('/'), Ask(Question::Search))], ["/", "search", "find a state by name"]),
    bind(PLAY, &[(Char('v'), Action::NextGraph)], ["v", "graph", "model, safe part or game"]),
    bind(PLAY, &[(Char('z'), Action::Zoom)], ["z", "zoom", "give the graph more room"]),
    bind(PLAY, &[(Char('d'), Action::DimOutsideCore)], ["d", "", "dim all but the core"]),
    bind(PLAY, &[(Char('f'), Action::FlipPanel)], ["f", "", "flip rivals and chart"]),
    bind(PLAY, &[(Char('i'), Action::Reveal)], ["i", "", "reveal what Eve cannot see"]),
    bind(ALL, &[(Esc, Action::Back)], ["Esc", "", "cancel, or go back"]),
];

pub fn bindings(view: View) -> impl Iterator<Item = &'static Binding> {
    BINDINGS.iter().filter(move |binding| binding.views.contains(&view))
}

pub fn action(view: View, key: KeyEvent) -> Option<Action> {
    let code = match key.code {
        _ if key.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT) => return None,
        code if !key.modifiers.contains(KeyModifiers::SHIFT) => code,
        Left => Char('H'),
        Down => Char('J'),
        Up => Char('K'),
        Right => Char('L'),
        code => code,
    };
    bindings(view)
        .flat_map(|binding| binding.keys)
        .find(|(bound, _)| *bound == code)
        .map(|&(_, action)| action)
}
