//! The file, with the rule of the chosen move lit, or else what bars that move.

use std::ops::RangeInclusive;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::surface::{Surface, wrapped};
use crate::format::Source;
use crate::model::rules::{Clause, NoTransition, RuleText, Text};
use crate::model::{Player, Rules};
use crate::tui::action::Navigation;
use crate::tui::explorer::Explorer;
use crate::tui::theme::{self, fit};

/// The part of the file that matters at the cursor.
#[derive(Default)]
pub struct Spot {
    title: String,
    /// Counted from 1.
    lit: Option<RangeInclusive<usize>>,
    /// What is false, each with the line that it stands below.
    false_parts: Vec<(usize, Clause)>,
}

impl Spot {
    pub fn at_cursor(explorer: &Explorer) -> Self {
        let found = explorer.model().rules.as_ref().zip(explorer.opened.request.shown_source());
        found.and_then(|(rules, source)| Self::find(explorer, rules, source)).unwrap_or_default()
    }

    /// The line at which an editor should open.
    pub fn line(&self) -> usize {
        let lit = self.lit.as_ref().map(|lines| *lines.start());
        self.false_parts.first().map(|(line, _)| *line).or(lit).unwrap_or(1)
    }

    fn find(explorer: &Explorer, rules: &Rules, source: &Source) -> Option<Self> {
        let (history, model) = (&explorer.history, explorer.model());
        let chosen = match history.position().turn {
            Player::Eve => explorer.chosen_move(),
            Player::Adam => explorer.input_at_hand().filter(|_| explorer.refusal().is_some()),
        };
        // Or else Eve's last move.
        let (position, label) = match chosen {
            Some(label) => (history.position(), label),
            None => {
                let depth = (history.cursor() / 2 * 2).checked_sub(1)?;
                (history.position_at(depth), history.node(history.line()[depth + 1]).origin?.1)
            }
        };
        let (at, name) = (position.at()?, &model.labels[label]);
        let lines_of = |rule: &RuleText| {
            let texts = [&rule.when, &rule.weight, &rule.then].into_iter().flatten();
            let ends =
                texts.filter_map(Text::span).chain(rule.output.as_ref().map(|it| it.span.clone()));
            rule.line..=ends.map(|span| source.line_of(span.end)).fold(rule.line, usize::max)
        };
        if let Some(edge) = model.arena.edge_on(at, label) {
            let title = if chosen.is_some() { "would fire" } else { "fired" };
            let lit = Some(lines_of(&rules.file().rules[rules.id_of(edge)?.index()]));
            return Some(Self {
                title: format!("the rule that {title} for {name}"),
                lit,
                ..Self::default()
            });
        }
        let mut spot = Self { title: format!("what bars {name}"), ..Self::default() };
        match rules.why_no_transition(at, label)? {
            NoTransition::FalseGuards(guards) => {
                for guard in guards {
                    let rule = &rules.file().rules[guard.rule.index()];
                    let line = rule
                        .when
                        .as_ref()
                        .and_then(Text::span)
                        .map_or(rule.line, |it| source.line_of(it.end));
                    spot.lit.get_or_insert(lines_of(rule));
                    spot.false_parts.extend(guard.parts.into_iter().map(|part| (line, part)));
                }
            }
            NoTransition::NotAssumed(breach) => {
                spot.lit = Some(breach.line..=breach.line);
                spot.false_parts.extend(breach.parts.into_iter().map(|part| (breach.line, part)));
            }
            NoTransition::Forbidden { line, .. } => spot.lit = Some(line..=line),
            NoTransition::NoRule { .. } => spot.title = format!("no rule gives {name}"),
        }
        Some(spot)
    }
}

/// Draws the lines around the spot, moved by `scrolled` rows.
pub fn draw(surface: &mut Surface, area: Rect, explorer: &Explorer, scrolled: &mut isize) {
    let spot = Spot::at_cursor(explorer);
    let title =
        if spot.title.is_empty() { "Source".to_owned() } else { format!("Source: {}", spot.title) };
    let inner = surface.panel(area, &title, "E edits  J K scroll");
    surface.on_wheel(area, Navigation::Pan(0, -1), Navigation::Pan(0, 1));
    let Some(source) = explorer.opened.request.shown_source() else {
        return surface
            .lines(inner, wrapped("This repair has no text.", inner.width, theme::FAINT));
    };
    let (height, count) = (usize::from(inner.height), source.text.lines().count());
    let wanted = spot.lit.as_ref().map_or(0, |lit| lit.clone().count() + spot.false_parts.len());
    let first = spot.lit.as_ref().map_or(1, |lit| *lit.start());
    let usual = first
        .saturating_sub(1 + height.saturating_sub(wanted) / 2)
        .max(spot.line().saturating_sub(height / 2 + 1));
    let top = usual.saturating_add_signed(*scrolled).min(count.saturating_sub(1));
    *scrolled = top as isize - usual as isize;
    let (digits, mut lines) = (count.to_string().len(), Vec::new());
    let room = usize::from(inner.width).saturating_sub(digits + 2);
    for (number, text) in (1..).zip(source.text.lines()).skip(top).take(height) {
        let is_lit = spot.lit.as_ref().is_some_and(|lit| lit.contains(&number));
        let (sign, style) = if is_lit { ('►', theme::STRONG) } else { (' ', theme::FAINT) };
        let text = fit(&text[..text.floor_char_boundary(16 * room)].replace('\t', " "), room);
        lines.push(Line::styled(format!("{number:digits$}{sign} {text}"), style));
        for (_, part) in spot.false_parts.iter().filter(|(line, _)| *line == number) {
            for mut line in wrapped(&format!("✗ false: {part}"), room as u16, theme::BAD) {
                line.spans.insert(0, Span::raw(" ".repeat(digits + 2)));
                lines.push(line);
            }
        }
    }
    surface.lines(inner, lines);
}
