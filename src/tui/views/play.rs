//! The Play view: the graph, the moves, the gauges and the trace.

use crossterm::event::KeyCode::{Backspace, Char};
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::view::{Effect, View, ask_solver};
use crate::model::text::quoted;
use crate::model::{Model, VertexId};
use crate::play::NodeId;
use crate::tui::action::Navigation;
use crate::tui::explorer::{Explorer, UserRole, Verdict};
use crate::tui::graph::{Excerpt, Viewport};
use crate::tui::keys::{self, Binding, Topic, bind};
use crate::tui::panels::chart::Series;
use crate::tui::panels::surface::Surface;
use crate::tui::panels::{arena, chart, gauges, message, moves, rivals, steps, trace};

/// From this width on, the rivals and the chart stand side by side.
const WIDE: u16 = 130;
/// From this width on, the panels stand further apart.
const ROOMY: u16 = 100;
/// From this height on, the sentences get a fourth row.
const TALL: u16 = 30;
const LEAST_GRAPH_HEIGHT: u16 = 5;
/// The most rows for the sentences under the trace. More would leave the panels too few.
const TALLEST_MESSAGE: u16 = 5;

#[derive(Default)]
pub struct Play {
    graph: Graph,
    is_zoomed: bool,
    /// Whether the chart is shown in place of the rivals, where only one of the two fits.
    prefers_chart: bool,
    viewport: Viewport,
    /// If the gauge's arithmetic stands in place of the graph: how many runs it has scrolled by.
    steps: Option<usize>,
    /// The state that the last search found, and the position at which it was made.
    found: Option<(VertexId, NodeId)>,
    solved_game: Option<Excerpt>,
    solved_game_asked_for: Option<NodeId>,
}

/// What the graph panel shows.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Graph {
    #[default]
    Model,
    SafePart,
    SolvedGame,
}

#[derive(Clone, Copy)]
pub enum PlayAction {
    Navigate(Navigation),
    Undo,
    Restart,
    NextCritical,
    FirstBlunder,
    NextBranch,
    BestMove,
    SpellOut,
    MachineMove,
    SwapSides,
    PlayBoth,
    Watch,
    Search,
    NextGraph,
    Zoom,
    DimOutsideCore,
    FlipPanel,
    /// Charts the next variable, or with -1 the one before.
    Chart(isize),
    TraceVariables,
    Reveal,
}

impl From<Navigation> for PlayAction {
    fn from(navigation: Navigation) -> Self {
        Self::Navigate(navigation)
    }
}

impl View for Play {
    type Action = PlayAction;
    /// The solved game near the current position, if a game was solved.
    type Message = Option<Excerpt>;

    const SHOWS_PLAY: bool = true;

