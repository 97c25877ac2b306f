//! The gauges: value, slack beside what Eve needs, and whether this moment counts.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::rivals::state_name;
use super::surface::Surface;
use crate::model::number::{compact, decimal};
use crate::model::{Extended, Model, Number, Player, Unreduced, VertexId};
use crate::play::{Gauges, RateGauge, Scale, without_run};
use crate::referee::Ending;
use crate::tui::explorer::Explorer;
use crate::tui::names;
use crate::tui::theme::{self, fit};

const LABEL_WIDTH: usize = 7;
/// The size of a longer fraction cannot be seen at a glance.
const WIDEST_BARE_FRACTION: usize = 8;

/// Draws the gauges of the position at the cursor. They name the state unless it is drawn elsewhere.
pub fn draw(surface: &mut Surface, area: Rect, explorer: &Explorer, is_state_drawn: bool) {
    let (referee, position) = (&explorer.opened.referee, explorer.history.position());
    let title = match position.at() {
        Some(at) if explorer.sees_observations_only() => {
            format!("You see {}", referee.model().seen_as(at))
        }
        Some(at) => format!("At {}", place(referee.model(), at, usize::from(area.width))),
        None => without_run(referee).to_owned(),
    };
    let evaluation = explorer.findings.evaluations.get(&explorer.history.current());
    let (gauges, winner) = (explorer.gauges(), evaluation.and_then(|it| it.winner));
    let (panel, height) = (
        Panel { explorer, gauges, winner, width: area.width.into() },
        usize::from(area.height.saturating_sub(1)),
    );
    let (slack, hindsight) = (panel.slack(), panel.hindsight());
    let mut lines = vec![panel.value()];
    lines.extend(panel.average_per_round());
    lines.extend(slack);
    // If rows are short, only the title marks a critical moment.
    let mut mark = if panel.gauges.is_critical { "◆ " } else { "" };
    if lines.len() + hindsight.len() < height {
        lines.push(panel.moment());
        mark = "";
    }
    lines.extend(hindsight);
    if lines.len() < height
        && let Some(discount) = panel.discount_per_round()
    {
        lines.insert(1, discount);
    }
    if !is_state_drawn {
        lines.extend(panel.variables());
    }
    let title = match (is_state_drawn && position.at().is_some(), mark) {
        (true, "") => "Gauges".to_owned(),
        (true, _) => format!("{mark}Critical"),
        (false, _) => format!("{mark}{title}"),
    };
    let inner = surface.panel(area, &title, "");
    surface.lines(inner, lines);
}

/// The gauges on one line, for where the panel has no room.
pub fn line(explorer: &Explorer, width: u16) -> Line<'static> {
    let (referee, gauges) = (&explorer.opened.referee, explorer.gauges());
    let mark = if gauges.is_critical { "◆ " } else { "" };
    let text = match explorer.sees_observations_only() {
        true => String::new(),
        false => format!("{mark}{}", gauges.summary(referee)),
    };
    Line::raw(fit(&text, width.into()))
}

