//! Draws the sections of an explanation as one list that scrolls.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use crate::explain::{self, Section};
use crate::tui::action::Navigation;
use crate::tui::cursor::Cursor;
use crate::tui::explorer::Explorer;
use crate::tui::graph::Viewport;
use crate::tui::panels::arena;
use crate::tui::panels::surface::{Surface, row, wrapped};
use crate::tui::theme;

/// From this height on, the graph with its core stands above the text.
const TALL: u16 = 34;
/// Longer lines are hard to read.
const WIDEST_TEXT: u16 = 120;
/// The cursor's sign and a space, and as much on the right.
const MARGINS: u16 = 4;
const MOST_TRIAL_ROWS: usize = 6;

/// What the view has to show.
pub struct Page<'a> {
    pub sections: &'a [Section],
    /// It stands below the sections, and does not scroll.
    pub status: Option<String>,
    pub cursor: &'a mut Cursor,
    pub viewport: &'a mut Viewport,
}

/// A row of the screen.
enum Row {
    Title(&'static str),
    /// A part of the explanation's line with this number.
    Part(usize, Line<'static>),
}

/// Returns how many rows the tree may take.
pub fn draw(surface: &mut Surface, area: Rect, explorer: &mut Explorer, page: Page) -> usize {
    // The core of a model with rules is told in rules, not in states.
    let shows_graph =
        explorer.findings.core.is_some() && explorer.model().rules.is_none() && area.height >= TALL;
    let graph_height = if shows_graph { area.height / 3 } else { 0 };
    let [graph, area] = Layout::vertical([Length(graph_height), Fill(1)]).areas(area);
    if shows_graph {
        arena::draw_model(surface, graph, explorer, page.viewport, arena::Emphasis::CORE);
    }
    let mut area = draw_trial(surface, area, explorer);
    let rows = rows(page.sections, page.cursor.selected, area.width);
    match page.status {
        Some(status) if rows.is_empty() => {
            let inner = surface.panel(area, "Why", "");
            surface.lines(inner, wrapped(&status, inner.width, theme::PLAIN));
            return 0;
        }
        Some(status) => {
            let lines = wrapped(&status, area.width.saturating_sub(2), theme::STRONG);
            let [list, last] = Layout::vertical([Fill(1), Length(lines.len() as u16)]).areas(area);
            surface.lines(Rect { x: last.x + 2, width: last.width - 2, ..last }, lines);
            area = list;
        }
        None => {}
    }
    let room = tree_room(&rows, area.height.into());
    draw_rows(surface, area, rows, page.cursor, shows_graph);
    room
}

/// The rows that the rest of the page leaves free, or if those are few, a page of its own.
fn tree_room(rows: &[Row], height: usize) -> usize {
    let title = rows.iter().position(|row| matches!(row, Row::Title(Section::TREE)));
    let free = height.saturating_sub(title.unwrap_or(0) + 1);
    // A page of its own has a title, and a row that says how much follows.
    if 3 * free >= height { free } else { height.saturating_sub(2) }
}

fn rows(sections: &[Section], chosen: usize, width: u16) -> Vec<Row> {
    let (mut rows, mut numbers) = (Vec::new(), 0..);
    for section in sections {
        rows.push(Row::Title(section.title));
        for (line, number) in section.lines.iter().zip(&mut numbers) {
            let parts = parts(line, number == chosen, width);
            rows.extend(parts.into_iter().map(|part| Row::Part(number, part)));
        }
    }
    rows
}

/// The rows of one line.
fn parts(line: &explain::Line, is_chosen: bool, width: u16) -> Vec<Line<'static>> {
    let room =
        usize::from(width.min(WIDEST_TEXT).saturating_sub(MARGINS)).saturating_sub(line.indent);
    let hang = " ".repeat(line.hang);
    let options = textwrap::Options::new(room.max(line.hang + 1)).subsequent_indent(&hang);
    let style = if is_chosen && line.link.is_some() { theme::CHOSEN } else { theme::PLAIN };
    let texts = if line.is_row {
        vec![theme::fit(&line.text, usize::from(width.saturating_sub(2))).into()]
    } else {
        textwrap::wrap(&line.text, options.word_splitter(textwrap::WordSplitter::NoHyphenation))
    };
    let mut parts = Vec::new();
    for text in texts {
        let sign = if is_chosen && parts.is_empty() { "►" } else { " " };
        let indent = line.indent + text.len() - text.trim_start().len();
        let margin = Span::raw(format!("{sign} {}", " ".repeat(indent)));
        parts.push(Line::from(vec![margin, Span::styled(text.trim_start().to_owned(), style)]));
    }
    parts
}

fn draw_rows(
    surface: &mut Surface,
    area: Rect,
    rows: Vec<Row>,
    cursor: &mut Cursor,
    shows_graph: bool,
) {
    let is_chosen = |row: &Row| matches!(row, Row::Part(line, _) if *line == cursor.selected);
    let first = rows.iter().position(is_chosen).unwrap_or(0);
    let last = rows.iter().rposition(is_chosen).unwrap_or(0);
    // The last row of a list that does not fit says how much follows.
    let is_cut = rows.len() > usize::from(area.height);
    let height = usize::from(area.height).saturating_sub(is_cut.into());
    cursor.top = cursor.top.min(rows.len().saturating_sub(height));
    cursor.reveal(first.saturating_sub(1), last, height);
    let hidden = rows.len().saturating_sub(cursor.top + height);
    for (index, content) in rows.into_iter().skip(cursor.top).take(height).enumerate() {
        let place = row(area, index);
        match content {
            Row::Title(Section::CORE) if !shows_graph => {
                surface.panel(place, Section::CORE, "d shows it in the Play view");
            }
            Row::Title(Section::TREE) => {
                _ = surface.panel(place, Section::TREE, "→ unfolds or follows, * unfolds more")
            }
            Row::Title(Section::REPAIRS) => _ = surface.panel(place, Section::REPAIRS, "a applies"),
            Row::Title(title) => _ = surface.panel(place, title, ""),
            Row::Part(number, line) => {
                surface.line(place, line);
                surface.on_click(place, Navigation::Pick(number));
            }
        }
    }
    if hidden > 0 {
        let more = Line::from(Span::styled(format!(" ↓ {hidden} more"), theme::FAINT));
        surface.line(row(area, height), more.right_aligned());
    }
    surface.on_wheel(area, Navigation::Select(-1), Navigation::Select(1));
}

/// Says how the user's strategy fared, if there is one, and returns the area below.
fn draw_trial(surface: &mut Surface, area: Rect, explorer: &Explorer) -> Rect {
    let Some(trial) = &explorer.findings.strategy_check else { return area };
    let lines = wrapped(&trial.story, area.width.min(WIDEST_TEXT), theme::PLAIN);
    let height = 1 + lines.len().min(MOST_TRIAL_ROWS) as u16;
    let [top, rest] = Layout::vertical([Length(height), Fill(1)]).areas(area);
    let inner = surface.panel(top, "Your strategy", "");
    surface.lines(inner, lines);
    rest
}