    #[rustfmt::skip]
    fn keys() -> Vec<Binding<PlayAction>> {
        let mut bindings = Vec::from(keys::for_list("play", "play the chosen move"));
        bindings.extend(keys::for_trace());
        bindings.extend([
            bind(Topic::Main, &[(Char('u'), PlayAction::Undo), (Backspace, PlayAction::Undo)], ["u", "undo", "go back to your last move"]),
            bind(Topic::Main, &[(Char('s'), PlayAction::SwapSides)], ["s", "swap sides", "swap sides"]),
            bind(Topic::Playing, &[(Char('*'), PlayAction::BestMove)], ["*", "best move", "choose the best move, ★"]),
            bind(Topic::Playing, &[(Char('='), PlayAction::SpellOut)], ["=", "arithmetic", "spell the gauge's step out"]),
            bind(Topic::Trace, &[(Char('r'), PlayAction::Restart)], ["r", "restart", "play again from the start"]),
            bind(Topic::Playing, &[(Char('m'), PlayAction::MachineMove)], ["m", "machine move", "let the machine move once"]),
            bind(Topic::Playing, &[(Char('b'), PlayAction::PlayBoth)], ["b", "both sides", "play both sides"]),
            bind(Topic::Playing, &[(Char('w'), PlayAction::Watch)], ["w", "watch", "watch the machine, or stop"]),
            keys::for_replay(),
            bind(Topic::Playing, &[(Char('c'), PlayAction::NextCritical)], ["c", "", "the next critical moment"]),
            bind(Topic::Playing, &[(Char('x'), PlayAction::FirstBlunder)], ["x", "", "the first blunder"]),
            bind(Topic::Playing, &[(Char('n'), PlayAction::NextBranch)], ["n", "", "the trace's next branch"]),
            keys::for_graph(),
            bind(Topic::Display, &[(Char('/'), PlayAction::Search)], ["/", "search", "find a state by name"]),
            bind(Topic::Display, &[(Char('v'), PlayAction::NextGraph)], ["v", "graph", "model, safe part or game"]),
            bind(Topic::Display, &[(Char('z'), PlayAction::Zoom)], ["z", "zoom", "give the graph more room"]),
            bind(Topic::Display, &[(Char('d'), PlayAction::DimOutsideCore)], ["d", "", "dim all but the core"]),
            bind(Topic::Display, &[(Char('f'), PlayAction::FlipPanel)], ["f", "", "flip rivals and chart"]),
            bind(Topic::Trace, &[(Char('['), PlayAction::Chart(-1)), (Char(']'), PlayAction::Chart(1))], ["[ ]", "chart", "chart a variable"]),
            bind(Topic::Trace, &[(Char('t'), PlayAction::TraceVariables)], ["t", "variables", "variables in the trace"]),
            bind(Topic::Display, &[(Char('i'), PlayAction::Reveal)], ["i", "", "reveal what Eve cannot see"]),
        ]);
        bindings
    }

    fn act(&mut self, action: PlayAction, explorer: &mut Explorer) -> Effect {
        match action {
            PlayAction::Navigate(navigation) => return self.navigate(navigation, explorer),
            PlayAction::BestMove => explorer.choose_best_move(),
            PlayAction::SpellOut => self.steps = if self.steps.is_some() { None } else { Some(0) },
            PlayAction::Undo => explorer.undo(),
            PlayAction::Restart => explorer.restart(),
            PlayAction::NextCritical => explorer.look_at_next_critical(),
            PlayAction::FirstBlunder => explorer.look_at_first_blunder(),
            PlayAction::NextBranch => explorer.look_at_next_branch(),
            PlayAction::MachineMove | PlayAction::SwapSides | PlayAction::Watch
                if !explorer.findings.has_machine =>
            {
                explorer.notify("The machine cannot play before the model is solved.");
            }
            PlayAction::MachineMove => explorer.let_machine_move(),
            PlayAction::SwapSides => explorer.swap_sides(),
            PlayAction::PlayBoth => explorer.set_role(UserRole::Both),
            PlayAction::Watch if explorer.role == UserRole::Watching => {
                explorer.set_role(UserRole::Both)
            }
            PlayAction::Watch => explorer.set_role(UserRole::Watching),
            PlayAction::Search => return Effect::Ask("Find a state by a part of its name"),
            PlayAction::NextGraph if self.steps.is_some() => self.steps = None,
            PlayAction::NextGraph if Series::picked(explorer).is_some() => {
                explorer.preferences.charted = None;
            }
            PlayAction::NextGraph => self.graph = self.graph.next(explorer.model()),
            PlayAction::Zoom => self.is_zoomed ^= true,
            PlayAction::DimOutsideCore => explorer.preferences.dims_outside_core ^= true,
            PlayAction::FlipPanel => self.prefers_chart ^= true,
            PlayAction::Chart(by) => Series::pick_next(explorer, by),
            PlayAction::TraceVariables => explorer.preferences.traces_variables ^= true,
            PlayAction::Reveal if explorer.model().observations().is_none() => {
                explorer.notify("Nothing is hidden in this model.");
            }
            PlayAction::Reveal => explorer.preferences.reveals_hidden ^= true,
        }
        Effect::None
    }

