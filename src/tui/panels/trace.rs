//! The trace: a column for each round near the cursor.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::ops::RangeInclusive;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::chart::Series;
use super::surface::{Surface, row};
use crate::model::Player;
use crate::model::columns::Column;
use crate::play::rival_outputs;
use crate::tui::action::Navigation;
use crate::tui::explorer::Explorer;
use crate::tui::theme::{self, fit};

/// The rows for the rounds, both players and the value.
const FIXED_ROWS: u16 = 4;
/// The labels get this room, or for a variable's name up to twice as much.
const LABEL_WIDTH: usize = 7;
/// Variables take at most one in this many rows of the view.
const VARIABLES_SHARE: u16 = 5;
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

/// The rows of a table in a view of the size `view`, without a rival's better outputs.
pub fn usual_height(explorer: &Explorer, view: Rect) -> u16 {
    FIXED_ROWS + variables(explorer, view).0.len() as u16
}

/// The variables that get a row, among them the charted one, and how many are left out.
fn variables(explorer: &Explorer, view: Rect) -> (Vec<Column>, usize) {
    if !explorer.preferences.traces_variables {
        return (Vec::new(), 0);
    }
    let all = Column::all(explorer.model());
    let shown = all.len().min((view.height / VARIABLES_SHARE).into());
    let charted = match Series::picked(explorer) {
        Some(Series::Variable(variable)) => all.iter().position(|column| column.shows(variable)),
        Some(Series::State) | None => None,
    };
    let first = charted.map_or(0, |index| (index + 1).saturating_sub(shown));
    (all[first..first + shown].to_vec(), all.len() - shown)
}

fn label_width(labels: &[Span]) -> u16 {
    labels.iter().map(|label| label.width() + 1).fold(LABEL_WIDTH, usize::max) as u16
}

impl Table {
    /// The rounds that fit across a view of the size `view`.
    pub fn new(explorer: &Explorer, view: Rect) -> Self {
        let (variables, left_out) = variables(explorer, view);
        let rounds = Rounds::new(explorer, view.width, variables);
        let labels = rounds.labels();
        let (columns, spare) = rounds.near_cursor(view.width.saturating_sub(label_width(&labels)));
        let legend = legend(&columns, left_out);
        let legend = if legend.len() < spare.into() { legend } else { String::new() };
        Self { labels, columns, legend }
    }

    pub fn height(&self) -> u16 {
        self.labels.len() as u16
    }

    /// Draws it, with each cell a link to its position.
    pub fn draw(self, surface: &mut Surface, area: Rect) {
        surface.panel(area, "Trace", &self.legend);
        let mut x = area.x + label_width(&self.labels);
        surface.lines(area, self.labels.into_iter().map(Line::from));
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

/// What the signs in `columns` mean, and how to see the variables that are left out.
fn legend(columns: &[Vec<Cell>], left_out: usize) -> String {
    let has = |sign: &str| {
        columns.iter().flatten().any(|(text, _)| text.content.trim_end_matches('◄').ends_with(sign))
    };
    let signs = [("??", "?? threw the win away"), ("+", "+ has branches (n)")];
    let mut shown: Vec<_> =
        signs.iter().filter(|(sign, _)| has(sign)).map(|(_, words)| words.to_string()).collect();
    if left_out > 0 {
        shown.push(format!("] shows {left_out} more"));
    }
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
    variables: Vec<Column>,
}

impl<'a> Rounds<'a> {
    fn new(explorer: &'a Explorer, room: u16, variables: Vec<Column>) -> Self {
        let history = &explorer.history;
        Self {
            explorer,
            count: (history.line().len() - 1).div_ceil(history.moves_per_round()),
            now: history.cursor().div_ceil(history.moves_per_round()),
            players: explorer.model().kind.turn_order().unwrap_or([Player::Adam, Player::Eve]),
            better: better_outputs(explorer, room.into()),
            variables,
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
        for variable in &self.variables {
            labels.push(Span::styled(fit(&variable.heading, 2 * LABEL_WIDTH - 1), theme::FAINT));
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
        for variable in &self.variables {
            cells.push((self.variable_at(variable, *depths.start() - 1, last), last));
        }
        cells.push((self.value_at(last), last));
        cells
    }

    /// The move of `player` that leads to one of `depths`.
    fn move_of(&self, player: Player, mut depths: RangeInclusive<usize>) -> Option<Cell> {
        let (history, cursor) = (&self.explorer.history, self.explorer.history.cursor());
        let depth = depths.find(|&depth| history.position_at(depth - 1).turn == player)?;
        let id = history.line()[depth];
        let is_unseen = player == Player::Adam && self.explorer.sees_observations_only();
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

    /// The value after `depth` moves. It stands out if it was another after `before` moves.
    fn variable_at(&self, variable: &Column, before: usize, depth: usize) -> Span<'static> {
        let (history, model) = (&self.explorer.history, self.explorer.model());
        let text_at = |depth| match history.position_at(depth).at() {
            Some(_) if self.explorer.sees_observations_only() => "?".to_owned(),
            Some(at) => variable.text(model, &[at]),
            None => String::new(),
        };
        let text = text_at(depth);
        let style = if depth > history.cursor() {
            theme::FAINT
        } else if text == text_at(before) {
            theme::PLAIN
        } else {
            theme::STRONG
        };
        Span::styled(fit(&text, WIDEST_CELL), style)
    }

    fn value_at(&self, depth: usize) -> Span<'static> {
        let history = &self.explorer.history;
        let position = history.position_at(depth);
        let value = if self.explorer.sees_observations_only() {
            "?".to_owned()
        } else if let Some(value) = history.referee.own_value(position) {
            fit(&value.brief(), WIDEST_CELL)
        } else if self.explorer.model().kind.is_contract() {
            "no rule".to_owned()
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
