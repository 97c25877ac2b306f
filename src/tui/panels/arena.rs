//! The graph panel: the model, its domain-safe part, or the game that was solved.

use ratatui::layout::Rect;

use super::surface::{Surface, wrapped};
use crate::explain::{AdamMove, Core};
use crate::model::{EdgeId, Kind, Player, VertexId};
use crate::tui::action::Navigation;
use crate::tui::explorer::{Explorer, Verdict};
use crate::tui::graph::{
    Coverage, EdgeLook, Excerpt, Mark, ModelGraph, Stroke, Styling, Subject, Viewport,
};
use crate::tui::theme;

/// What a drawing of the model brings out.
#[derive(Clone, Copy)]
pub struct Emphasis {
    /// The moves of the last round, and the chosen one.
    pub marks_moves: bool,
    pub dims_outside_core: bool,
    /// Leaves out the edges that are not domain-safe.
    pub hides_unsafe: bool,
    /// A state to mark and keep in sight, in place of the current one.
    pub found: Option<VertexId>,
}

impl Emphasis {
    /// The core, and nothing else.
    pub const CORE: Self =
        Self { marks_moves: false, dims_outside_core: true, hides_unsafe: false, found: None };
}

/// The graphs that share a viewport.
enum Version {
    Model,
    /// The marks of unsafe edges take room, so the layout changes once those edges are known.
    ModelWithUnsafeEdges,
    SafePart,
    SolvedGame,
}

/// Draws the title and the legend once it is known how much of the graph shows.
pub fn frame(surface: &mut Surface, area: Rect, title: &str, coverage: Coverage, legend: &[&str]) {
    let title = match coverage {
        Coverage::Whole => title.to_owned(),
        Coverage::Scrolled => format!("{title} (HJKL)"),
        Coverage::Neighbourhood => format!("{title}, nearby (HJKL)"),
    };
    let fits = |legend: &String| title.len() + legend.chars().count() + 2 <= area.width.into();
    let mut longest_first =
        (0..=legend.len()).rev().flat_map(|count| ["  ", " "].map(|gap| legend[..count].join(gap)));
    surface.panel(area, &title, &longest_first.find(fits).unwrap_or_default());
    surface.on_wheel(area, Navigation::Pan(0, -2), Navigation::Pan(0, 2));
}

/// The part of `area` below its [`frame`].
pub fn inside(area: Rect) -> Rect {
    Rect { y: area.y + 1.min(area.height), height: area.height.saturating_sub(1), ..area }
}

/// What is marked in the model at the cursor. Edges are the ids of their source and their own.
#[derive(Default)]
struct Marks<'a> {
    current: Option<VertexId>,
    found: Option<VertexId>,
    /// The edge that led to `current`.
    last: Option<(u32, u32)>,
    before_last: Option<(u32, u32)>,
    recent: Vec<(u32, u32)>,
    chosen: Option<u32>,
    core: Option<&'a Core>,
}

impl<'a> Marks<'a> {
    fn new(explorer: &'a Explorer, emphasis: Emphasis) -> Self {
        let (history, referee) = (&explorer.history, &explorer.opened.referee);
        let mut marks = Self { found: emphasis.found, ..Self::default() };
        if emphasis.dims_outside_core {
            marks.core = explorer.findings.core.as_ref();
        }
        if explorer.sees_observations_only() {
            return marks;
        }
        let edge_to = |depth: usize| {
            let (parent, label) = history.node(history.line()[depth]).origin?;
            let step = referee.step(&history.node(parent).position, label)?;
            Some((step.from.at.0, step.edge.0))
        };
        (marks.current, marks.last) = (history.position().at(), edge_to(history.cursor()));
        marks.before_last = history.cursor().checked_sub(1).and_then(edge_to);
        if emphasis.marks_moves {
            // The machine answers at once, so the user's move before it is marked too.
            let last_round = (0..=history.cursor()).rev().take(history.moves_per_round());
            marks.recent = last_round.filter_map(edge_to).collect();
            if let Some(label) = explorer.chosen_move() {
                marks.chosen = referee.step(history.position(), label).map(|step| step.edge.0);
            }
        }
        marks
    }

    /// The vertex to keep in sight.
    fn focus(&self, explorer: &Explorer) -> Option<VertexId> {
        let history = &explorer.history;
        if let Some(marked) = self.found.or(self.current) {
            return Some(marked);
        }
        if explorer.sees_observations_only()
            && let Some(possible) = history.position().other_runs().first()
        {
            return Some(possible.at);
        }
        (0..history.cursor()).rev().find_map(|depth| history.position_at(depth).at())
    }

    fn of_vertex(&self, explorer: &Explorer, vertex: VertexId) -> Option<Mark> {
        let runs = explorer.history.position().other_runs();
        if Some(vertex) == self.current {
            Some(Mark::Current)
        } else if Some(vertex) == self.found {
            Some(Mark::Found)
        } else if runs.binary_search_by_key(&vertex, |run| run.at).is_ok() {
            Some(Mark::Possible)
        } else {
            None
        }
    }