    fn update(&mut self, explorer: &mut Explorer, _: bool) {
        let current = explorer.history.current();
        // Once the play moves, the graph follows it again.
        self.found.take_if(|(_, searched_at)| *searched_at != current);
        let is_wanted = self.graph == Graph::SolvedGame && explorer.verdict != Verdict::Solving;
        if is_wanted && self.solved_game_asked_for != Some(current) {
            self.solved_game_asked_for = Some(current);
            let position = explorer.history.position().clone();
            let time = explorer.verdict.answer_time();
            ask_solver::<Self>(explorer, move |solution, budget| {
                let game = solution?.solved_game(&budget.share(1, time)).ok()?;
                Some(Excerpt::of_game(&game, &position))
            });
        }
    }

    fn receive(&mut self, excerpt: Option<Excerpt>, _: &mut Explorer) {
        self.solved_game = excerpt;
    }

    fn answer(&mut self, name: &str, explorer: &mut Explorer) {
        let found = find_state(explorer.model(), name, self.found.map(|(state, _)| state));
        explorer.notify(match found {
            Some(state) => format!(
                "Found {}, marked with ?. Search again for the next.",
                quoted(&explorer.model().vertices[state])
            ),
            None => format!("No state has {} in its name.", quoted(name)),
        });
        self.found = found.map(|state| (state, explorer.history.current()));
        self.steps = None;
        (self.graph, explorer.preferences.charted) = (Graph::Model, None);
    }

    fn close(&mut self, explorer: &mut Explorer) -> bool {
        let was_charted = explorer.preferences.charted.take().is_some();
        let was_open =
            self.found.is_some() || self.is_zoomed || was_charted || self.steps.is_some();
        (self.found, self.is_zoomed, self.steps) = (None, false, None);
        was_open
    }

    fn reloaded(&self) -> Self {
        let Self { graph, is_zoomed, prefers_chart, steps, .. } = *self;
        Self { graph, is_zoomed, prefers_chart, steps, ..Self::default() }
    }

    fn draw(&mut self, surface: &mut Surface, area: Rect, explorer: &mut Explorer) {
        // The graph's height never depends on the position, so that its layout stays put. Only the
        // words before the first move take rows from it.
        let mut usual_message = if explorer.lesson.is_some() {
            TALLEST_MESSAGE
        } else {
            3 + u16::from(area.height >= TALL)
        };
        let message = message::lines(explorer, area.width, usual_message);
        if message::is_briefing(explorer) {
            usual_message = (message.len() as u16).clamp(usual_message, message::TALLEST_BRIEFING);
        }
        if self.is_zoomed {
            let [graph, rest] = Layout::vertical([Fill(1), Length(usual_message)]).areas(area);
            self.draw_graph(surface, graph, explorer);
            return surface.lines(rest, message);
        }
        let usual_bottom = trace::usual_height(explorer, area) + usual_message;
        let spare = area.height.saturating_sub(usual_bottom + LEAST_GRAPH_HEIGHT);
        let usual_panels = (area.height / 4).clamp(6, 14).min(spare);
        let [graph, rest] =
            Layout::vertical([Fill(1), Length(usual_panels + usual_bottom)]).areas(area);
        self.draw_graph(surface, graph, explorer);

        let table = trace::Table::new(explorer, area);
        let message_height = (message.len() as u16).min(TALLEST_MESSAGE).max(usual_message);
        let [middle, trace_area, message_area] =
            Layout::vertical([Fill(1), Length(table.height()), Length(message_height)]).areas(rest);
        table.draw(surface, trace_area);
        surface.lines(message_area, message);
        self.draw_panels(surface, middle, explorer);
    }
}

