//! A chart's time axis: the latest rounds that fit.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::play::History;
use crate::tui::action::Navigation;
use crate::tui::panels::surface::{Surface, row};
use crate::tui::theme;

/// The cells that a round may take, widest first.
const SPACINGS: [u16; 3] = [4, 2, 1];
/// A lower chart needs all its rows for the dots.
const LEAST_HEIGHT: u16 = 4;

pub struct TimeAxis {
    /// For each round shown, the depth at its end. The last is the cursor, even within a round.
    pub depths: Vec<usize>,
    /// Round 0 is the start.
    first_round: usize,
    pub spacing: u16,
    /// The room left of the axis.
    pub label_width: u16,
}

impl TimeAxis {
    pub fn new(history: &History, width: u16, label_width: u16) -> Self {
        let (cursor, per_round) = (history.cursor(), history.moves_per_round());
        let (now, room) = (cursor.div_ceil(per_round), width.saturating_sub(label_width + 1));
        let fits = |spacing: &u16| now < usize::from(room / spacing);
        let spacing = SPACINGS.into_iter().find(fits).unwrap_or(1);
        let first_round = (now + 1).saturating_sub((room / spacing).into());
        let depths = (first_round..=now).map(|round| cursor.min(round * per_round)).collect();
        Self { depths, first_round, spacing, label_width }
    }

    /// The cells of the `column`th round within `area`.
    pub fn place(&self, area: Rect, column: usize) -> Rect {
        let x = area.x + self.label_width + 1 + column as u16 * self.spacing;
        Rect { x, width: self.spacing, ..area }.intersection(area)
    }

    /// Draws the axis in the last row of `area`, and returns the rows above. A click on a round
    /// goes there.
    pub fn draw(&self, surface: &mut Surface, area: Rect) -> Rect {
        for (column, &depth) in self.depths.iter().enumerate() {
            surface.on_click(self.place(area, column), Navigation::Seek(depth));
        }
        if area.height < LEAST_HEIGHT {
            return area;
        }
        let mut text = format!("{:>1$}└", "round", usize::from(self.label_width));
        let (start, step) = (text.chars().count(), self.rounds_between_numbers());
        for column in 0..self.depths.len() {
            let round = self.first_round + column;
            let (at, number) = (start + column * usize::from(self.spacing), round.to_string());
            if round.is_multiple_of(step) && at + number.len() <= area.width.into() {
                text = format!("{text:─<at$}{number}");
            }
        }
        let line = Line::styled(format!("{text:─<0$}", area.width.into()), theme::FAINT);
        surface.line(row(area, usize::from(area.height) - 1), line);
        Rect { height: area.height - 1, ..area }
    }

    /// How many rounds lie between two numbers on the axis, so that they do not touch.
    fn rounds_between_numbers(&self) -> usize {
        let cells = (self.first_round + self.depths.len()).to_string().len() + 2;
        let is_enough = |step: &usize| step * usize::from(self.spacing) >= cells;
        [1, 2, 5].into_iter().find(is_enough).unwrap_or(10)
    }
}
