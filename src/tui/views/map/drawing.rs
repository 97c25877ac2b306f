//! Draws the grid of a map with its axes, the play on it, and the words below.

use std::ops::Range;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};
use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

use super::words::{Reading, rules};
use crate::model::{Rules, VariableId};
use crate::play::map::place;
use crate::tui::action::Navigation;
use crate::tui::explorer::Explorer;
use crate::tui::panels::gauges;
use crate::tui::panels::surface::{Surface, row, wrapped};
use crate::tui::theme::{self, fit, pad};

const WIDEST_LABEL: usize = 12;
/// A few columns are spread out to this width each.
const WIDEST_CELL: usize = 6;
/// The trail has so many of the last moves.
const LONGEST_TRAIL: usize = 2000;
/// Rows for the sentence on the cell, and for a notice.
const WORDS_HEIGHT: u16 = 2;

/// Says why there is no map.
pub fn draw_text(surface: &mut Surface, area: Rect, text: &str) {
    let inner = surface.panel(area, "Map", "");
    surface.lines(inner, wrapped(text, inner.width, theme::FAINT));
}

/// `chosen` is a column and a row, and `origin` the first of each that is in sight.
pub fn draw_map(
    surface: &mut Surface,
    area: Rect,
    explorer: &Explorer,
    reading: &Reading,
    chosen: [usize; 2],
    origin: &mut [usize; 2],
) {
    let (rules, map) = (rules(explorer.model()), reading.map);
    let others = match &map.plan.held {
        _ if rules.variables().len() <= 2 => "",
        Some(_) => "other variables held as now",
        None => "other variables taken together",
    };
    let inner = surface.panel(area, &reading.title(), others);
    let legend = wrapped(&reading.legend(), inner.width, theme::FAINT);
    let grid_height = u16::try_from(map.ranks[1].len() + 2).unwrap_or(u16::MAX);
    let legend_height = (legend.len() as u16).min(3);
    let grid_height =
        grid_height.min(inner.height.saturating_sub(legend_height + 1 + WORDS_HEIGHT));
    let [grid, legend_area, words, gauge] =
        Layout::vertical([Length(grid_height), Length(legend_height), Fill(1), Length(1)])
            .areas(inner);
    Grid::new(explorer, reading, chosen).draw(surface, grid, origin);
    surface.lines(legend_area, legend);
    let news = explorer.goto_progress().or(explorer.notice.clone());
    let mut lines = news.map_or(Vec::new(), |text| wrapped(&text, words.width, theme::STRONG));
    let ranks = [0, 1].map(|axis| map.ranks[axis][chosen[axis]]);
    lines.extend(wrapped(&reading.sentence(rules, ranks), words.width, theme::PLAIN));
    surface.lines(words, lines);
    surface.line(gauge, gauges::line(explorer, gauge.width));
}

struct Grid<'a> {
    reading: &'a Reading<'a>,
    rules: &'a Rules,
    chosen: [usize; 2],
    now: Option<[u64; 2]>,
    trail: FxHashSet<[u64; 2]>,
}

/// The `room` places of `count` that are in sight, after `first` has moved as little as shows `chosen`.
fn window(first: &mut usize, chosen: usize, room: usize, count: usize) -> Range<usize> {
    *first =
        (*first).min(count.saturating_sub(room)).max((chosen + 1).saturating_sub(room)).min(chosen);
    *first..count.min(*first + room)
}

impl<'a> Grid<'a> {
    fn new(explorer: &'a Explorer, reading: &'a Reading, chosen: [usize; 2]) -> Self {
        let (rules, history) = (rules(explorer.model()), &explorer.history);
        let place_at =
            |depth| Some(place(rules, reading.map.axes, history.position_at(depth).at()?));
        let trail = (0..history.cursor()).rev().take(LONGEST_TRAIL).filter_map(place_at).collect();
        Self { reading, rules, chosen, now: place_at(history.cursor()), trail }
    }

    fn label(&self, variable: VariableId, rank: u64) -> String {
        fit(&self.rules.variables()[variable].values.with_rank(rank).to_string(), WIDEST_LABEL)
    }

