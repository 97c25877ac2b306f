//! Puts a layout on the screen. What changes between moves is only the look, never a place.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthChar;

use super::layout::{Arrival, Edge, Layout, Node, Point, width};
use crate::tui::theme;

/// A sign before a vertex.
#[derive(Clone, Copy, PartialEq, Eq)]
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
    /// By the ids of the source and of the edge.
    pub edge: &'a dyn Fn(u32, u32) -> EdgeLook,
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
    /// The point of the layout at the window's top left.
    pub origin: Point,
}

impl Canvas<'_> {
    fn put(&mut self, (mut x, y): Point, text: &str, style: Style) {
        let row = y - self.origin.1;
        let mut rest = text;
        while x < self.origin.0
            && let Some(clipped) = rest.chars().next()
        {
            x += clipped.width().unwrap_or(0) as i32;
            rest = &rest[clipped.len_utf8()..];
        }
        let column = x - self.origin.0;
        if (0..i32::from(self.area.height)).contains(&row)
            && (0..i32::from(self.area.width)).contains(&column)
        {
            let room = usize::from(self.area.width) - column as usize;
            self.buffer.set_stringn(
                self.area.x + column as u16,
                self.area.y + row as u16,
                rest,
                room,
                Style::reset().patch(style),
            );
        }
    }

    /// Draws the part of `layout` that the window is on.
    pub fn paint(&mut self, layout: &Layout, styling: &Styling) {
        let looks: Vec<_> = layout
            .edges
            .iter()
            .map(|edge| (styling.edge)(layout.nodes[edge.from].id, edge.id))
            .collect();
        self.paint_lines(layout, &looks);
        for (edge, look) in layout.edges.iter().zip(looks) {
            self.paint_ends(layout, edge, look);
        }
        for (index, node) in layout.nodes.iter().enumerate() {
            // The first node may only be the way in to a neighbourhood, and then stands twice.
            let is_way_in = index == 0 && layout.nodes[1..].iter().any(|other| other.id == node.id);
            self.paint_node(node, if is_way_in { None } else { (styling.node)(node.id) });
            if node.is_cut && layout.edges.iter().all(|edge| edge.from != index) {
                self.put((node.at.0 + width(&node.text), node.at.1), "…", theme::FAINT);
            }
        }
    }

    fn paint_lines(&mut self, layout: &Layout, looks: &[EdgeLook]) {
        let rows = self.origin.1..self.origin.1 + i32::from(self.area.height);
        let mut lines = FxHashMap::<Point, (usize, Stroke)>::default();
        for (edge, look) in layout.edges.iter().zip(looks) {
            for pair in edge
                .line
                .windows(2)
                .filter(|pair| rows.contains(&pair[0].1) || rows.contains(&pair[1].1))
            {
                for (point, other) in [(pair[0], pair[1]), (pair[1], pair[0])] {
                    let (sides, stroke) = lines.entry(point).or_insert((0, look.stroke));
                    (*sides, *stroke) = (*sides | side(point, other), look.stroke.max(*stroke));
                }
            }
        }
        for (point, (sides, stroke)) in lines {
            self.put(point, stroke.glyph(sides).encode_utf8(&mut [0; 4]), stroke.style());
        }
    }

    fn paint_node(&mut self, node: &Node, mark: Option<Mark>) {
        let mut style = node.owner.map_or(theme::PLAIN, theme::player);
        if let Some(mark) = mark {
            let (sign, emphasis) = match mark {
                Mark::Current => ('●', theme::CHOSEN.patch(theme::STRONG)),
                Mark::Possible => ('○', theme::STRONG),
                Mark::Found => ('?', theme::FOUND),
            };
            let arrowhead = if node.is_root { ' ' } else { '►' };
            self.put((node.at.0 - 2, node.at.1), &format!("{arrowhead}{sign}"), theme::STRONG);
            style = style.patch(emphasis);
        }
        self.put(node.at, &node.text, style);
    }

    fn paint_ends(&mut self, layout: &Layout, edge: &Edge, look: EdgeLook) {
        let style = look.stroke.style();
        self.put(
            edge.label_at,
            &edge.label,
            if look.is_chosen { style.patch(theme::CHOSEN) } else { style },
        );
        if look.is_unsafe {
            self.put((edge.label_at.0 - 1, edge.label_at.1), "✗", theme::BAD);
        }
        let (Some(&tip), target) = (edge.line.last(), &layout.nodes[edge.to]) else { return };
        let arrowhead = match edge.arrival {
            Arrival::Routed if tip.1 < target.at.1 => "▼",
            Arrival::Routed => "▲",
            Arrival::Adjacent | Arrival::Named => "►",
        };
        self.put(tip, arrowhead, style);
        if let Some((at, text)) = layout.tag(edge) {
            self.put(
                at,
                &text,
                target.owner.map_or(theme::PLAIN, theme::player).patch(theme::FAINT),
            );
        }
    }
}
