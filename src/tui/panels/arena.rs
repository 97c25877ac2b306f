//! The graph panel: the model, its domain-safe part, or the game that was solved.

use ratatui::layout::Rect;

use super::surface::{Surface, wrapped};
use crate::explain::AdamMove;
use crate::model::{EdgeId, Kind, Player, VertexId};
use crate::tui::action::Action;
use crate::tui::graph::{Coverage, EdgeLook, Mark, ModelWeb, Stroke, Styling, Subject};
use crate::tui::state::{Explorer, GraphMode, Verdict};
use crate::tui::theme;

/// Draws the title and the legend once it is known how much of the graph shows.
pub fn frame(surface: &mut Surface, area: Rect, title: &str, coverage: Coverage, legend: &[&str]) {
    let title = match coverage {
        Coverage::Whole => title.to_owned(),
        Coverage::Scrolled => format!("{title} (HJKL)"),
        Coverage::Neighbourhood => format!("{title}, nearby"),
    };
    let fits = |legend: &String| title.len() + legend.chars().count() + 2 <= area.width.into();
    let legends =
        (0..=legend.len()).rev().flat_map(|count| ["  ", " "].map(|gap| legend[..count].join(gap)));
    surface.panel(area, &title, &legends.into_iter().find(fits).unwrap_or_default());
    surface.on_wheel(area, Action::Pan(0, -2), Action::Pan(0, 2));
}

pub fn inside(area: Rect) -> Rect {
    Rect { y: area.y + 1.min(area.height), height: area.height.saturating_sub(1), ..area }
}

pub fn draw(surface: &mut Surface, area: Rect, explorer: &mut Explorer, shows_core: bool) {
    let mode = if shows_core { GraphMode::Model } else { explorer.habits.graph };
    if mode == GraphMode::SolvedGame {
        return draw_game(surface, area, explorer);
    }
    let (is_blindfolded, moves) = (explorer.is_blindfolded(), explorer.moves());
    let Explorer { opened, history, findings, viewport, .. } = explorer;
    let (referee, position) = (&opened.referee, history.position());
    let model = referee.model();
    let taken = |depth: usize| {
        let (parent, label) = history.node(history.line()[depth]).origin?;
        referee
            .step(&history.node(parent).position, label)
            .filter(|_| !is_blindfolded)
            .map(|step| (step.from.at.0, step.edge.0))
    };
    // The machine answers at once, so the user's move before it is marked too.
    let recent: Vec<_> =
        (0..=history.cursor()).rev().take(history.moves_per_round()).filter_map(taken).collect();
    let chosen =
        moves.get(explorer.move_cursor.selected).and_then(|&label| referee.step(position, label));
    let chosen = chosen.filter(|_| !is_blindfolded && !shows_core).map(|step| step.edge.0);
    let current = position.at().filter(|_| !is_blindfolded);
    let last_seen = || {
        history.line()[..history.cursor()]
            .iter()
            .rev()
            .find_map(|&id| history.node(id).position.at())
    };
    let focus = explorer
        .found
        .or(current)
        .or_else(|| position.other_runs().first().map(|run| run.at).filter(|_| is_blindfolded))
        .or_else(last_seen);
    let shows_runs = referee.has_rivals() || model.observations().is_some();
    let core = findings
        .explanation
        .get()
        .and_then(|explanation| explanation.core.as_ref())
        .filter(|_| shows_core || explorer.habits.dims_outside_core);

    let node = |id| match VertexId(id) {
        vertex if Some(vertex) == current => Some(Mark::Current),
        vertex if Some(vertex) == explorer.found => Some(Mark::Found),
        vertex => (shows_runs
            && position.other_runs().binary_search_by_key(&vertex, |run| run.at).is_ok())
        .then_some(Mark::Possible),
    };
    let edge = |from, id| {
        let is_unsafe = findings.safe.as_ref().is_some_and(|safe| !safe[EdgeId(id)]);
        let played = AdamMove { from: VertexId(from), label: model.arena.edge(EdgeId(id)).label };
        let is_outside_core = core.is_some_and(|core| {
            model.arena.owner(played.from) == Player::Adam
                && core.moves.binary_search(&played).is_err()
        });
        let stroke = match () {
            () if recent.contains(&(from, id)) && !shows_core => Stroke::Heavy,
            () if is_outside_core => Stroke::Dimmed,
            () if is_unsafe => Stroke::Dashed,
            () => Stroke::Plain,
        };
        EdgeLook { stroke, is_unsafe, is_chosen: chosen == Some(id) }
    };
    let only = findings.safe.as_ref().filter(|_| mode == GraphMode::SafePart);
    let subject = Subject {
        web: &ModelWeb { model, only },
        version: only.is_some().into(),
        root: model.initial.0,
        focus: focus.unwrap_or(model.initial).0,
        lead: taken(history.cursor()).filter(|_| focus == current),
        chosen,
    };
    let coverage = viewport.draw(
        surface.buffer,
        inside(area),
        &subject,
        &Styling { node: &node, edge: &edge },
    );
    let title = match (&model.kind, core) {
        _ if only.is_some() => "Safe part",
        (_, Some(_)) => "Core",
        (Kind::Spec, _) => "Spec",
        (Kind::Automaton, _) => "Automaton",
        _ => "Game",
    };
    let mut legend = vec!["[Adam]", "(Eve)", "[[critical]]", "●now", "━last"];
    legend.extend(model.has_words().then_some("✗unsafe"));
    legend.extend(shows_runs.then_some(if model.has_words() { "○rival" } else { "○maybe" }));
    legend.push("↪goto");
    legend.extend(core.map(|_| "dim: not in the core"));
    frame(surface, area, title, coverage, &legend);
}

fn draw_game(surface: &mut Surface, area: Rect, explorer: &mut Explorer) {
    const TITLE: &str = "Solved game";
    let is_blindfolded = explorer.is_blindfolded();
    let Some((_, excerpt)) = &explorer.findings.game else {
        let is_coming = explorer.verdict == Verdict::Solving || explorer.worker.pending > 0;
        let inner = surface.panel(area, TITLE, "v goes on");
        return surface.lines(
            inner,
            wrapped(
                if is_coming { "Building the game…" } else { "No game was solved." },
                inner.width,
                theme::FAINT,
            ),
        );
    };
    let current = if is_blindfolded { &[][..] } else { &excerpt.current };
    let focus = current.first().copied().unwrap_or(excerpt.root);
    let subject =
        Subject { web: excerpt, version: 2, root: excerpt.root, focus, lead: None, chosen: None };
    let styling = Styling {
        node: &|id| current.contains(&id).then_some(Mark::Current),
        edge: &|_, _| EdgeLook::PLAIN,
    };
    let coverage = explorer.viewport.draw(surface.buffer, inside(area), &subject, &styling);
    frame(
        surface,
        area,
        TITLE,
        coverage,
        &[
            "Eve's run|rival's",
            "weights change the slack",
            "●now",
            "[Adam]",
            "(Eve)",
            "[[critical]]",
        ][usize::from(!excerpt.has_pairs)..],
    );
}
