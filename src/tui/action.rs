//! What a key or a click can ask for. The actions of a single view are in that view's module.

use crossterm::event::KeyCode;

/// A view's row in the table of views.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ViewId(pub usize);

impl ViewId {
    /// The Play view: a model opens on it, and Esc leads back to it.
    pub const HOME: Self = Self(0);
}

/// What a line of typed text is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Change(Setting),
    SaveTrace,
    OpenTrace,
    GoTo,
    /// The shown view asks under this title, and gets the answer.
    OfView(&'static str),
}

/// A part of the problem that can be changed without leaving.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Objective,
    Measure,
    Discount,
    Parameters,
}

impl Question {
    /// The title of the box that asks it.
    pub fn title(self) -> &'static str {
        match self {
            Self::Change(Setting::Objective) => {
                "Objective (boolean, value>=t, best, regret<=r, ratio<=c, competitive)"
            }
            Self::Change(Setting::Measure) => "Measure (sum, avg, or dsum and a discount)",
            Self::Change(Setting::Discount) => "Discount, between 0 and 1",
            Self::Change(Setting::Parameters) => "Parameters, as name=value",
            Self::SaveTrace => "Save the trace as",
            Self::OpenTrace => "Open the trace",
            Self::GoTo => "Go to a condition, such as x = 1 & y > 0",
            Self::OfView(title) => title,
        }
    }
}

/// What the shared widgets can be asked: a list, the trace and a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Navigation {
    /// Moves the selection of the list by this many lines.
    Select(isize),
    /// A click on a line of the list: it selects, or confirms if the line is selected.
    Pick(usize),
    Confirm,
    /// Moves along the trace by this many moves.
    Step(isize),
    /// Goes to the position after this many moves.
    Seek(usize),
    /// Runs through the trace move by move, or pauses.
    Replay,
    /// Moves the graph by columns and rows.
    Pan(i32, i32),
}

/// What the application does, or hands on to the shown view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AppAction {
    Quit,
    /// Closes, cancels or leaves whatever is nearest.
    Back,
    Help,
    Show(ViewId),
    NextView,
    Ask(Question),
    Reload,
    /// Finds the competitive ratio, and makes it the objective.
    Competitive,
    Navigate(Navigation),
    /// Whatever the shown view binds to this key.
    ViewKey(KeyCode),
}

impl From<Navigation> for AppAction {
    fn from(navigation: Navigation) -> Self {
        Self::Navigate(navigation)
    }
}