impl Play {
    fn navigate(&mut self, navigation: Navigation, explorer: &mut Explorer) -> Effect {
        let is_lesson_done =
            explorer.lesson.is_some_and(|lesson| lesson.is_done(&explorer.history));
        match navigation {
            Navigation::Select(by) => explorer.select_move(by),
            Navigation::Pick(index) if index != explorer.move_cursor.selected => {
                explorer.move_cursor.selected = index;
            }
            Navigation::Confirm if is_lesson_done => return Effect::NextLesson,
            Navigation::Pick(_) | Navigation::Confirm => explorer.play_selected(),
            Navigation::Step(by) => explorer.step(by),
            Navigation::Seek(depth) => explorer.look_at(depth),
            Navigation::Replay => explorer.toggle_replay(),
            Navigation::Pan(columns, rows) => match &mut self.steps {
                Some(skipped) => *skipped = skipped.saturating_add_signed(rows.signum() as isize),
                None => self.viewport.pan(columns, rows),
            },
        }
        Effect::None
    }

    fn draw_graph(&mut self, surface: &mut Surface, area: Rect, explorer: &Explorer) {
        if let Some(skipped) = &mut self.steps {
            return steps::draw(surface, area, explorer, skipped);
        }
        if let Some(series) = Series::picked(explorer) {
            return chart::draw_both(surface, area, explorer, series);
        }
        if self.graph == Graph::SolvedGame {
            let game = self.solved_game.as_ref();
            return arena::draw_solved_game(surface, area, explorer, &mut self.viewport, game);
        }
        let emphasis = arena::Emphasis {
            marks_moves: true,
            dims_outside_core: explorer.preferences.dims_outside_core,
            hides_unsafe: self.graph == Graph::SafePart,
            found: self.found.map(|(state, _)| state),
        };
        arena::draw_model(surface, area, explorer, &mut self.viewport, emphasis);
    }

    /// The row of panels between the graph and the trace.
    fn draw_panels(&self, surface: &mut Surface, area: Rect, explorer: &mut Explorer) {
        let has_rivals = rivals::applies(explorer);
        let has_room_for_both = has_rivals && area.width >= WIDE;
        let shares: &[u16] = match (has_room_for_both, has_rivals) {
            (true, _) => &[32, 20, 28, 20],
            (false, true) => &[35, 21, 22],
            (false, false) => &[40, 21, 17],
        };
        let panels = Layout::horizontal(shares.iter().map(|&share| Fill(share)))
            .spacing(if area.width >= ROOMY { 2 } else { 1 })
            .split(area);
        let ways_on = if explorer.history.cursor() == 0 {
            "It ended before the first move. o changes the objective, and 2 explains the verdict."
        } else {
            "u takes your move back, r starts again, s swaps sides, and 2 explains the verdict."
        };
        moves::draw(surface, panels[0], explorer, ways_on);
        gauges::draw(surface, panels[1], explorer);
        if has_room_for_both {
            rivals::draw(surface, panels[2], explorer, "");
            chart::draw(surface, panels[3], explorer, "");
        } else if has_rivals && !self.prefers_chart {
            rivals::draw(surface, panels[2], explorer, "f chart");
        } else {
            chart::draw(surface, panels[2], explorer, if has_rivals { "f flip" } else { "" });
        }
    }
}

impl Graph {
    fn next(self, model: &Model) -> Self {
        match self {
            Self::Model if model.has_words() => Self::SafePart,
            Self::Model | Self::SafePart => Self::SolvedGame,
            Self::SolvedGame => Self::Model,
        }
    }
}

/// The state called `name` unless it was `last` found, or else the next with `name` in its name.
fn find_state(model: &Model, name: &str, last: Option<VertexId>) -> Option<VertexId> {
    let exact = model.named_vertices().find(|&state| &model.vertices[state] == name);
    if exact.is_some() && exact != last {
        return exact;
    }
    let part = name.to_lowercase();
    let mut similar = model
        .named_vertices()
        .filter(|&state| model.vertices[state].to_lowercase().contains(&part));
    similar.clone().find(|&state| Some(state) > last).or_else(|| similar.next())
}
