//! Puts a layout on the screen. What changes between moves is only the look, never a place.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_width::UnicodeWidthChar;

use super::layout::{Layout, Point, Role, Text, width};
use super::patch::Step;
use crate::model::Player;
use crate::tui::theme::{self, fit};

/// A sign before a vertex. Where vertices share a place, the first sign shows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Current,
    /// A rival's state, or a vertex that the play may be on.
    Possible,
    Found,
}

/// From least to most prominent. Where edges share a line, the most prominent one shows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stroke {
    Dimmed,
    Dashed,
    Plain,
    Heavy,
}

/// How an edge is drawn.
#[derive(Clone, Copy)]
pub struct EdgeLook {
    pub stroke: Stroke,
    pub is_unsafe: bool,
    pub is_chosen: bool,
}

impl EdgeLook {
    pub const PLAIN: Self = Self { stroke: Stroke::Plain, is_unsafe: false, is_chosen: false };
}

/// What is marked in a drawing.
pub struct Styling<'a> {
    pub node: &'a dyn Fn(u32) -> Option<Mark>,
    /// The look of an edge, given the id of its source and its own.
    pub edge: &'a dyn Fn(u32, u32) -> EdgeLook,
}

impl Styling<'_> {
    fn looks(&self, steps: &[Step]) -> impl Iterator<Item = EdgeLook> {
        steps.iter().map(|&(from, id)| (self.edge)(from, id))
    }

    fn stroke(&self, steps: &[Step]) -> Stroke {
        self.looks(steps).map(|look| look.stroke).max().unwrap_or(Stroke::Plain)
    }

    /// `style`, reversed if one of `steps` is chosen.
    fn with_choice(&self, style: Style, steps: &[Step]) -> Style {
        let is_chosen = self.looks(steps).any(|look| look.is_chosen);
        if is_chosen { style.patch(theme::CHOSEN) } else { style }
    }

    /// The arrow before the target of the round with these edges, and the style of both.
    fn arrow(&self, steps: &[Step]) -> (&'static str, Style) {
        let played = self.looks(steps).take_while(|look| look.stroke == Stroke::Heavy).count();
        let Some(&(next, _)) = steps.get(played) else { return ("⇒", theme::STRONG) };
        if played > 0 && (self.node)(next) == Some(Mark::Current) {
            ("►", theme::STRONG)
        } else if self.looks(steps).any(|look| look.stroke == Stroke::Dimmed) {
            ("→", theme::FAINT)
        } else {
            ("→", theme::PLAIN)
        }
    }
}

impl Mark {
    fn sign(self) -> char {
        match self {
            Self::Current => '●',
            Self::Possible => '○',
            Self::Found => '?',
        }
    }

    fn emphasis(self) -> Style {
        match self {
            Self::Current => theme::CHOSEN.patch(theme::STRONG),
            Self::Possible => theme::STRONG,
            Self::Found => theme::FOUND,
        }
    }
}

fn colour(owner: Option<Player>) -> Style {
    owner.map_or(theme::PLAIN, theme::player)
}

/// Indexed by the sides that a cell's line touches: 1 east, 2 south, 4 west, 8 north.
const LIGHT: [char; 16] =
    [' ', '─', '│', '┌', '─', '─', '┐', '┬', '│', '└', '│', '├', '┘', '┴', '┤', '┼'];
const HEAVY: [char; 16] =
    [' ', '━', '┃', '┏', '━', '━', '┓', '┳', '┃', '┗', '┃', '┣', '┛', '┻', '┫', '╋'];

fn side(from: Point, towards: Point) -> usize {
    match (towards.0 - from.0, towards.1 - from.1) {
        (1, _) => 1,
        (_, 1) => 2,
        (-1, _) => 4,
        _ => 8,
    }
}

impl Stroke {
    fn style(self) -> Style {
        match self {
            Self::Dimmed => theme::FAINT,
            Self::Dashed => theme::BAD,
            Self::Plain => theme::PLAIN,
            Self::Heavy => theme::STRONG,
        }
    }

    fn glyph(self, sides: usize) -> char {
        match (self, LIGHT[sides]) {
            (Self::Heavy, _) => HEAVY[sides],
            (Self::Dashed, '─') => '╌',
            (Self::Dashed, '│') => '╎',
            (_, glyph) => glyph,
        }
    }
}

/// A window on the plane of a layout.
pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub area: Rect,
    pub layout: &'a Layout,
    /// How far the layout is scrolled. It is negative where the layout is centred.
    pub origin: Point,
}

/// Along one axis, where `at` is in the window, and the first place at which it may show.
fn scrolled(at: i32, origin: i32, pinned: i32) -> (i32, i32) {
    if origin <= 0 {
        (at - origin, 0)
    } else if at < pinned {
        (at, 0)
    } else {
        (at - origin, pinned)
    }
}

