//! The Why view: the explanation as a list whose lines can be tried or played.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::arena;
use super::surface::{Surface, row, wrapped};
use crate::tui::action::Action;
use crate::tui::state::{Asked, Explorer, Verdict};
use crate::tui::theme;

/// From this height on, the graph with its core stands above the text.
const TALL: u16 = 34;

pub fn draw(surface: &mut Surface, area: Rect, explorer: &mut Explorer) {
    let has_core =
        explorer.findings.explanation.get().is_some_and(|explanation| explanation.core.is_some());
    let [graph, area] = Layout::vertical([
        Length(if has_core && area.height >= TALL { area.height / 3 } else { 0 }),
        Fill(1),
    ])
    .areas(area);
    if !graph.is_empty() {
        arena::draw(surface, graph, explorer, true);
    }
    let area = match &explorer.findings.trial {
        Some(trial) => {
            let lines = wrapped(&trial.story, area.width.min(120), theme::PLAIN);
            let [top, rest] =
                Layout::vertical([Length(1 + lines.len().min(6) as u16), Fill(1)]).areas(area);
            let inner = surface.panel(top, "Your strategy", "");
            surface.lines(inner, lines);
            rest
        }
        None => area,
    };
    let sections = explorer
        .findings
        .explanation
        .get()
        .map(|explanation| explanation.sections(explorer.model()))
        .unwrap_or_default();
    if sections.is_empty() {
        let text = match (&explorer.findings.explanation, explorer.verdict) {
            (&Asked::Answered(Err(stop)), _) | (_, Verdict::Unknown(stop)) => {
                format!("There is no explanation, because {stop}.")
            }
            (Asked::Answered(Ok(_)), _) => {
                "Eve meets the objective, and no play brings her near a bound.".to_owned()
            }
            _ => "Looking for the cause, a core and repairs…".to_owned(),
        };
        let inner = surface.panel(area, "Why", "");
        return surface.lines(inner, wrapped(&text, inner.width, theme::PLAIN));
    }
    // Each screen row is a section's title, or a part of the line with this number.
    let mut rows: Vec<Result<(usize, Line), &str>> = Vec::new();
    let mut numbers = 0..;
    for section in &sections {
        rows.push(Err(section.title));
        for ((text, link), number) in section.lines.iter().zip(&mut numbers) {
            let indent = text.len() - text.trim_start().len();
            let is_chosen = number == explorer.why_cursor.selected;
            let style = if is_chosen && link.is_some() { theme::CHOSEN } else { theme::PLAIN };
            for (part, line) in wrapped(
                text.trim_start(),
                area.width.min(120).saturating_sub(4 + indent as u16),
                style,
            )
            .into_iter()
            .enumerate()
            {
                let sign = if is_chosen && part == 0 { "►" } else { " " };
                let hang = if section.is_list && part > 0 { 2 } else { 0 };
                let text = Span::styled(line.to_string(), style);
                rows.push(Ok((
                    number,
                    Line::from(vec![format!("{sign} {}", " ".repeat(indent + hang)).into(), text]),
                )));
            }
        }
    }
    let cursor = &mut explorer.why_cursor;
    let is_chosen = |row: &Result<(usize, Line), &str>| {
        row.as_ref().is_ok_and(|(number, _)| *number == cursor.selected)
    };
    let (first, last) = (
        rows.iter().position(is_chosen).unwrap_or(0),
        rows.iter().rposition(is_chosen).unwrap_or(0),
    );
    cursor.reveal(first.saturating_sub(1), last, area.height.into());
    let hidden = rows.len().saturating_sub(cursor.top + usize::from(area.height));
    for (index, content) in rows.into_iter().skip(cursor.top).take(area.height.into()).enumerate() {
        match content {
            Err(title) => {
                _ = surface.panel(
                    row(area, index),
                    title,
                    if title.starts_with("Core") && graph.is_empty() {
                        "d shows it in the Play view"
                    } else {
                        ""
                    },
                )
            }
            Ok((number, line)) => {
                surface.line(row(area, index), line);
                surface.on_click(row(area, index), Action::Pick(number));
            }
        }
    }
    if hidden > 0 {
        surface.line(
            row(area, usize::from(area.height) - 1),
            Line::from(Span::styled(format!(" ↓ {hidden} more"), theme::FAINT)).right_aligned(),
        );
    }
    surface.on_wheel(area, Action::Select(-1), Action::Select(1));
}
