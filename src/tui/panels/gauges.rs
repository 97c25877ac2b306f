//! The gauges: value, slack beside what Eve needs, and whether this moment counts.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::surface::Surface;
use crate::model::number::{brief, decimal, with_decimal};
use crate::model::{Number, Player};
use crate::play::{Gauges, Scale};
use crate::tui::explorer::Explorer;
use crate::tui::theme::{self, fit};

const LABEL_WIDTH: usize = 7;

/// Draws the gauges of the position at the cursor.
pub fn draw(surface: &mut Surface, area: Rect, explorer: &Explorer) {
    let (referee, position) = (&explorer.opened.referee, explorer.history.position());
    let title = match position.at() {
        Some(at) if explorer.is_blindfolded() => format!("You see {}", referee.model().seen_as(at)),
        Some(at) => format!("At {}", &referee.model().vertices[at]),
        None => "Eve's run is dead".to_owned(),
    };
    let inner = surface.panel(area, &title, "");
    let (gauges, winner) = match explorer.findings.readings.get(&explorer.history.current()) {
        Some(reading) => (reading.gauges.clone(), reading.winner),
        None => (Gauges::read(referee, position, &[]), None),
    };
    let panel = Panel { explorer, gauges, winner, width: inner.width.into() };
    let mut lines = vec![panel.value()];
    lines.extend(panel.slack());
    lines.push(panel.moment());
    lines.extend(panel.hindsight());
    lines.extend(panel.variables());
    surface.lines(inner, lines);
}

struct Panel<'a> {
    explorer: &'a Explorer,
    gauges: Gauges,
    /// Who wins from here, if that is known.
    winner: Option<Player>,
    width: usize,
}

impl Panel<'_> {
    fn room(&self) -> usize {
        self.width.saturating_sub(LABEL_WIDTH)
    }

    /// The most exact spelling that fits.
    fn spelled(&self, number: &Number) -> String {
        let mut spellings = [with_decimal(number), brief(number)].into_iter();
        let exact = spellings.find(|text| text.len() <= self.room());
        exact.unwrap_or_else(|| format!("~{}", decimal(number)))
    }

    fn line(&self, label: &str, text: &str, style: Style) -> Line<'static> {
        let label = Span::styled(format!("{label:LABEL_WIDTH$}"), theme::FAINT);
        Line::from(vec![label, Span::styled(fit(text, self.room()), style)])
    }

    fn value(&self) -> Line<'static> {
        let (referee, position) = (&self.explorer.opened.referee, self.explorer.history.position());
        let text = if self.explorer.is_blindfolded()
            && let Some(least) = position.other_runs().iter().map(|run| &run.total).min()
        {
            format!(">= {}", self.spelled(&referee.value(&position.clock, least)))
        } else {
            self.gauges.value.as_ref().map_or("none".to_owned(), |value| self.spelled(value))
        };
        self.line("value", &text, theme::STRONG)
    }

    /// The slack, and below it what Eve needs.
    fn slack(&self) -> Vec<Line<'static>> {
        let Some(slack) = &self.gauges.slack else { return Vec::new() };
        let scale = Scale::of(&self.explorer.opened.referee);
        let (label, reading) = (scale.short_name(), self.spelled(&scale.reading(slack)));
        let Some(need) = &self.gauges.need else {
            return vec![self.line(label, &reading, theme::STRONG)];
        };
        let remark = if need.slack.finite().is_none() {
            ""
        } else if !need.is_met_by(slack) {
            " (short)"
        } else if self.winner == Some(Player::Adam) {
            // Against one rival at a time it is enough, but not against all at once.
            " (not all)"
        } else {
            " (ok)"
        };
        let style = if need.is_met_by(slack) { theme::GOOD } else { theme::BAD };
        vec![
            self.line(label, &reading, style.patch(theme::STRONG)),
            self.line("└needs", &(scale.demand(need) + remark), style),
        ]
    }

    fn moment(&self) -> Line<'static> {
        const OFF_DOMAIN: &str = "not in domain, not critical";
        let is_mid_round = self.explorer.history.position().turn == Player::Eve;
        let (text, style) = match (self.explorer.model().has_words(), self.gauges.is_critical) {
            (true, true) => ("◆ in domain: critical", theme::STRONG),
            // The input may well be in the domain, but that counts only once Eve has answered.
            (true, false) if is_mid_round => ("mid-round, not critical", theme::FAINT),
            (true, false) if OFF_DOMAIN.len() <= self.width => (OFF_DOMAIN, theme::FAINT),
            (true, false) => ("not in the domain", theme::FAINT),
            (false, true) => ("◆ critical", theme::STRONG),
            (false, false) => ("not critical", theme::FAINT),
        };
        Line::styled(text, style)
    }

    /// The best value, and how Eve's compares with it.
    fn hindsight(&self) -> Option<Line<'static>> {
        let (best, value) = (self.gauges.best.as_ref()?, self.gauges.value.as_ref()?);
        let objective = &self.explorer.opened.referee.problem.goal.objective;
        let (word, amount) = match objective.ratio_of(value, best) {
            Some(ratio) => ("ratio", ratio),
            None => ("regret", best - value),
        };
        Some(self.line(
            "best",
            &format!("{}, {word} {}", brief(best), brief(&amount)),
            theme::PLAIN,
        ))
    }

    /// The variables of the state, if the model was written with rules.
    fn variables(&self) -> Vec<Line<'static>> {
        let model = self.explorer.model();
        let (Some(_), Some(at)) = (&model.rules, self.explorer.history.position().at()) else {
            return Vec::new();
        };
        let mut state = &model.vertices[at];
        if model.implicit[at] {
            state = state.rsplit_once('/').map_or("", |(state, _input)| state);
        }
        let line = |variable: &str| Line::raw(fit(&variable.replacen('=', " = ", 1), self.width));
        [Line::default()].into_iter().chain(state.split(' ').map(line)).collect()
    }
}