impl Canvas<'_> {
    /// Draws the part of the layout that the window is on.
    pub fn paint(&mut self, styling: &Styling) {
        self.paint_wires(styling);
        // A middle may stand in several places, such as the way in. Only the first has its mark.
        let mut marked = FxHashSet::default();
        for text in &self.layout.texts {
            if self.row_of(text.at.1).is_some() {
                let vertices = text.role.vertices().iter().filter(|&&id| marked.insert(id));
                let mark = vertices.filter_map(|&id| (styling.node)(id)).min();
                self.paint_text(text, mark, styling);
            }
        }
    }

    fn row_of(&self, y: i32) -> Option<u16> {
        let (row, top) = scrolled(y, self.origin.1, self.layout.pinned.1);
        if (top..i32::from(self.area.height)).contains(&row) { Some(row as u16) } else { None }
    }

    /// A text that the window cuts gets a `…`, so that it cannot pass for another.
    fn put(&mut self, (x, y): Point, text: &str, style: Style) {
        let Some(row) = self.row_of(y) else { return };
        let (mut column, left) = scrolled(x, self.origin.0, self.layout.pinned.0);
        if column + width(text) <= left || column >= i32::from(self.area.width) {
            return;
        }
        let mut shown = text.to_owned();
        if column < left {
            let mut rest = text.chars();
            while column <= left
                && let Some(clipped) = rest.next()
            {
                column += clipped.width().unwrap_or(0) as i32;
            }
            (shown, column) = (format!("…{}", rest.as_str()), column - 1);
        }
        let room = usize::from(self.area.width).saturating_sub(column as usize);
        if room > 0 && !text.trim().is_empty() {
            let (x, y) = (self.area.x + column as u16, self.area.y + row);
            self.buffer.set_stringn(x, y, fit(&shown, room), room, Style::reset().patch(style));
        }
    }

    fn paint_wires(&mut self, styling: &Styling) {
        let mut cells = FxHashMap::<Point, (usize, Stroke)>::default();
        let mut arrowheads = Vec::new();
        for wire in &self.layout.wires {
            let stroke = styling.stroke(&wire.steps);
            for pair in wire.cells.windows(2) {
                for (point, other) in [(pair[0], pair[1]), (pair[1], pair[0])] {
                    if self.row_of(point.1).is_some() {
                        let cell = cells.entry(point).or_insert((0, stroke));
                        *cell = (cell.0 | side(point, other), stroke.max(cell.1));
                    }
                }
            }
            arrowheads.extend(wire.cells.last().zip(wire.arrowhead));
        }
        for (&point, &(sides, stroke)) in &cells {
            self.put(point, stroke.glyph(sides).encode_utf8(&mut [0; 4]), stroke.style());
        }
        for (point, arrowhead) in arrowheads {
            if let Some((_, stroke)) = cells.get(point) {
                self.put(*point, arrowhead, stroke.style());
            }
        }
    }

    fn paint_text(
        &mut self,
        Text { at, text, role }: &Text,
        mark: Option<Mark>,
        styling: &Styling,
    ) {
        let before = (at.0 - 1, at.1);
        let style = match role {
            Role::Vertex { owner, has_arrowhead, .. } => match mark {
                Some(mark) => {
                    if *has_arrowhead {
                        self.put((at.0 - 2, at.1), "►", theme::STRONG);
                    }
                    self.put(before, &mark.sign().to_string(), theme::STRONG);
                    colour(*owner).patch(mark.emphasis())
                }
                None => colour(*owner),
            },
            Role::Tag(owner) => colour(*owner).patch(theme::FAINT),
            Role::Move(steps) => styling.with_choice(styling.stroke(steps).style(), steps),
            Role::Heading(steps) => {
                let is_last = styling.stroke(steps) == Stroke::Heavy;
                styling.with_choice(if is_last { theme::STRONG } else { theme::PLAIN }, steps)
            }
            Role::Joint(_) => match mark {
                Some(mark) => {
                    return self.put((at.0 + 1, at.1), &mark.sign().to_string(), theme::STRONG);
                }
                None => theme::FAINT,
            },
            Role::Target { steps, owner, is_unsafe } => {
                let (arrow, style) = styling.arrow(steps);
                let (sign, tint) = if *is_unsafe { ("✗", theme::BAD) } else { (arrow, style) };
                self.put(before, sign, styling.with_choice(tint, steps));
                colour(*owner).patch(style)
            }
            Role::Unsafe => theme::BAD,
            Role::Note => theme::FAINT,
        };
        self.put(*at, text, style);
    }
}
