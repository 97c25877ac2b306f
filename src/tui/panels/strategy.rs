//! The Strategy view: Eve's transducer, with the state that the play has brought it to.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::surface::{Surface, wrapped};
use super::{arena, trace};
use crate::model::Player;
use crate::model::text::{counted, quoted};
use crate::play::following;
use crate::tui::graph::{EdgeLook, Mark, Stroke, Styling, Subject};
use crate::tui::state::{Asked, Explorer, Verdict};
use crate::tui::theme;

pub fn draw(surface: &mut Surface, area: Rect, explorer: &mut Explorer) {
    let Some(strategy) = explorer.strategy().cloned() else {
        let text = match (&explorer.findings.strategy, explorer.verdict) {
            (_, Verdict::Won(Player::Adam)) => "Eve has no winning strategy. The Why view (2) shows Adam's, and repairs that give her one.".to_owned(),
            (&Asked::Answered(Err(stop)), _) | (_, Verdict::Unknown(stop)) => format!("There is no strategy to show, because {stop}."),
            _ => "Writing Eve's strategy down…".to_owned(),
        };
        let inner = surface.panel(area, "Strategy", "");
        return surface.lines(inner, wrapped(&text, inner.width, theme::PLAIN));
    };
    let table = trace::Table::new(explorer, area.width);
    let [graph, trace_area, note] =
        Layout::vertical([Fill(1), Length(table.height()), Length(2)]).areas(area);
    let walk = following::walk(&strategy, &explorer.history);
    let lead = walk.last.map(|(from, step)| (from.0, step.input.0));
    let subject = Subject {
        web: &*strategy,
        version: 0,
        root: strategy.initial.0,
        focus: walk.state.unwrap_or(strategy.initial).0,
        lead,
        chosen: None,
    };
    let styling = Styling {
        node: &|id| walk.state.filter(|state| state.0 == id).map(|_| Mark::Current),
        edge: &|from, id| EdgeLook {
            stroke: if lead == Some((from, id)) { Stroke::Heavy } else { Stroke::Plain },
            ..EdgeLook::PLAIN
        },
    };
    let coverage =
        explorer.strategy_viewport.draw(surface.buffer, arena::inside(graph), &subject, &styling);
    let whose = if explorer.opened.against.is_some() { "Your strategy" } else { "Eve's strategy" };
    let title = format!("{whose}, {}", counted(strategy.states.len(), "state"));
    arena::frame(
        surface,
        graph,
        &title,
        coverage,
        &["input / output", "((final))", "●now", "━last", "↪goto"],
    );
    table.draw(surface, trace_area);
    let text = match walk.state {
        None => "The strategy has no transition for this input.".to_owned(),
        Some(state) if walk.agrees => {
            format!("The inputs so far lead to {}.", quoted(&strategy.states[state]))
        }
        Some(state) => format!(
            "The inputs so far lead to {}, but this strategy gives other outputs than the trace has.",
            quoted(&strategy.states[state])
        ),
    };
    surface
        .lines(note, wrapped(&explorer.notice.clone().unwrap_or(text), note.width, theme::PLAIN));
}
