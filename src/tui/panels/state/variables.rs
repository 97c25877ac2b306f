//! A row for each variable: its shape, its value, what the chosen move makes of it, and its past.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::shapes;
use super::sight::Sight;
use crate::model::columns::Column;
use crate::model::rules::Values;
use crate::model::{Model, VariableId, VertexId};
use crate::tui::panels::surface::{Surface, row};
use crate::tui::theme::{self, fit, pad};

const LEGEND: &str = "▒ → next  ← before  ✗ breaks";
const WIDEST_NAME: usize = 14;
const WIDEST_SHAPE: usize = 32;
const LEAST_SHAPE: usize = 6;

/// A variable, an element of an array, or a whole array.
struct Item {
    column: Column,
    variables: Vec<VariableId>,
}

/// With an array on one row.
pub fn least_rows(model: &Model) -> usize {
    Column::all(model).len()
}

/// An array has a row for each element while all fits into `height` rows.
fn items(sight: &Sight, height: usize) -> Vec<Item> {
    let (rules, columns) = (sight.rules, Column::all(sight.explorer.model()));
    let (mut items, mut spare) = (Vec::new(), height.saturating_sub(columns.len()));
    for column in columns {
        let variables: Vec<_> = rules.variables().ids().filter(|&it| column.shows(it)).collect();
        let are_lamps = rules.variables()[variables[0]].values == Values::Truths;
        if variables.len() - 1 <= spare && !are_lamps {
            spare -= variables.len() - 1;
            let alone =
                |&it: &VariableId| Item { column: Column::of(rules, it), variables: vec![it] };
            items.extend(variables.iter().map(alone));
        } else {
            items.push(Item { column, variables });
        }
    }
    items
}

pub fn draw(surface: &mut Surface, area: Rect, sight: &Sight, skipped: usize) {
    let height = usize::from(area.height.saturating_sub(1));
    let (all, title) = (items(sight, height), sight.title());
    let aside = match all.len().saturating_sub(height) {
        0 if title.width() + LEGEND.width() + 2 <= area.width.into() => LEGEND.to_owned(),
        0 => "✗ breaks".to_owned(),
        more => format!("{more} more: J K z"),
    };
    let inner = surface.panel(area, &title, &aside);
    let shown = &all[skipped.min(all.len().saturating_sub(height))..];
    let (shown, width) = (&shown[..shown.len().min(height)], usize::from(inner.width));

    let values: Vec<_> = shown.iter().map(|item| item.value(sight)).collect();
    let name_width =
        shown.iter().map(|it| it.column.heading.width()).max().unwrap_or(0).min(WIDEST_NAME);
    // This depends on the declarations alone, so that a bar keeps its scale during a play.
    let value_width =
        shown.iter().map(|it| it.value_width(sight)).max().unwrap_or(0).min(width / 2);
    let spare = width.saturating_sub(name_width + value_width + 2);
    let room = (spare * 2 / 3).clamp(LEAST_SHAPE, WIDEST_SHAPE);
    let shapes: Vec<_> = shown.iter().map(|item| item.shape(sight, room)).collect();
    let shape_width = shapes.iter().map(Line::width).max().unwrap_or(0);
    for (index, ((item, shape), value)) in shown.iter().zip(shapes).zip(values).enumerate() {
        let mut line = Line::from(pad(&item.column.heading, name_width) + " ");
        let gap = " ".repeat(shape_width + 1 - shape.width());
        line.extend(shape.spans.into_iter().chain([gap.into()]));
        let gap = " ".repeat(value_width.saturating_sub(value.width()) + 1);
        let room = width.saturating_sub(line.width());
        line.extend(within(value, room).spans.into_iter().chain([gap.into()]));
        let rest = item.others(sight, width.saturating_sub(line.width()));
        line.extend(rest);
        surface.line(row(inner, index), line);
    }
}

/// Without the spans that do not fit whole, since a number that is cut reads as another.
fn within(mut line: Line<'static>, room: usize) -> Line<'static> {
    while line.width() > room && line.spans.len() > 1 {
        line.spans.pop();
    }
    line.spans[0].content = fit(&line.spans[0].content, room).into();
    line
}

impl Item {
    fn text(&self, sight: &Sight, states: &[VertexId]) -> String {
        self.column.text(sight.explorer.model(), states)
    }

    fn shape(&self, sight: &Sight, room: usize) -> Line<'static> {
        match self.variables[..] {
            [only] => shapes::of(sight, only, room),
            _ => shapes::of_elements(sight, &self.variables, room),
        }
    }

    /// Such as `10 → 6|10`.
    fn value(&self, sight: &Sight) -> Line<'static> {
        let now = self.text(sight, &[sight.now]);
        let next = (!sight.next.is_empty()).then(|| self.text(sight, &sight.next));
        let ghost = next.filter(|next| *next != now).map(|next| format!(" → {next}"));
        let mut line = Line::from(Span::styled(now, theme::STRONG));
        line.extend(ghost.map(|ghost| Span::styled(ghost, theme::GHOST)));
        line
    }

    /// What that usually takes.
    fn value_width(&self, sight: &Sight) -> usize {
        let one = match &sight.rules.variables()[self.variables[0]].values {
            Values::Truths if self.variables.len() > 1 => 1,
            Values::Truths => "false".len(),
            Values::Range(range) if self.variables.len() == 1 => {
                return 3 * range.start().to_string().len().max(range.end().to_string().len())
                    + " → ..".width();
            }
            Values::Range(range) => range.end().to_string().len(),
            Values::Symbols(names) => names
                [sight.rules.rank(sight.now, self.variables[0]) as usize]
                .width()
                .max(names[0].width()),
        };
        let whole =
            if self.variables.len() > 1 { (one + 1) * self.variables.len() + 1 } else { one };
        2 * whole + " → ".width()
    }

    /// The rival's value, and then as many earlier ones as fit into `room` columns.
    fn others(&self, sight: &Sight, mut room: usize) -> Vec<Span<'static>> {
        let rival =
            sight.rival.map(|rival| Span::raw(format!("rival {}  ", self.text(sight, &[rival]))));
        let past = sight.past.iter().enumerate().map(|(rounds, &state)| {
            let arrow = if rounds == 0 { "←" } else { "" };
            Span::styled(format!("{arrow} {}", self.text(sight, &[state])), theme::FAINT)
        });
        let fits = |span: &Span| room.checked_sub(span.width()).map(|left| room = left).is_some();
        rival.into_iter().chain(past).take_while(fits).collect()
    }
}
