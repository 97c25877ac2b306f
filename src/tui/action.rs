//! Everything that a key or a click can ask for.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Gallery,
    Play,
    Why,
    Strategy,
}

/// What a line of typed text is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Objective,
    Measure,
    Discount,
    Parameter,
    Search,
    SaveTrace,
    LoadTrace,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Quit,
    /// Closes, cancels or leaves whatever is nearest.
    Back,
    Help,
    Show(View),
    NextView,
    /// Moves the selection of the view's list by this many lines.
    Select(isize),
    /// A click on a line of that list: it selects, or confirms if the line is selected.
    Pick(usize),
    Confirm,
    Undo,
    /// Moves along the trace by this many moves.
    Step(isize),
    Seek(usize),
    Restart,
    NextCritical,
    FirstBlunder,
    NextBranch,
    /// Replays the trace by itself, or pauses.
    Replay,
    MachineMove,
    SwapSides,
    PlayBoth,
    Watch,
    Reveal,
    /// Columns and rows.
    Pan(i32, i32),
    NextGraph,
    Zoom,
    DimOutsideCore,
    FlipPanel,
    Ask(Question),
    Reload,
}
