//! The rows of a chart and the marks on them.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::time::TimeAxis;
use crate::tui::panels::surface::{Surface, row};
use crate::tui::theme::{self, fit};

#[derive(Default)]
pub struct Plot {
    /// One for each row from the top, and empty where a row has none.
    pub labels: Vec<String>,
    /// Later ones lie on top.
    pub marks: Vec<Mark>,
}

pub struct Mark {
    /// The index of its round on the time axis.
    pub column: usize,
    pub row: usize,
    pub glyph: Glyph,
}

#[derive(Clone, Copy)]
pub enum Glyph {
    Plain,
    Critical,
    Need,
}

impl Glyph {
    pub fn dot(is_critical: bool) -> Self {
        if is_critical { Self::Critical } else { Self::Plain }
    }
}

impl Plot {
    pub fn draw(self, surface: &mut Surface, area: Rect, time: &TimeAxis) {
        let width = usize::from(time.label_width);
        for (index, label) in self.labels.iter().enumerate() {
            let line = Line::styled(fit(label, width) + "│", theme::FAINT).right_aligned();
            let place = Rect { width: time.label_width + 1, ..row(area, index) };
            surface.line(place.intersection(area), line);
        }
        for mark in self.marks {
            let (text, style) = match mark.glyph {
                Glyph::Plain => ("○".to_owned(), theme::PLAIN),
                Glyph::Critical => ("◆".to_owned(), theme::STRONG),
                Glyph::Need => ("─".repeat(time.spacing.into()), theme::FAINT),
            };
            let place = time.place(row(area, mark.row), mark.column);
            let place = Rect { width: place.width.min(text.chars().count() as u16), ..place };
            surface.line(place, Line::styled(text, Style::reset().patch(style)));
        }
    }
}
