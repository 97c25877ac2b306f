//! Draws the points of a sweep. What is no number has a lane of its own, named on the axis.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::plan::Plan;
use super::words::flips;
use crate::format::scalar;
use crate::model::number::{brief, decimal};
use crate::model::{Number, Player};
use crate::synth::{Optimum, Outcome, Point};
use crate::tui::action::Navigation;
use crate::tui::panels::surface::{Surface, row};
use crate::tui::theme::{self, fit};

/// The width of the vertical axis's labels: `unrealizable` fits.
const LABEL_WIDTH: u16 = 12;
/// The horizontal axis, and its labels.
const AXIS_ROWS: u16 = 2;

/// In the order of their rows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Lane {
    Realizable,
    Unrealizable,
    AnyBound,
    NoBound,
    Unknown,
    Refused,
}

impl Lane {
    fn label(self) -> &'static str {
        match self {
            Self::Realizable => "realizable",
            Self::Unrealizable => "unrealizable",
            Self::AnyBound => "any bound",
            Self::NoBound => "no bound",
            Self::Unknown => "unknown",
            Self::Refused => "refused",
        }
    }
}

enum Height {
    Number(Number),
    Lane(Lane),
}

/// Where a point is drawn, and how.
struct Mark {
    height: Height,
    glyph: &'static str,
    style: Style,
}

impl Mark {
    fn of(point: &Point) -> Self {
        let (dot, style) = match point.winner {
            Some(Player::Eve) => ("●", theme::GOOD),
            Some(Player::Adam) => ("○", theme::BAD),
            None => ("◆", theme::PLAIN),
        };
        let (height, glyph) = match &point.outcome {
            Outcome::Tightest(Optimum::Exact(kept)) => {
                (Height::Number(kept.figure().unwrap_or_default()), dot)
            }
            Outcome::Won(Player::Eve) => (Height::Lane(Lane::Realizable), dot),
            Outcome::Won(Player::Adam) => (Height::Lane(Lane::Unrealizable), dot),
            Outcome::Tightest(Optimum::Unbounded) => (Height::Lane(Lane::AnyBound), "▲"),
            Outcome::Tightest(Optimum::NoBound) => (Height::Lane(Lane::NoBound), "✗"),
            Outcome::Tightest(Optimum::Open { .. }) | Outcome::Unknown(_) => {
                (Height::Lane(Lane::Unknown), "?")
            }
            Outcome::Refused(_) => (Height::Lane(Lane::Refused), "!"),
        };
        Self { height, glyph, style }
    }
}

/// The vertical axis: the lanes that are in use, and below them the numbers.
struct Rows<'a> {
    lanes: Vec<Lane>,
    /// The numbers, in rising order.
    numbers: Vec<&'a Number>,
    count: usize,
}

impl<'a> Rows<'a> {
    fn new(plan: &Plan, marks: &'a [Option<Mark>], count: usize) -> Self {
        let (mut lanes, mut numbers) = (Vec::new(), Vec::new());
        if plan.quantity.is_none() {
            lanes.extend([Lane::Realizable, Lane::Unrealizable]);
        }
        for mark in marks.iter().flatten() {
            match &mark.height {
                Height::Number(number) => numbers.push(number),
                Height::Lane(lane) => lanes.push(*lane),
            }
        }
        lanes.sort();
        lanes.dedup();
        numbers.sort();
        Self { lanes, numbers, count }
    }

    fn of_lane(&self, lane: Lane) -> usize {
        let place = self.lanes.partition_point(|&other| other < lane);
        if self.numbers.is_empty() { middle(place, self.lanes.len(), self.count) } else { place }
    }

    /// The highest number is in the first row after the lanes and a gap, and the lowest in the last.
    fn of_number(&self, number: &Number) -> usize {
        let top = if self.lanes.is_empty() { 0 } else { self.lanes.len() + 1 };
        let span = self.count.saturating_sub(top + 1);
        let (low, high) = (self.numbers[0], self.numbers[self.numbers.len() - 1]);
        if low == high {
            return top + span / 2;
        }
        let below_top = ((high - number) / (high - low) * Number::from(span)).round();
        top + usize::try_from(below_top).unwrap_or(0)
    }

    fn of(&self, height: &Height) -> usize {
        match height {
            Height::Number(number) => self.of_number(number),
            Height::Lane(lane) => self.of_lane(*lane),
        }
    }

    /// Each row that has points, with its label. `~` marks one that is not exact for all of them.
    fn labels(&self) -> Vec<(usize, String)> {
        let mut labels = Vec::new();
        for &lane in &self.lanes {
            labels.push((self.of_lane(lane), lane.label().to_owned()));
        }
        let placed = Vec::from_iter(self.numbers.iter().map(|&it| (self.of_number(it), it)));
        for together in placed.chunk_by(|(one, _), (other, _)| one == other) {
            let ((row, lowest), (_, highest)) = (together[0], together[together.len() - 1]);
            let label = match as_decimal(highest) {
                Some(exact) if lowest == highest => exact,
                Some(_) | None => format!("~{}", decimal(highest)),
            };
            labels.push((row, label));
        }
        labels
    }
}

