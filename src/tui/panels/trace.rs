//! The trace: a column for each round near the cursor.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::ops::RangeInclusive;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::surface::{Surface, row};
use crate::model::Player;
use crate::model::number::brief;
use crate::play::rival_outputs;
use crate::tui::action::Navigation;
use crate::tui::explorer::Explorer;
use crate::tui::theme::{self, fit};

/// The rows of a table without a rival's better outputs.
pub const USUAL_HEIGHT: u16 = 4;
const LABEL_WIDTH: u16 = 7;
const WIDEST_CELL: usize = 22;

/// A text, and the depth of the line that a click on it goes to.
type Cell = (Span<'static>, usize);

/// The trace, laid out but not yet drawn, so that a view can make room for it.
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
    /// The rounds that fit in `room` columns.
    pub fn new(explorer: &Explorer, room: u16) -> Self {
        let rounds = Rounds::new(explorer, room);
        let (columns, spare) = rounds.near_cursor(room.saturating_sub(LABEL_WIDTH));
        let legend = legend(&columns);
        let legend = if legend.len() < spare.into() { legend } else { String::new() };
        Self { labels: rounds.labels(), columns, legend }
    }

    pub fn height(&self) -> u16 {
        self.labels.len() as u16
    }

    /// Draws it, with each cell a link to its position.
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

/// What the signs in `columns` mean.
fn legend(columns: &[Vec<Cell>]) -> String {
    let has = |sign: &str| {
        columns.iter().flatten().any(|(text, _)| text.content.trim_end_matches('◄').ends_with(sign))
    };
    let signs = [("??", "?? threw the win away"), ("+", "+ has branches (n)")];
    let shown: Vec<_> =
        signs.iter().filter(|(sign, _)| has(sign)).map(|(_, words)| *words).collect();
    shown.join("  ")
}

/// The line as rounds, which count from 1.
struct Rounds<'a> {
    explorer: &'a Explorer,
    count: usize,
    /// The round of the last move before the cursor, or 0.
    now: usize,
    /// In the order of the rows.
    players: [Player; 2],
    /// The best rival's outputs up to `now`, if Eve has just lost to it.
    better: Option<Vec<String>>,
}

impl<'a> Rounds<'a> {
    fn new(explorer: &'a Explorer, room: u16) -> Self {
        let history = &explorer.history;
        Self {
            explorer,
            count: (history.line().len() - 1).div_ceil(history.moves_per_round()),
            now: history.cursor().div_ceil(history.moves_per_round()),
            players: explorer.model().kind.turn_order().unwrap_or([Player::Adam, Player::Eve]),
            better: better_outputs(explorer, room.into()),
        }
    }

    fn labels(&self) -> Vec<Span<'static>> {
        let mut labels =
            vec![Span::raw(if self.now == 0 && self.count > 0 { "Trace◄" } else { "" })];
        labels.extend(
            self.players.map(|player| Span::styled(player.to_string(), theme::player(player))),
        );
        if self.better.is_some() {
            labels.push(Span::styled("better", theme::GOOD));
        }
        labels.push(Span::styled("value", theme::FAINT));
        labels
    }

    /// The cursor's round, two after it, as many before as fit, and then more after. It also
    /// returns what is left of `room`.
    fn near_cursor(&self, mut room: u16) -> (Vec<Vec<Cell>>, u16) {
        let mut fitting = |round: &usize| {
            let column = self.column(*round);
            room = room.checked_sub(width(&column))?;
            Some(column)
        };
        let mut columns = VecDeque::new();
        let mut later = (self.now.max(1)..=self.count).peekable();
        while let Some(round) = later.peek()
            && *round <= self.now + 2
            && let Some(column) = fitting(round)
        {
            columns.push_back(column);
            later.next();
        }
        for column in (1..self.now).rev().map_while(|round| fitting(&round)) {
            columns.push_front(column);
        }
        columns.extend(later.map_while(|round| fitting(&round)));
        (columns.into(), room)
    }

    fn column(&self, round: usize) -> Vec<Cell> {
        let history = &self.explorer.history;
        let (line, per_round) = (history.line(), history.moves_per_round());
        let last = (round * per_round).min(line.len() - 1);
        let depths = (round - 1) * per_round + 1..=last;
        let has_fork = depths.clone().any(|depth| history.node(line[depth - 1]).children.len() > 1);
        let mut cells =
            vec![(Span::raw(format!("{round}{}", if has_fork { "+" } else { "" })), last)];
        for player in self.players {
            cells.push(self.move_of(player, depths.clone()).unwrap_or((Span::default(), last)));
        }
        if let Some(better) = &self.better {
            let output = self.now.checked_sub(round).and_then(|ago| better.iter().rev().nth(ago));
            cells.push((Span::styled(output.cloned().unwrap_or_default(), theme::GOOD), last));
        }
        cells.push((self.value_at(last), last));
        cells
    }

    /// The move of `player` that leads to one of `depths`.
    fn move_of(&self, player: Player, mut depths: RangeInclusive<usize>) -> Option<Cell> {
        let (history, cursor) = (&self.explorer.history, self.explorer.history.cursor());
        let depth = depths.find(|&depth| history.position_at(depth - 1).turn == player)?;
        let id = history.line()[depth];
        let is_unseen = player == Player::Adam && self.explorer.is_blindfolded();
        let mut text = match history.position_at(depth).at() {
            Some(at) if is_unseen => fit(self.explorer.model().seen_as(at), WIDEST_CELL),
            Some(_) | None => fit(&history.move_to(id)?.1, WIDEST_CELL),
        };
        let mut style = match depth.cmp(&cursor) {
            Ordering::Less => theme::PLAIN,
            Ordering::Equal => theme::CHOSEN,
            Ordering::Greater => theme::FAINT,
        };
        if history.is_blunder(id) {
            text += "??";
            style = style.patch(theme::BAD).patch(theme::STRONG);
        }
        if depth == cursor && history.next_label().is_some() {
            text += "◄";
        }
        Some((Span::styled(text, style), depth))
    }

    fn value_at(&self, depth: usize) -> Span<'static> {
        let history = &self.explorer.history;
        let position = history.position_at(depth);
        let value = if self.explorer.is_blindfolded() {
            "?".to_owned()
        } else if let Some(value) = history.referee.own_value(position) {
            fit(&brief(&value), WIDEST_CELL)
        } else {
            "dead".to_owned()
        };
        let mark = if history.referee.is_critical(position) { "◆" } else { "" };
        Span::styled(
            value + mark,
            if depth > history.cursor() { theme::FAINT } else { theme::PLAIN },
        )
    }
}

/// The last outputs of the best rival, if Eve has just lost to it.
fn better_outputs(explorer: &Explorer, most: usize) -> Option<Vec<String>> {
    let (history, referee) = (&explorer.history, &explorer.opened.referee);
    if !referee.has_rivals() || history.winner() != Some(Player::Adam) {
        return None;
    }
    let outputs = rival_outputs(history, referee.decisive_run(history.position())?, most);
    Some(
        outputs
            .into_iter()
            .map(|output| fit(&referee.model().labels[output], WIDEST_CELL))
            .collect(),
    )
}
