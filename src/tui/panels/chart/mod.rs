//! Charts over the rounds up to the cursor: Eve's slack, and a variable beside it.

mod plot;
mod slack;
mod time;
mod variable;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::surface::Surface;
use crate::tui::explorer::Explorer;
use time::TimeAxis;
pub use variable::Series;

/// The room for the numbers left of a chart.
const NUMBER_WIDTH: u16 = 6;
/// From this height on, two charts stand one above the other and share their time axis.
const STACKED_HEIGHT: u16 = 14;

/// Draws the slack. `hint` joins the legend.
pub fn draw(surface: &mut Surface, area: Rect, explorer: &Explorer, hint: &str) {
    let inner = slack::frame(surface, area, explorer, hint);
    let time = TimeAxis::new(&explorer.history, inner.width, NUMBER_WIDTH);
    let rest = time.draw(surface, inner);
    slack::plot(explorer, &time, rest.height).draw(surface, rest, &time);
}

/// Draws `series` and the slack.
pub fn draw_both(surface: &mut Surface, area: Rect, explorer: &Explorer, series: Series) {
    let label_width = series.label_width(explorer.model()).max(NUMBER_WIDTH);
    let is_stacked = area.height >= STACKED_HEIGHT;
    let [first, second] = if is_stacked {
        Layout::vertical([Fill(1), Fill(1)]).areas(area)
    } else {
        // Both get the same room for their rounds.
        let width = (area.width + label_width - NUMBER_WIDTH) / 2;
        Layout::horizontal([Length(width - 1), Fill(1)]).spacing(2).areas(area)
    };
    let mut inner = surface.panel(first, &series.title(explorer), "[ ] other  Esc closes");
    let mut time = TimeAxis::new(&explorer.history, inner.width, label_width);
    if !is_stacked {
        inner = time.draw(surface, inner);
    }
    series.plot(explorer, &time, inner.height).draw(surface, inner, &time);

    time.label_width = if is_stacked { label_width } else { NUMBER_WIDTH };
    let inner = slack::frame(surface, second, explorer, "");
    let rest = time.draw(surface, inner);
    slack::plot(explorer, &time, rest.height).draw(surface, rest, &time);
}
