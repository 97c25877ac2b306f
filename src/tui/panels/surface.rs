//! The frame being drawn, with the few drawing operations that every panel needs.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use crate::model::text::printable;
use crate::tui::action::AppAction;
use crate::tui::theme::{self, fit};

/// No screen shows more of one text, and wrapping a huge one at every frame would be slow.
const MOST_WRAPPED_BYTES: usize = 8000;

/// A part of a frame that reacts to the mouse.
pub enum Target {
    Click(Rect, AppAction),
    Wheel { area: Rect, up: AppAction, down: AppAction },
}

impl Target {
    /// What `mouse` asks of this target, if anything.
    pub fn action(&self, mouse: MouseEvent) -> Option<AppAction> {
        let (area, action) = match (self, mouse.kind) {
            (Self::Click(area, action), MouseEventKind::Down(MouseButton::Left)) => (area, action),
            (Self::Wheel { area, up, .. }, MouseEventKind::ScrollUp) => (area, up),
            (Self::Wheel { area, down, .. }, MouseEventKind::ScrollDown) => (area, down),
            _ => return None,
        };
        if area.contains((mouse.column, mouse.row).into()) { Some(*action) } else { None }
    }
}

/// The cells of a frame, and what else is gathered while it is drawn.
pub struct Surface<'a> {
    pub buffer: &'a mut Buffer,
    /// Later ones lie on top.
    pub targets: Vec<Target>,
    /// Where the terminal's cursor shows, if text is being typed.
    pub cursor: Option<Position>,
}

/// The `index`th row of `area`; empty if there is none.
pub fn row(area: Rect, index: usize) -> Rect {
    let index = index.min(area.height.into()) as u16;
    Rect { y: area.y + index, height: 1.min(area.height - index), ..area }
}

/// `text`, made safe to draw, in lines of at most `width` cells.
pub fn wrapped(text: &str, width: u16, style: Style) -> Vec<Line<'static>> {
    let text = printable(&text[..text.floor_char_boundary(MOST_WRAPPED_BYTES)]);
    let options = textwrap::Options::new(width.max(1).into())
        .wrap_algorithm(textwrap::WrapAlgorithm::FirstFit)
        .word_separator(textwrap::WordSeparator::AsciiSpace);
    textwrap::wrap(&text, options)
        .into_iter()
        .map(|line| Line::styled(line.into_owned(), style))
        .collect()
}

impl Surface<'_> {
    /// Draws `line` in the first row of `area`.
    pub fn line<'a>(&mut self, area: Rect, line: impl Into<Line<'a>>) {
        line.into().render(area, self.buffer);
    }

    /// Draws as many of `lines` as fit.
    pub fn lines<'a>(&mut self, area: Rect, lines: impl IntoIterator<Item = Line<'a>>) {
        for (index, line) in lines.into_iter().take(area.height.into()).enumerate() {
            self.line(row(area, index), line);
        }
    }

    /// Draws a titled rule, with `aside` at its right if that fits, and returns the area below.
    pub fn panel(&mut self, area: Rect, title: &str, aside: &str) -> Rect {
        let (top, width) = (row(area, 0), usize::from(area.width));
        self.line(top, Line::styled("─".repeat(width), theme::FAINT));
        let title = Span::styled(
            format!("{} ", fit(title, width.saturating_sub(1))),
            Style::reset().patch(theme::STRONG),
        );
        let aside = Line::styled(format!(" {aside}"), theme::FAINT).right_aligned();
        if aside.width() > 1 && title.width() + aside.width() <= width {
            self.line(top, aside);
        }
        self.line(top, title);
        Rect { y: area.y + top.height, height: area.height - top.height, ..area }
    }

    /// Makes a click in `area` ask for `action`.
    pub fn on_click(&mut self, area: Rect, action: impl Into<AppAction>) {
        self.targets.push(Target::Click(area, action.into()));
    }

    /// Makes the wheel over `area` ask for `up` or `down`.
    pub fn on_wheel(&mut self, area: Rect, up: impl Into<AppAction>, down: impl Into<AppAction>) {
        self.targets.push(Target::Wheel { area, up: up.into(), down: down.into() });
    }
}
