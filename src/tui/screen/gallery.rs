//! The gallery: the list of models, and the story and verdict of the chosen one.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::header::badge;
use crate::model::Problem;
use crate::model::text::counted;
use crate::tui::action::Navigation;
use crate::tui::app::{Entry, Gallery, Row};
use crate::tui::explorer::Verdict;
use crate::tui::graph::{ModelGraph, Subject, Viewport};
use crate::tui::lessons;
use crate::tui::panels::surface::{Surface, row, wrapped};
use crate::tui::theme::{self, pad};

/// Longer lines are hard to read.
const WIDEST_TEXT: u16 = 100;

/// Draws the list, and beside it the preview.
pub fn draw(surface: &mut Surface, area: Rect, gallery: &mut Gallery) {
    let [list, preview] =
        Layout::horizontal([Length((area.width / 4).min(32)), Fill(1)]).spacing(2).areas(area);
    draw_list(surface, list, gallery);
    draw_preview(surface, preview, gallery);
    surface.on_wheel(area, Navigation::Select(-1), Navigation::Select(1));
}

fn draw_list(surface: &mut Surface, list: Rect, gallery: &mut Gallery) {
    let (rows, selected) = (gallery.rows(), gallery.cursor.selected);
    let inner =
        surface.panel(list, "Gallery", &format!("{}/{}", selected + 1, gallery.entries.len()));
    let chosen = rows.iter().position(|&row| row == Row::Entry(selected)).unwrap_or_default();
    // The row above it may be its heading, which the cursor cannot reach.
    gallery.cursor.reveal(chosen.saturating_sub(1), chosen, inner.height.into());
    let shown = rows.iter().skip(gallery.cursor.top).take(inner.height.into());
    for (offset, &content) in shown.enumerate() {
        let place = row(inner, offset);
        match content {
            Row::Heading(title) => surface.line(place, Span::styled(title, theme::STRONG)),
            Row::Entry(index) => {
                let (sign, style) =
                    if index == selected { ("►", theme::CHOSEN) } else { (" ", theme::PLAIN) };
                let text = format!("{sign} {}", gallery.entries[index].name());
                surface.line(place, Span::styled(pad(&text, inner.width.into()), style));
                surface.on_click(place, Navigation::Pick(index));
            }
        }
    }
}

fn draw_preview(surface: &mut Surface, area: Rect, gallery: &Gallery) {
    let selected = gallery.cursor.selected;
    let (entry, width) = (&gallery.entries[selected], area.width.min(WIDEST_TEXT));
    let (aside, lines) = match (entry, &gallery.previews[selected]) {
        (Entry::Lessons, _) => ("", paragraphs(lessons::STORY, width)),
        (_, None) => ("reading…", Vec::new()),
        (_, Some(Err(error))) => {
            let text = error.to_string();
            ("", text.lines().flat_map(|line| wrapped(line, width, theme::PLAIN)).collect())
        }
        (_, Some(Ok((problem, winner)))) => {
            let inner =
                surface.panel(area, problem.model.name.as_ref().unwrap_or(&entry.name()), "");
            return draw_model(
                surface,
                inner,
                problem,
                winner.map_or_else(Verdict::Unknown, Verdict::Won),
            );
        }
    };
    let inner = surface.panel(area, &entry.name(), aside);
    surface.lines(inner, lines);
}

fn paragraphs(text: &str, width: u16) -> Vec<Line<'static>> {
    text.split("\n\n")
        .flat_map(|paragraph| {
            [Line::default()].into_iter().chain(wrapped(
                &paragraph.replace('\n', " "),
                width,
                theme::PLAIN,
            ))
        })
        .collect()
}

fn draw_model(
    surface: &mut Surface,
    area: Rect,
    Problem { model, goal }: &Problem,
    verdict: Verdict,
) {
    let kind = model.kind.noun();
    let size = Line::styled(
        format!("{kind}, {}", counted(model.named_vertices().count(), "state")),
        theme::FAINT,
    );
    let mut lines = vec![
        Line::from(vec![badge(verdict), Span::styled(format!(" {goal}"), theme::STRONG)]),
        size,
    ];
    lines.extend(paragraphs(
        model.description.as_deref().unwrap_or_default(),
        area.width.min(WIDEST_TEXT),
    ));
    let [text, graph] =
        Layout::vertical([Length(lines.len() as u16), Fill(1)]).spacing(1).areas(area);
    surface.lines(text, lines);
    if graph.height >= 12 {
        let whole = ModelGraph { model, only: None };
        let subject = Subject::new(&whole, model.initial.0);
        Viewport::default().draw_plain(surface.buffer, graph, &subject, &[]);
    }
}