    fn draw(&self, surface: &mut Surface, area: Rect, origin: &mut [usize; 2]) {
        let (map, name) =
            (self.reading.map, |it| fit(&self.rules.variables()[it].name, WIDEST_LABEL));
        let ((across, up), [columns, rows]) = (map.axes, &map.ranks);
        let shown_rows = window(
            &mut origin[1],
            self.chosen[1],
            usize::from(area.height.saturating_sub(2)),
            rows.len(),
        );
        let row_label = |at: usize| up.map(|up| self.label(up, rows[at])).unwrap_or_default();
        let margin = shown_rows
            .clone()
            .map(row_label)
            .chain([name(across)])
            .map(|it| it.width())
            .max()
            .unwrap_or(0)
            + 1;
        let room = usize::from(area.width).saturating_sub(margin + 1);
        // The signs that can come into sight decide how wide a cell is.
        let near = self.chosen[0].saturating_sub(room / 2)
            ..columns.len().min(self.chosen[0] + room / 2 + 1);
        let cells = near.flat_map(|x| {
            shown_rows.clone().filter_map(move |y| map.cells.get(&[columns[x], rows[y]]))
        });
        let least = cells.map(|cell| self.reading.sign(cell).0.width() + 1).max().unwrap_or(2);
        let width = (room / columns.len()).min(WIDEST_CELL).max(least);
        let shown = window(&mut origin[0], self.chosen[0], room / width, columns.len());

        let more = [
            ("↑", shown_rows.end < rows.len()),
            ("↓", shown_rows.start > 0),
            ("←", shown.start > 0),
            ("→", shown.end < columns.len()),
        ];
        let more: String = more.iter().filter(|(_, has)| *has).map(|(arrow, _)| *arrow).collect();
        let more = if more.is_empty() { more } else { format!("  more {more}") };
        surface.line(
            row(area, 0),
            vec![
                Span::styled(up.map(name).unwrap_or_default(), theme::STRONG),
                Span::styled(more, theme::FAINT),
            ],
        );
        for (index, y) in (1..).zip(shown_rows.clone().rev()) {
            let (label, place) = (row_label(y), row(area, index));
            let mut line = Line::styled(
                format!("{}{label} ", pad("", margin - 1 - label.width())),
                theme::PLAIN,
            );
            line.push_span(Span::styled("│", theme::FAINT));
            for x in shown.clone() {
                let cell = Rect { x: place.x + line.width() as u16, width: width as u16, ..place };
                surface.on_click(cell, Navigation::Pick(y * columns.len() + x));
                line.extend(self.cell([x, y], width));
            }
            surface.line(place, line);
        }
        let labels: Vec<_> = shown.map(|x| self.label(across, columns[x])).collect();
        let every = (labels.iter().map(|it| it.width()).max().unwrap_or(0) + 1).div_ceil(width);
        let mut line = Line::from(Span::styled(pad(&name(across), margin + 1), theme::STRONG));
        for label in labels.iter().step_by(every) {
            if line.width() + label.width() <= area.width.into() {
                line.push_span(pad(label, every * width));
            }
        }
        surface.line(row(area, shown_rows.len() + 1), line);
        surface.on_wheel(area, Navigation::Pan(0, 1), Navigation::Pan(0, -1));
    }

    /// The sign of a cell, and after it a mark for the play or for a critical state.
    fn cell(&self, [x, y]: [usize; 2], width: usize) -> [Span<'static>; 3] {
        let map = self.reading.map;
        let ranks = [map.ranks[0][x], map.ranks[1][y]];
        let cell = map.cells.get(&ranks);
        let (sign, mut style) =
            cell.map_or((" ".to_owned(), theme::PLAIN), |it| self.reading.sign(it));
        let is_chosen = [x, y] == self.chosen;
        let filler = if self.reading.is_solid() && sign != "✗" && !is_chosen {
            sign.clone()
        } else {
            " ".to_owned()
        };
        let mark = match cell {
            _ if self.now == Some(ranks) => Some("●"),
            _ if self.trail.contains(&ranks) => Some("○"),
            _ if is_chosen => Some("◄"),
            Some(cell) if cell.critical > 0 && !map.is_always_critical => Some("◆"),
            Some(_) | None => None,
        };
        let rest = filler.repeat(width.saturating_sub(sign.width() + 1));
        let mark_style = if is_chosen { theme::STRONG.patch(theme::CHOSEN) } else { theme::STRONG };
        if is_chosen && !self.reading.is_solid() {
            style = style.patch(theme::CHOSEN);
        }
        let mark = mark.map_or(Span::styled(filler, style), |mark| Span::styled(mark, mark_style));
        [Span::styled(sign, style), mark, Span::styled(rest, style)]
    }
}
