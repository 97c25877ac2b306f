//! The slack over time, beside what Eve needed, with the critical moments marked.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::surface::{Surface, row};
use crate::model::Number;
use crate::model::number::decimal;
use crate::play::{Gauges, Scale};
use crate::tui::explorer::Explorer;
use crate::tui::theme::{self, fit};

const AXIS_WIDTH: usize = 6;

pub fn draw(surface: &mut Surface, area: Rect, explorer: &Explorer, hint: &str) {
    let (history, scale) = (&explorer.history, Scale::of(&explorer.opened.referee));
    let is_boolean = explorer.opened.referee.rule.own_factor.is_zero();
    let title = if is_boolean {
        "Value"
    } else if scale == Scale::Energy {
        "Energy"
    } else {
        "Rel. gap"
    };
    let full_legend = format!("◆critical ─needs {hint}");
    let legend = [full_legend.trim_end(), if hint.is_empty() { "◆crit ─needs" } else { hint }];
    let fitting = legend
        .into_iter()
        .find(|legend| legend.chars().count() + title.len() + 2 <= area.width.into());
    let inner = surface.panel(area, title, fitting.unwrap_or_default());
    let columns = usize::from(inner.width).saturating_sub(AXIS_WIDTH + 1);
    let spacing = if 2 * history.cursor() < columns { 2 } else { 1 };
    let shown = &history.line()
        [(history.cursor() + 1).saturating_sub(columns / spacing)..=history.cursor()];

    let height = |gauges: &Gauges| {
        if is_boolean {
            gauges.value.clone().filter(|_| !explorer.is_blindfolded())
        } else {
            gauges.slack.as_ref().map(|slack| scale.reading(slack))
        }
    };
    let need = |gauges: &Gauges| Some(scale.reading(gauges.need.as_ref()?.slack.finite()?));
    let readings =
        shown.iter().map(|id| explorer.findings.readings.get(id).map(|reading| &reading.gauges));
    let points: Vec<_> = readings
        .map(|gauges| {
            gauges.map_or((None, None, false), |gauges| {
                (height(gauges), need(gauges), gauges.is_critical)
            })
        })
        .collect();
    // Floats only place the dots, and compare far faster than long fractions.
    let float = |number: &Number| number.to_f64_fast().clamp(-1e300, 1e300);
    let all = points.iter().flat_map(|(height, need, _)| height.iter().chain(need));
    let by_size = |a: &&Number, b: &&Number| float(a).total_cmp(&float(b));
    let (Some(low), Some(high), 1..) =
        (all.clone().min_by(by_size), all.max_by(by_size), inner.height)
    else {
        return;
    };
    let last_row = usize::from(inner.height - 1);
    let row_of = |number: &Number| {
        ((float(high) - float(number)) / (float(high) - float(low)).max(f64::MIN_POSITIVE)
            * last_row as f64)
            .round() as usize
    };
    for index in 0..=last_row {
        let label = [(0, high), (last_row, low)]
            .into_iter()
            .find(|&(at, number)| at == index && row_of(number) == index)
            .map(|(_, number)| decimal(number));
        surface.line(
            row(inner, index),
            Line::styled(
                format!("{:>AXIS_WIDTH$}│", fit(&label.unwrap_or_default(), AXIS_WIDTH)),
                theme::FAINT,
            ),
        );
    }
    for (index, (height, need, is_critical)) in points.iter().enumerate() {
        let x = inner.x + (AXIS_WIDTH + 1 + index * spacing) as u16;
        let mut plot = |number: &Option<Number>, glyph: &str, style| {
            let Some(number) = number else { return };
            let place =
                Rect { x, width: spacing as u16, ..row(inner, row_of(number)) }.intersection(inner);
            surface.line(place, Line::styled(glyph, ratatui::style::Style::reset().patch(style)));
        };
        plot(need, &"─".repeat(spacing), theme::FAINT);
        plot(
            height,
            if *is_critical { "◆" } else { "○" },
            if *is_critical { theme::STRONG } else { theme::PLAIN },
        );
    }
}