    fn of_edge(&self, explorer: &Explorer, from: VertexId, edge: EdgeId) -> EdgeLook {
        let arena = &explorer.model().arena;
        let is_unsafe = explorer.findings.safe.as_ref().is_some_and(|safe| !safe[edge]);
        let played = AdamMove { from, label: arena.edge(edge).label };
        let is_outside_core = arena.owner(from) == Player::Adam
            && self.core.is_some_and(|core| core.moves.list.binary_search(&played).is_err());
        let stroke = if self.recent.contains(&(from.0, edge.0)) {
            Stroke::Heavy
        } else if is_outside_core {
            Stroke::Dimmed
        } else if is_unsafe {
            Stroke::Dashed
        } else {
            Stroke::Plain
        };
        EdgeLook { stroke, is_unsafe, is_chosen: self.chosen == Some(edge.0) }
    }
}

/// Draws the model, with the play marked in it.
pub fn draw_model(
    surface: &mut Surface,
    area: Rect,
    explorer: &Explorer,
    viewport: &mut Viewport,
    emphasis: Emphasis,
) {
    let (model, marks) = (explorer.model(), Marks::new(explorer, emphasis));
    let only = if emphasis.hides_unsafe { explorer.findings.safe.as_ref() } else { None };
    let (graph, focus) = (ModelGraph { model, only }, marks.focus(explorer));
    let version = match (only, &explorer.findings.safe) {
        (Some(_), _) => Version::SafePart,
        (None, Some(_)) => Version::ModelWithUnsafeEdges,
        (None, None) => Version::Model,
    };
    let is_following = focus == marks.current && marks.last.is_some();
    let subject = Subject {
        version: version as u64,
        focus: focus.unwrap_or(model.initial).0,
        lead: if is_following { marks.last } else { None },
        before_lead: if is_following { marks.before_last } else { None },
        chosen: marks.chosen,
        ..Subject::new(&graph, model.initial.0)
    };
    let styling = Styling {
        node: &|id| marks.of_vertex(explorer, VertexId(id)),
        edge: &|from, id| marks.of_edge(explorer, VertexId(from), EdgeId(id)),
    };
    let coverage = viewport.draw(surface.buffer, inside(area), &subject, &styling);
    let title = if only.is_some() {
        "Safe part"
    } else if marks.core.is_some() {
        "Core"
    } else {
        match model.kind {
            Kind::Spec(_) => "Spec",
            Kind::Contract(_) => "Contract",
            Kind::Automaton => "Automaton",
            Kind::Game | Kind::Hidden(_) => "Game",
        }
    };
    frame(surface, area, title, coverage, &model_legend(explorer, &marks));
}

fn model_legend(explorer: &Explorer, marks: &Marks) -> Vec<&'static str> {
    let mut legend = vec!["[Adam]", "(Eve)", "[[critical]]", "● now", "━ last"];
    if explorer.model().has_words() {
        legend.push("✗ unsafe");
    }
    if explorer.opened.referee.has_rivals() {
        legend.push("○ rival");
    }
    if explorer.model().observations().is_some() {
        legend.push("○ maybe");
    }
    legend.extend(["↪ goto", "↺ stay"]);
    if marks.core.is_some() {
        legend.push("dim: not in the core");
    }
    legend
}

/// Draws the game that was solved, or says why there is none.
pub fn draw_solved_game(
    surface: &mut Surface,
    area: Rect,
    explorer: &Explorer,
    viewport: &mut Viewport,
    game: Option<&Excerpt>,
) {
    const TITLE: &str = "Solved game";
    let Some(game) = game else {
        let is_coming = explorer.verdict == Verdict::Solving || explorer.worker.is_busy();
        let text = if is_coming { "Building the game…" } else { "No game was solved." };
        let inner = surface.panel(area, TITLE, "v goes on");
        return surface.lines(inner, wrapped(text, inner.width, theme::FAINT));
    };
    let current = if explorer.sees_observations_only() { &[][..] } else { &game.current };
    let focus = current.first().copied().unwrap_or(game.root);
    let subject =
        Subject { version: Version::SolvedGame as u64, focus, ..Subject::new(game, game.root) };
    let coverage = viewport.draw_plain(surface.buffer, inside(area), &subject, current);
    let mut legend = vec![
        "E, A: winner",
        ">=: Eve needs",
        "★ strategy",
        "weights change the slack",
        "● now",
        "[Adam]",
        "(Eve)",
        "[[critical]]",
    ];
    if game.has_work_functions {
        legend.splice(3..3, ["Eve's run|work function", "(f: each rival's lag)"]);
    } else if game.has_pairs {
        legend.insert(3, "Eve's run|rival's");
    }
    let title = if game.is_easier { "Easier game: Eve sees all" } else { TITLE };
    frame(surface, area, title, coverage, &legend);
}
