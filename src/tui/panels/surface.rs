//! The frame being drawn, with the few strokes that every panel needs.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use crate::model::text::printable;
use crate::tui::action::Action;
use crate::tui::state::Target;
use crate::tui::theme::{self, fit};

pub struct Surface<'a> {
    pub buffer: &'a mut Buffer,
    pub targets: Vec<Target>,
    /// Where the terminal's cursor shows, if text is being typed.
    pub cursor: Option<Position>,
}

/// The `index`th row of `area`; empty if there is none.
pub fn row(area: Rect, index: usize) -> Rect {
    let index = index.min(area.height.into()) as u16;
    Rect { y: area.y + index, height: 1.min(area.height - index), ..area }
}

pub fn wrapped(text: &str, width: u16, style: Style) -> Vec<Line<'static>> {
    // No screen shows more, and wrapping a huge text at every frame would be slow.
    let text = printable(&text[..text.floor_char_boundary(8000)]);
    let options = textwrap::Options::new(width.max(1).into())
        .wrap_algorithm(textwrap::WrapAlgorithm::FirstFit)
        .word_separator(textwrap::WordSeparator::AsciiSpace);
    textwrap::wrap(&text, options)
        .into_iter()
        .map(|line| Line::styled(line.into_owned(), style))
        .collect()
}

impl Surface<'_> {
    pub fn line<'a>(&mut self, area: Rect, line: impl Into<Line<'a>>) {
        line.into().render(area, self.buffer);
    }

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

    pub fn on_click(&mut self, area: Rect, action: Action) {
        self.targets.push(Target::Click(area, action));
    }

    pub fn on_wheel(&mut self, area: Rect, up: Action, down: Action) {
        self.targets.push(Target::Wheel(area, [up, down]));
    }
}
