//! The Play view: the state or the graph, the moves, the gauges and the trace.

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
use crate::tui::panels::{
    arena, chart, gauges, margins, message, moves, rivals, source, state, steps, trace,
};

/// From this width on, two side panels fit.
const WIDE: u16 = 130;
/// From this width on, the panels stand further apart.
const ROOMY: u16 = 100;
/// From this height on, the sentences get a fourth row.
const TALL: u16 = 30;
/// From this width on, the source stands beside the state or the graph.
const FITS_SOURCE: u16 = 120;
const LEAST_GRAPH_HEIGHT: u16 = 5;
const LEAST_PANELS_HEIGHT: u16 = 6;
/// The most rows for the sentences under the trace. More would leave the panels too few.
const TALLEST_MESSAGE: u16 = 5;

#[derive(Default)]
pub struct Play {
    graph: Graph,
    is_zoomed: bool,
    shows_source: bool,
    /// By how many rows the state and the source are scrolled.
    scrolled: (usize, isize),
    /// How often the user has asked for another of the side panels, where they do not all fit.
    flips: usize,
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
    /// The picture of the state, or the model if it has none.
    #[default]
    State,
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
    ShowSource,
    Edit,
    ListEveryMove,
    Random,
    Speed(i32),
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
            bind(Topic::Playing, &[(Char('A'), PlayAction::Random)], ["A", "", "who moves at random"]),
            bind(Topic::Playing, &[(Char('+'), PlayAction::Speed(1)), (Char('-'), PlayAction::Speed(-1))], ["+ -", "", "the machine's speed"]),
            bind(Topic::Playing, &[(Char('G'), PlayAction::ListEveryMove)], ["G", "", "group moves, or list all"]),
            bind(Topic::Main, &[(Char('F'), PlayAction::ShowSource)], ["F", "file", "the file beside the play"]),
            bind(Topic::Files, &[(Char('E'), PlayAction::Edit)], ["E", "edit", "edit the rule in $EDITOR"]),
            bind(Topic::Playing, &[(Char('c'), PlayAction::NextCritical)], ["c", "", "the next critical moment"]),
            bind(Topic::Playing, &[(Char('x'), PlayAction::FirstBlunder)], ["x", "", "the first blunder"]),
            bind(Topic::Playing, &[(Char('n'), PlayAction::NextBranch)], ["n", "", "the trace's next branch"]),
            keys::for_graph(),
            bind(Topic::Display, &[(Char('/'), PlayAction::Search)], ["/", "search", "find a state by name"]),
            bind(Topic::Display, &[(Char('v'), PlayAction::NextGraph)], ["v", "graph", "state, graph, or game"]),
            bind(Topic::Display, &[(Char('z'), PlayAction::Zoom)], ["z", "zoom", "give the top more room"]),
            bind(Topic::Display, &[(Char('d'), PlayAction::DimOutsideCore)], ["d", "", "dim all but the core"]),
            bind(Topic::Display, &[(Char('f'), PlayAction::FlipPanel)], ["f", "", "flip the side panel"]),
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
            PlayAction::NextGraph => {
                (self.graph, self.shows_source) =
                    (self.graph(explorer).next(explorer.model()), false)
            }
            PlayAction::Zoom => self.is_zoomed ^= true,
            PlayAction::DimOutsideCore => explorer.preferences.dims_outside_core ^= true,
            PlayAction::FlipPanel => self.flips += 1,
            PlayAction::ShowSource => self.shows_source ^= true,
            PlayAction::Edit => {
                return Effect::Edit { line: source::Spot::at_cursor(explorer).line() };
            }
            PlayAction::ListEveryMove => explorer.preferences.lists_every_move ^= true,
            PlayAction::Random => explorer.next_random_sides(),
            PlayAction::Speed(by) => explorer.change_speed(by),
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
        if explorer.unpick_argument() || std::mem::take(&mut self.shows_source) {
            return true;
        }
        let was_charted = explorer.preferences.charted.take().is_some();
        let was_open =
            self.found.is_some() || self.is_zoomed || was_charted || self.steps.is_some();
        (self.found, self.is_zoomed, self.steps) = (None, false, None);
        was_open
    }

    fn reloaded(&self) -> Self {
        let Self { graph, is_zoomed, shows_source, flips, steps, .. } = *self;
        Self { graph, is_zoomed, shows_source, flips, steps, ..Self::default() }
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
            let [top, gauge, rest] =
                Layout::vertical([Fill(1), Length(1), Length(usual_message)]).areas(area);
            self.draw_top(surface, top, explorer);
            surface.line(gauge, gauges::line(explorer, gauge.width));
            return surface.lines(rest, message);
        }
        // The picture has the past of each variable, so the trace gives way if that is cramped.
        let wanted_top =
            if self.graph(explorer) == Graph::State { state::wanted_height(explorer) } else { 0 };
        let trace_height = trace::usual_height(explorer, area);
        let has_trace = explorer.preferences.traces_variables
            || wanted_top.saturating_add(LEAST_PANELS_HEIGHT + trace_height + usual_message)
                <= area.height;
        let usual_bottom = u16::from(has_trace) * trace_height + usual_message;
        let spare = area.height.saturating_sub(usual_bottom + LEAST_GRAPH_HEIGHT);
        let mut usual_panels = (area.height / 4).clamp(LEAST_PANELS_HEIGHT, 14).min(spare);
        if wanted_top > 0 {
            let beside_picture =
                area.height.saturating_sub(usual_bottom.saturating_add(wanted_top));
            usual_panels = usual_panels.min(beside_picture).max(LEAST_PANELS_HEIGHT).min(spare);
        }
        let [graph, rest] =
            Layout::vertical([Fill(1), Length(usual_panels + usual_bottom)]).areas(area);
        self.draw_top(surface, graph, explorer);

        let table = has_trace.then(|| trace::Table::new(explorer, area));
        let message_height = (message.len() as u16).min(TALLEST_MESSAGE).max(usual_message);
        let [middle, trace_area, message_area] = Layout::vertical([
            Fill(1),
            Length(table.as_ref().map_or(0, trace::Table::height)),
            Length(message_height),
        ])
        .areas(rest);
        if let Some(table) = table {
            table.draw(surface, trace_area);
        }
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
            Navigation::Pan(columns, rows) => self.pan(columns, rows, explorer),
        }
        if !matches!(navigation, Navigation::Pan(..)) {
            self.scrolled.1 = 0;
        }
        Effect::None
    }

    fn pan(&mut self, columns: i32, rows: i32, explorer: &Explorer) {
        let shows_state = self.graph(explorer) == Graph::State;
        match &mut self.steps {
            _ if self.shows_source => self.scrolled.1 += rows as isize,
            Some(skipped) => *skipped = skipped.saturating_add_signed(rows.signum() as isize),
            None if shows_state => {
                self.scrolled.0 = self.scrolled.0.saturating_add_signed(rows as isize)
            }
            None => self.viewport.pan(columns, rows),
        }
    }

    /// The graph that is shown. Only the model's can mark the core.
    fn graph(&self, explorer: &Explorer) -> Graph {
        let has_picture = state::applies(explorer) && !explorer.preferences.dims_outside_core;
        if self.graph == Graph::State && !has_picture { Graph::Model } else { self.graph }
    }

    fn draw_top(&mut self, surface: &mut Surface, area: Rect, explorer: &Explorer) {
        if !self.shows_source {
            return self.draw_graph(surface, area, explorer);
        }
        let mut place = area;
        if area.width >= FITS_SOURCE {
            let [left, right] = Layout::horizontal([Fill(1), Fill(1)]).spacing(2).areas(area);
            self.draw_graph(surface, left, explorer);
            place = right;
        }
        source::draw(surface, place, explorer, &mut self.scrolled.1);
    }

    fn draw_graph(&mut self, surface: &mut Surface, area: Rect, explorer: &Explorer) {
        if let Some(skipped) = &mut self.steps {
            return steps::draw(surface, area, explorer, skipped);
        }
        if let Some(series) = Series::picked(explorer) {
            return chart::draw_both(surface, area, explorer, series);
        }
        if self.graph(explorer) == Graph::State {
            return state::draw(surface, area, explorer, &mut self.scrolled.0);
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
        let mut sides: Vec<SidePanel> = Vec::new();
        sides.extend(rivals::applies(explorer).then_some(rivals::draw as SidePanel));
        sides.extend(margins::applies(explorer).then_some(margins::draw as SidePanel));
        sides.push(chart::draw);
        let shares: &[u16] = match sides.len() {
            1 => &[40, 21, 17],
            _ if area.width >= WIDE => &[32, 20, 28, 20],
            _ => &[35, 21, 22],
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
        let is_covered = self.steps.is_some()
            || Series::picked(explorer).is_some()
            || (self.shows_source && area.width < FITS_SOURCE);
        gauges::draw(
            surface,
            panels[1],
            explorer,
            self.graph(explorer) == Graph::State && !is_covered,
        );
        let (places, count) = (&panels[2..], sides.len());
        let first = if places.len() < count { self.flips % count } else { 0 };
        for (at, &place) in (first..).zip(places) {
            let hint =
                match (at + 1 - first == places.len() && places.len() < count, at + 2 == count) {
                    (false, _) => "",
                    (true, true) => "f chart",
                    (true, false) => "f flip",
                };
            sides[at % count](surface, place, explorer, hint);
        }
    }
}

/// Draws itself, with a hint beside its title.
type SidePanel = fn(&mut Surface, Rect, &Explorer, &str);

impl Graph {
    fn next(self, model: &Model) -> Self {
        match self {
            Self::State => Self::Model,
            Self::Model if model.has_words() => Self::SafePart,
            Self::Model | Self::SafePart => Self::SolvedGame,
            Self::SolvedGame => Self::State,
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
