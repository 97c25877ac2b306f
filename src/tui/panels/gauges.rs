//! The gauges: value, slack beside what Eve needs, and whether this moment counts.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::surface::Surface;
use crate::model::Number;
use crate::model::number::{brief, decimal, with_decimal};
use crate::play::{Gauges, Scale};
use crate::tui::explorer::Explorer;
use crate::tui::theme::{self, fit};

const LABEL_WIDTH: usize = 7;

pub fn draw(surface: &mut Surface, area: Rect, explorer: &Explorer) {
    let (referee, position) = (&explorer.opened.referee, explorer.history.position());
    let (model, scale) = (referee.model(), Scale::of(referee));
    let title = match position.at() {
        Some(at) if explorer.is_blindfolded() => format!("You see {}", model.seen_as(at)),
        Some(at) => format!("At {}", &model.vertices[at]),
        None => "Eve's run is dead".to_owned(),
    };
    let inner = surface.panel(area, &title, "");
    let reading = explorer.findings.readings.get(&explorer.history.current());
    let gauges = reading
        .map_or_else(|| Gauges::read(referee, position, &[]), |reading| reading.gauges.clone());
    let room = usize::from(inner.width).saturating_sub(LABEL_WIDTH);
    let shown = |number: &Number| {
        [with_decimal(number), brief(number)]
            .into_iter()
            .find(|text| text.len() <= room)
            .unwrap_or_else(|| format!("~{}", decimal(number)))
    };
    let line = |label: &str, text: String, style: Style| {
        Line::from(vec![
            Span::styled(format!("{label:LABEL_WIDTH$}"), theme::FAINT),
            Span::styled(fit(&text, room), style),
        ])
    };

    let least_known = position
        .other_runs()
        .iter()
        .map(|run| &run.total)
        .min()
        .filter(|_| explorer.is_blindfolded());
    let value = match least_known {
        Some(least) => format!(">= {}", shown(&referee.value(&position.clock, least))),
        None => gauges.value.as_ref().map_or("none".to_owned(), shown),
    };
    let mut lines = vec![line("value", value, theme::STRONG)];
    if let Some(slack) = &gauges.slack {
        let style = gauges.need.as_ref().map_or(theme::PLAIN, |need| {
            if need.is_met_by(slack) { theme::GOOD } else { theme::BAD }
        });
        lines.push(line(
            if scale == Scale::Energy { "energy" } else { "gap" },
            shown(&scale.reading(slack)),
            style.patch(theme::STRONG),
        ));
        let remark = |need: &crate::solve::Need| match reading.and_then(|reading| reading.winner) {
            _ if need.slack.finite().is_none() => "",
            _ if !need.is_met_by(slack) => " (short)",
            // Against one rival at a time it is enough, but not against all at once.
            Some(crate::model::Player::Adam) => " (not all)",
            _ => " (ok)",
        };
        lines.extend(
            gauges.need.iter().map(|need| {
                line("└needs", format!("{}{}", scale.demand(need), remark(need)), style)
            }),
        );
    }
    let moment = match (model.has_words(), gauges.is_critical) {
        (true, true) => "◆ in domain: critical",
        (true, false) => "not in domain, not critical",
        (false, true) => "◆ critical",
        (false, false) => "not critical",
    };
    let moment = if moment.len() > inner.width.into() && !gauges.is_critical {
        "not in the domain"
    } else {
        moment
    };
    lines.push(Line::styled(moment, if gauges.is_critical { theme::STRONG } else { theme::FAINT }));
    if let Some((best, value)) = gauges.best.as_ref().zip(gauges.value.as_ref()) {
        let is_ratio = referee.problem.goal.objective.speaks_of_costs() && !best.is_zero();
        let (word, amount) =
            if is_ratio { ("ratio", value / best) } else { ("regret", best - value) };
        lines.push(line(
            "best",
            format!("{}, {word} {}", brief(best), brief(&amount)),
            theme::PLAIN,
        ));
    }
    if let Some(at) = position.at().filter(|_| model.rules.is_some()) {
        let state = if model.implicit[at] {
            model.vertices[at].rsplit_once('/').map_or("", |(state, _)| state)
        } else {
            &model.vertices[at]
        };
        lines.push(Line::default());
        lines.extend(
            state.split(' ').map(|variable| {
                Line::raw(fit(&variable.replacen('=', " = ", 1), inner.width.into()))
            }),
        );
    }
    surface.lines(inner, lines);
}
