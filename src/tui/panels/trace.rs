//! The trace: a column for each round near the cursor.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::surface::{Surface, row};
use crate::model::Player;
use crate::model::number::brief;
use crate::play::rival_outputs;
use crate::referee::Ending;
use crate::tui::action::Navigation;
use crate::tui::explorer::Explorer;
use crate::tui::theme::{self, fit};

pub const USUAL_HEIGHT: u16 = 4;
const LABEL_WIDTH: u16 = 7;
const WIDEST_CELL: usize = 22;

/// A text, and the depth of the line that a click on it goes to.
type Cell = (Span<'static>, usize);

pub struct Table {
    labels: Vec<Span<'static>>,
    columns: Vec<Vec<Cell>>,
    legend: String,
}

fn width(column: &[Cell]) -> u16 {
    column
        .iter()
        .map(|(text, _)| (text.width() - usize::from(text.content.ends_with('◄'))) as u16)
        .max()
        .unwrap_or(0)
        + 2
}

impl Table {
    pub fn new(explorer: &Explorer, room: u16) -> Self {
        let history = &explorer.history;
        let per_round = history.moves_per_round();
        let rounds = (history.line().len() - 1).div_ceil(per_round);
        let now = history.cursor().div_ceil(per_round);
        let players = if explorer.model().observations().is_some() {
            [Player::Eve, Player::Adam]
        } else {
            [Player::Adam, Player::Eve]
        };
        let better = better_outputs(explorer, room.into());
        let column = |round: usize| {
            column(
                explorer,
                round,
                players,
                better.as_ref().map(|outputs| outputs.iter().rev().nth(now.wrapping_sub(round))),
            )
        };

        // The cursor's round, two after it, as many before as fit, and then more after.
        let mut left = room.saturating_sub(LABEL_WIDTH);
        let mut columns = std::collections::BTreeMap::new();
        let batches: [Vec<_>; 3] = [
            (now..=now + 2).collect(),
            (1..now).rev().take(room.into()).collect(),
            (now + 3..=rounds).take(room.into()).collect(),
        ];
        for batch in batches {
            for round in batch.into_iter().filter(|round| (1..=rounds).contains(round)) {
                let cells = column(round);
                let is_adjacent = columns.is_empty()
                    || columns.contains_key(&(round - 1))
                    || columns.contains_key(&(round + 1));
                let Some(rest) = left.checked_sub(width(&cells)).filter(|_| is_adjacent) else {
                    break;
                };
                left = rest;
                columns.insert(round, cells);
            }
        }
        let mut labels =
            vec![Span::raw(if history.cursor() == 0 && rounds > 0 { "Trace◄" } else { "" })];
        labels
            .extend(players.map(|player| Span::styled(player.to_string(), theme::player(player))));
        labels.extend(better.as_ref().map(|_| Span::styled("better", theme::GOOD)));
        labels.push(Span::styled("value", theme::FAINT));
        let columns: Vec<_> = columns.into_values().collect();
        let has = |sign: &str| {
            columns
                .iter()
                .flatten()
                .any(|(text, _)| text.content.trim_end_matches('◄').ends_with(sign))
        };
        let signs = [("??", "?? threw the win away"), ("+", "+ has branches (n)")];
        let legend = signs
            .into_iter()
            .filter(|(sign, _)| has(sign))
            .map(|(_, words)| words)
            .collect::<Vec<_>>()
            .join("  ");
        Self {
            labels,
            legend: if legend.len() < left.into() { legend } else { String::new() },
            columns,
        }
    }

    pub fn height(&self) -> u16 {
        self.labels.len() as u16
    }

    pub fn draw(self, surface: &mut Surface, area: Rect) {
        surface.panel(area, "Trace", &self.legend);
        surface.lines(area, self.labels.into_iter().map(Line::from));
        let mut x = area.x + LABEL_WIDTH;
        for column in self.columns {
            let width = width(&column);
            for (index, (text, depth)) in column.into_iter().enumerate() {
                let place = Rect { x, width, ..row(area, index) }.intersection(area);
                surface.line(place, text);
                surface.on_click(place, Navigation::Seek(depth));
            }
            x += width;
        }
        surface.on_wheel(area, Navigation::Step(-1), Navigation::Step(1));
    }
}

/// The last outputs of the best rival, if Eve has just lost to it.
fn better_outputs(explorer: &Explorer, most: usize) -> Option<Vec<String>> {
    let (history, referee) = (&explorer.history, &explorer.opened.referee);
    let has_lost = matches!(
        referee.ending(history.position())?,
        Ending::Violated { .. } | Ending::Rejected(_)
    );
    let best =
        referee.decisive_run(history.position()).filter(|_| has_lost && referee.has_rivals())?;
    Some(
        rival_outputs(history, best, most)
            .into_iter()
            .map(|output| fit(&referee.model().labels[output], WIDEST_CELL))
            .collect(),
    )
}

fn column(
    explorer: &Explorer,
    round: usize,
    players: [Player; 2],
    better: Option<Option<&String>>,
) -> Vec<Cell> {
    let (history, referee) = (&explorer.history, &explorer.opened.referee);
    let (line, per_round) = (history.line(), history.moves_per_round());
    let depths = (round - 1) * per_round + 1..=(round * per_round).min(line.len() - 1);
    let last = *depths.end();
    let tense = |depth: usize| {
        if depth == history.cursor() {
            theme::CHOSEN
        } else if depth > history.cursor() {
            theme::FAINT
        } else {
            theme::PLAIN
        }
    };
    let has_fork = depths.clone().any(|depth| history.node(line[depth - 1]).children.len() > 1);
    let mut cells = vec![(
        Span::styled(format!("{round}{}", if has_fork { "+" } else { "" }), theme::PLAIN),
        last,
    )];
    cells.extend(players.map(|player| {
        let mut moves =
            depths.clone().filter_map(|depth| Some((depth, history.move_to(line[depth])?)));
        let Some((depth, (_, name))) = moves.find(|(_, (mover, _))| *mover == player) else {
            return (Span::default(), last);
        };
        let seen = history
            .node(line[depth])
            .position
            .at()
            .filter(|_| player == Player::Adam && explorer.is_blindfolded());
        let name = fit(seen.map_or(&name, |at| referee.model().seen_as(at)), WIDEST_CELL);
        let here = if depth == history.cursor() && depth + 1 < line.len() { "◄" } else { "" };
        match history.is_blunder(line[depth]) {
            true => (
                Span::styled(
                    name + "??" + here,
                    tense(depth).patch(theme::BAD).patch(theme::STRONG),
                ),
                depth,
            ),
            false => (Span::styled(name + here, tense(depth)), depth),
        }
    }));
    cells.extend(
        better.map(|output| (Span::styled(output.cloned().unwrap_or_default(), theme::GOOD), last)),
    );
    let position = &history.node(line[last]).position;
    let value = match referee.own_value(position) {
        _ if explorer.is_blindfolded() => "?".to_owned(),
        Some(value) => fit(&brief(&value), WIDEST_CELL),
        None => "dead".to_owned(),
    };
    let mark = if referee.is_critical(position) { "◆" } else { "" };
    cells.push((
        Span::styled(
            value + mark,
            if last > history.cursor() { theme::FAINT } else { theme::PLAIN },
        ),
        last,
    ));
    cells
}
