//! The transducer as a graph.

use ratatui::layout::Rect;

use crate::model::{Acceptance, Transducer};
use crate::play::following::Walk;
use crate::tui::graph::{EdgeLook, Mark, Stroke, Styling, Subject, Viewport};
use crate::tui::panels::arena;
use crate::tui::panels::surface::Surface;

/// Draws `strategy` around the state that `walk` has brought it to.
pub fn draw(
    surface: &mut Surface,
    area: Rect,
    title: &str,
    viewport: &mut Viewport,
    strategy: &Transducer,
    walk: Option<Walk>,
) {
    let (state, last) = walk.map_or((None, None), |walk| (walk.state, walk.last));
    let current = state.map(|state| state.0);
    let lead = last.map(|(from, step)| (from.0, step.input.0));
    let root = strategy.initial.0;
    let subject = Subject { focus: current.unwrap_or(root), lead, ..Subject::new(strategy, root) };
    let styling = Styling {
        node: &|id| if current == Some(id) { Some(Mark::Current) } else { None },
        edge: &|from, id| EdgeLook {
            stroke: if lead == Some((from, id)) { Stroke::Heavy } else { Stroke::Plain },
            ..EdgeLook::PLAIN
        },
    };
    let coverage = viewport.draw(surface.buffer, arena::inside(area), &subject, &styling);
    let mut legend = vec!["input / output", "● now", "━ last", "↪ goto", "↺ stay"];
    if strategy.acceptance != Acceptance::Mealy {
        legend.insert(1, "((final))");
    }
    arena::frame(surface, area, title, coverage, &legend);
}
