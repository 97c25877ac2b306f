//! The Play view: shares the screen out among its panels.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::surface::Surface;
use super::{arena, chart, gauges, message, moves, rivals, trace};
use crate::tui::state::Explorer;

/// From this width on, the rivals and the chart stand side by side.
const WIDE: u16 = 130;
const LEAST_GRAPH_HEIGHT: u16 = 5;

pub fn draw(surface: &mut Surface, area: Rect, explorer: &mut Explorer) {
    let (message, trace) =
        (message::lines(explorer, area.width), trace::Table::new(explorer, area.width));
    // The graph's height never depends on the position, so that its layout stays put.
    let usual_message = if explorer.lesson.is_some() { 5 } else { 2 + area.height / 30 };
    let spare =
        area.height.saturating_sub(usual_message + trace::USUAL_HEIGHT + LEAST_GRAPH_HEIGHT);
    let usual_panels = (area.height / 4).clamp(6, 14).min(spare);
    let below = if explorer.habits.is_zoomed {
        usual_message
    } else {
        usual_panels + trace::USUAL_HEIGHT + usual_message
    };
    let [graph, rest] = Layout::vertical([Fill(1), Length(below)]).areas(area);
    arena::draw(surface, graph, explorer, false);
    if explorer.habits.is_zoomed {
        return surface.lines(rest, message);
    }
    let message_height = (message.len() as u16).clamp(usual_message, usual_message.max(5));
    let [middle, trace_area, message_area] =
        Layout::vertical([Fill(1), Length(trace.height()), Length(message_height)]).areas(rest);
    trace.draw(surface, trace_area);
    surface.lines(message_area, message);

    let has_rivals = rivals::applies(explorer);
    let shares: &[u16] =
        if has_rivals && area.width >= WIDE { &[30, 22, 28, 20] } else { &[31, 24, 23] };
    let panels = Layout::horizontal(shares.iter().map(|&share| Fill(share)))
        .spacing(1 + area.width / WIDE)
        .split(middle);
    moves::draw(surface, panels[0], explorer);
    gauges::draw(surface, panels[1], explorer);
    match panels[2..] {
        [left, right] => {
            rivals::draw(surface, left, explorer, "");
            chart::draw(surface, right, explorer, "");
        }
        [only] if has_rivals && !explorer.habits.prefers_chart => {
            rivals::draw(surface, only, explorer, "f chart")
        }
        _ => chart::draw(surface, panels[2], explorer, if has_rivals { "f flip" } else { "" }),
    }
}