/// The name of `vertex`, shortened to suit the title of a panel of this width.
fn place(model: &Model, vertex: VertexId, width: usize) -> String {
    let (name, room) = (&model.vertices[vertex], width.saturating_sub("At  ".len()).max(1));
    let name = if name.len() <= room { name } else { state_name(model, vertex) };
    names::distinct(&[name], room).swap_remove(0)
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

    /// The most exact spelling that fits. A fraction goes without its decimal only if it is short.
    fn spelled(&self, number: &Unreduced) -> String {
        let (full, bare) = (number.with_decimal(), number.brief());
        if full.len() <= self.room() {
            full
        } else if bare.len() <= self.room().min(WIDEST_BARE_FRACTION) {
            bare
        } else {
            format!("~{}", number.decimal())
        }
    }

    fn line(&self, label: &str, text: &str, style: Style) -> Line<'static> {
        let label = Span::styled(format!("{label:LABEL_WIDTH$}"), theme::FAINT);
        Line::from(vec![label, Span::styled(fit(text, self.room()), style)])
    }

    fn value(&self) -> Line<'static> {
        let (referee, position) = (&self.explorer.opened.referee, self.explorer.history.position());
        let text = if self.explorer.sees_observations_only()
            && let Some(least) = position.other_runs().iter().map(|run| &run.total).min()
        {
            format!(">= {}", self.spelled(&referee.value(&position.clock, least)))
        } else {
            self.gauges.value.as_ref().map_or("none".to_owned(), |value| self.spelled(value))
        };
        self.line("value", &text, theme::STRONG)
    }

    /// The average by the round, where the measure counts a round as two steps unannounced.
    fn average_per_round(&self) -> Option<Line<'static>> {
        let average = self.spelled(self.gauges.value_per_round.as_ref()?);
        Some(self.line("└round", &average, theme::PLAIN))
    }

    /// The discount by the round, where the measure counts a round as two steps unannounced.
    fn discount_per_round(&self) -> Option<Line<'static>> {
        let discount = compact(&self.explorer.opened.referee.problem.discount_per_round()?);
        let texts = [format!("discount {discount}"), format!("disc. {discount}")];
        let text = texts.into_iter().find(|text| text.len() <= self.room())?;
        Some(self.line("└round", &text, theme::PLAIN))
    }

    /// The slack, and below it what Eve needs.
    fn slack(&self) -> Vec<Line<'static>> {
        if let Some(rate) = &self.gauges.rate {
            return self.rate(rate);
        }
        let Some(slack) = &self.gauges.slack else { return Vec::new() };
        let scale = Scale::of(&self.explorer.opened.referee);
        let (label, reading) = (scale.short_name(), self.spelled(&scale.reading(slack)));
        let Some(need) = &self.gauges.need else {
            return vec![self.line(label, &reading, theme::STRONG)];
        };
        if need.slack == Extended::PlusInfinity {
            return vec![
                self.line(label, &reading, theme::BAD.patch(theme::STRONG)),
                Line::styled(fit("└no amount is enough:", self.width), theme::BAD),
                Line::styled(fit(" Adam can drain it", self.width), theme::BAD),
            ];
        }
        let remark = if need.slack.finite().is_none() {
            ""
        } else if !need.is_met_by_unreduced(slack) {
            " (short)"
        } else if self.winner == Some(Player::Adam) {
            // Against one rival at a time it is enough, but not against all at once.
            " (not all)"
        } else {
            " (ok)"
        };
        let style = if need.is_met_by_unreduced(slack) { theme::GOOD } else { theme::BAD };
        let mut demand = scale.demand(need);
        if demand.len() + remark.len() <= self.room() {
            demand += remark;
        }
        vec![
            self.line(label, &reading, style.patch(theme::STRONG)),
            self.line("└needs", &demand, style),
        ]
    }

    /// The average against the bound, the credit that is used, and the credit that Eve needs.
    fn rate(&self, rate: &RateGauge) -> Vec<Line<'static>> {
        let average = match &rate.average {
            Some(average) => {
                let sign = if *average < rate.bound { "<" } else { ">=" };
                let bound = format!(" {sign} {}", compact(&rate.bound));
                let texts = [compact(average) + &bound, format!("~{}{bound}", decimal(average))];
                let fitting = texts.into_iter().find(|text| text.len() <= self.room());
                fitting.unwrap_or_else(|| self.spelled(&average.clone().into()))
            }
            None => "none yet".to_owned(),
        };
        let least = rate.least.as_ref().and_then(Extended::finite);
        let with_least = |amount: &Number, word: &str| {
            let amount = compact(amount);
            let of_least = least.map(|least| format!(" of {}", compact(least))).unwrap_or_default();
            let texts = [format!("{amount}{of_least}{word}"), format!("{amount}{of_least}")];
            texts.into_iter().find(|text| text.len() <= self.room()).unwrap_or(amount)
        };
        let used = match rate.least_covering(&rate.used) {
            Some(_) => with_least(&rate.used, " used"),
            None => {
                let used = compact(&rate.used);
                Some(format!("{used} used")).filter(|it| it.len() <= self.room()).unwrap_or(used)
            }
        };
        let mut lines = vec![
            self.line("avg", &average, theme::PLAIN),
            self.line("credit", &used, theme::STRONG),
        ];
        match &rate.needed {
            Some(Extended::Finite(needed)) if least.is_some_and(|least| needed > least) => {
                lines.push(self.line("└needs", &with_least(needed, " (over)"), theme::BAD));
            }
            Some(Extended::Finite(needed)) => {
                lines.push(self.line("└needs", &with_least(needed, " (ok)"), theme::GOOD));
            }
            Some(Extended::PlusInfinity) => {
                lines.push(Line::styled(fit("└no credit is enough", self.width), theme::BAD));
            }
            Some(Extended::MinusInfinity) | None => {}
        }
        lines
    }

    fn moment(&self) -> Line<'static> {
        const OFF_DOMAIN: &str = "not in domain, not critical";
        let is_mid_round = self.explorer.history.position().turn == Player::Eve;
        if self.explorer.model().kind.is_contract() {
            return self.moment_of_contract(is_mid_round);
        }
        let (text, style) = match (self.explorer.model().has_words(), self.gauges.is_critical) {
            (true, true) => ("◆ in domain: critical", theme::STRONG),
            // The input may well be in the domain, but that counts only once Eve has answered.
            (true, false) if is_mid_round => ("mid-round: not judged", theme::FAINT),
            (true, false) if OFF_DOMAIN.len() <= self.width => (OFF_DOMAIN, theme::FAINT),
            (true, false) => ("not in the domain", theme::FAINT),
            (false, true) => ("◆ critical", theme::STRONG),
            (false, false) => ("not critical", theme::FAINT),
        };
        Line::styled(text, style)
    }

    fn moment_of_contract(&self, is_mid_round: bool) -> Line<'static> {
        let has_bound = self.explorer.opened.referee.problem.goal.objective.has_bound();
        let (text, style) = match self.explorer.history.ending() {
            Some(Ending::Rejected(_)) => ("✗ contract broken", theme::BAD),
            _ if !has_bound => ("contract kept so far", theme::FAINT),
            _ if is_mid_round => ("mid-round: not judged", theme::FAINT),
            _ if self.gauges.is_critical => ("◆ critical", theme::STRONG),
            _ => ("not critical", theme::FAINT),
        };
        Line::styled(text, style)
    }

    /// The best value, and how Eve's compares with it.
    fn hindsight(&self) -> Vec<Line<'static>> {
        let (Some(best), Some(value)) = (&self.gauges.best, &self.gauges.value) else {
            return Vec::new();
        };
        let objective = &self.explorer.opened.referee.problem.goal.objective;
        let (word, amount) = if !objective.is_ratio() {
            ("regret", best - value)
        } else if let Some(ratio) = objective.ratio_of(&value.reduced(), &best.reduced()) {
            ("ratio", ratio.into())
        } else {
            // It would divide by 0.
            return vec![self.line("best", &format!("{}, no ratio", best.brief()), theme::PLAIN)];
        };
        let both = format!("{}, {word} {}", best.brief(), amount.brief());
        if both.len() <= self.room() {
            return vec![self.line("best", &both, theme::PLAIN)];
        }
        vec![
            self.line("best", &self.spelled(best), theme::PLAIN),
            self.line(word, &self.spelled(&amount), theme::PLAIN),
        ]
    }

    /// The variables of the state, if the model was written with rules.
    fn variables(&self) -> Vec<Line<'static>> {
        let model = self.explorer.model();
        let (Some(_), Some(at)) = (&model.rules, self.explorer.history.position().at()) else {
            return Vec::new();
        };
        let state = state_name(model, at);
        let line = |variable: &str| Line::raw(fit(&variable.replacen('=', " = ", 1), self.width));
        [Line::default()].into_iter().chain(state.split(' ').map(line)).collect()
    }
}