/// A short decimal, if one is exact. Decimals are easier to compare along an axis than fractions.
fn as_decimal(number: &Number) -> Option<String> {
    let text = decimal(number);
    if scalar::number(&text).as_ref() == Ok(number) { Some(text) } else { None }
}

/// The middle of the part number `index`, if `length` is cut into `parts`.
fn middle(index: usize, parts: usize, length: usize) -> usize {
    (2 * index + 1) * length / (2 * parts)
}

/// The part of the screen that has the points.
struct Canvas<'a, 'b> {
    surface: &'a mut Surface<'b>,
    area: Rect,
    values: usize,
}

impl Canvas<'_, '_> {
    fn width(&self) -> usize {
        self.area.width.into()
    }

    fn column(&self, index: usize) -> usize {
        middle(index, self.values, self.width())
    }

    /// The rows of the horizontal axis follow those of `area`.
    fn put(&mut self, column: usize, row: usize, text: &str, style: Style) {
        let (x, y) = (self.area.x + column as u16, self.area.y + row as u16);
        let room = self.width().saturating_sub(column);
        self.surface.buffer.set_stringn(x, y, text, room, Style::reset().patch(style));
    }

    fn upright(&mut self, column: usize, glyph: &str, style: Style) {
        for row in 0..self.area.height.into() {
            self.put(column, row, glyph, style);
        }
    }

    /// Ticks, and as many labels as have room. The chosen value and the two ends go first.
    fn draw_axis(&mut self, values: &[Number], chosen: usize) {
        let (axis, width) = (usize::from(self.area.height), self.width());
        self.put(0, axis, &"─".repeat(width), theme::FAINT);
        let mut taken: Vec<std::ops::Range<usize>> = Vec::new();
        for index in [chosen, 0, values.len() - 1].into_iter().chain(0..values.len()) {
            let label = fit(&brief(&values[index]), width);
            let length = label.chars().count();
            let start = self.column(index).saturating_sub(length / 2).min(width - length);
            if taken.iter().all(|other| other.end < start || start + length < other.start) {
                let (tick, style) =
                    if index == chosen { ("▲", theme::CHOSEN) } else { ("┬", theme::PLAIN) };
                self.put(self.column(index), axis, tick, theme::FAINT);
                self.put(start, axis + 1, &label, style);
                taken.push(start..start + length);
            }
        }
    }

    /// A click chooses the value in whose part of the width it falls.
    fn take_clicks(&mut self) {
        let whole = Rect { height: self.area.height + AXIS_ROWS, ..self.area };
        for column in 0..self.area.width {
            let index = middle(column.into(), self.width(), self.values);
            let place = Rect { x: whole.x + column, width: 1, ..whole };
            self.surface.on_click(place, Navigation::Pick(index));
        }
        self.surface.on_wheel(whole, Navigation::Step(-1), Navigation::Step(1));
    }
}

/// `points` has an entry for each value of the plan. `area` has a row for each lane, and more.
pub fn draw(
    surface: &mut Surface,
    area: Rect,
    plan: &Plan,
    points: &[Option<Point>],
    chosen: usize,
) {
    let marks = Vec::from_iter(points.iter().map(|point| point.as_ref().map(Mark::of)));
    let height = area.height - AXIS_ROWS;
    let rows = Rows::new(plan, &marks, height.into());
    draw_labels(surface, area, &rows, &plan.range.parameter);
    let margin = LABEL_WIDTH + 2;
    let area = Rect { x: area.x + margin, width: area.width - margin, height, ..area };
    let mut canvas = Canvas { surface, area, values: points.len() };
    canvas.upright(canvas.column(chosen), "│", theme::FAINT);
    for flip in flips(points) {
        let between = (canvas.column(flip.before) + canvas.column(flip.after)).div_ceil(2);
        canvas.upright(between, "╎", theme::STRONG);
    }
    canvas.draw_axis(&plan.range.values, chosen);
    // The chosen point is drawn again, since others may share its cell.
    for index in (0..points.len()).chain([chosen]) {
        let column = canvas.column(index);
        match &marks[index] {
            Some(Mark { height, glyph, style }) => {
                let style = if index == chosen { style.patch(theme::CHOSEN) } else { *style };
                canvas.put(column, rows.of(height), glyph, style);
            }
            None if index == chosen => {}
            None => canvas.put(column, height.into(), "·", theme::PLAIN),
        }
    }
    canvas.take_clicks();
}

/// The vertical axis, and below it the name of the horizontal one.
fn draw_labels(surface: &mut Surface, area: Rect, rows: &Rows, parameter: &str) {
    let margin = Rect { width: LABEL_WIDTH, ..area };
    let axis = Rect { x: area.x + LABEL_WIDTH + 1, width: 1, ..area };
    let label =
        |text: &str, style| Line::styled(fit(text, LABEL_WIDTH.into()), style).right_aligned();
    for index in 0..rows.count {
        surface.line(row(axis, index), Line::styled("│", theme::FAINT));
    }
    surface.line(row(axis, rows.count), Line::styled("└", theme::FAINT));
    for (index, text) in rows.labels() {
        surface.line(row(margin, index), label(&text, theme::PLAIN));
        surface.line(row(axis, index), Line::styled("┤", theme::FAINT));
    }
    surface.line(row(margin, rows.count + 1), label(parameter, theme::STRONG));
}
