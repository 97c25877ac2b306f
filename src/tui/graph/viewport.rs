//! Chooses how much of a graph to show, keeps its layout between frames, and scrolls.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::layout::{Edge, Layout, Point, width};
use super::paint::{Canvas, Styling};
use super::{Drawable, rows, tree};
use crate::tui::limits::{MOST_SCROLLED_VERTICES, MOST_SCROLLED_WINDOWS};

/// A graph, and where to look in it.
pub struct Subject<'a> {
    pub graph: &'a dyn Drawable,
    /// Tells graphs apart, so that a layout is kept exactly as long as its graph.
    pub version: u64,
    pub root: u32,
    /// The vertex to keep in sight.
    pub focus: u32,
    /// The source and the edge by which the focus was reached.
    pub lead: Option<(u32, u32)>,
    /// An edge of the focus to keep in sight too.
    pub chosen: Option<u32>,
}

impl<'a> Subject<'a> {
    /// The graph from `root`, with the focus there.
    pub fn new(graph: &'a dyn Drawable, root: u32) -> Self {
        Self { graph, version: 0, root, focus: root, lead: None, chosen: None }
    }
}

/// How much of a graph is on the screen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coverage {
    Whole,
    /// The window is a part of the whole layout.
    Scrolled,
    Neighbourhood,
}

/// Room for any graph. Sums of a few such numbers do not overflow.
const UNLIMITED: Point = (i32::MAX / 4, i32::MAX / 4);

/// A window on a graph.
#[derive(Default)]
pub struct Viewport {
    /// The layout of the whole graph, unless that is too large.
    whole: Option<Layout>,
    /// The version, root and room that `whole` was made for.
    made_for: Option<(u64, u32, Point)>,
    /// The point of the layout at the window's top left.
    origin: Point,
    /// Set by panning, and cleared when the focus moves.
    is_panned: bool,
    /// The version, focus and chosen edge of the last frame.
    followed: Option<(u64, u32, Option<u32>)>,
}

impl Viewport {
    /// Moves the window. It stays there until the focus moves.
    pub fn pan(&mut self, columns: i32, rows: i32) {
        self.origin = (self.origin.0 + columns, self.origin.1 + rows);
        self.is_panned = true;
    }

    /// Draws as much of `subject` as fits in `area`.
    pub fn draw(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        subject: &Subject,
        styling: &Styling,
    ) -> Coverage {
        let room = (i32::from(area.width), i32::from(area.height));
        self.take_up(subject, room);
        let nearby;
        let (layout, coverage) = match &self.whole {
            Some(whole) if self.can_scroll(whole, subject.focus, room) => {
                let fits = whole.size.0 <= room.0 && whole.size.1 <= room.1;
                (whole, if fits { Coverage::Whole } else { Coverage::Scrolled })
            }
            Some(_) | None => {
                nearby = self.neighbourhood(subject, room);
                (&nearby, Coverage::Neighbourhood)
            }
        };
        let mut origin = self.origin;
        if !self.is_panned {
            let start = if coverage == Coverage::Neighbourhood { (0, 0) } else { origin };
            origin = following(layout, subject, start, room);
        }
        self.origin =
            (in_sight(origin.0, layout.size.0, room.0), in_sight(origin.1, layout.size.1, room.1));
        Canvas { buffer, area, origin: self.origin }.paint(layout, styling);
        coverage
    }

    /// Drops the layout and the panning if they were for another subject.
    fn take_up(&mut self, subject: &Subject, room: Point) {
        let made_for = Some((subject.version, subject.root, room));
        if self.made_for != made_for {
            (self.whole, self.made_for) = (whole_layout(subject, room), made_for);
        }
        let followed = Some((subject.version, subject.focus, subject.chosen));
        if self.followed != followed {
            (self.is_panned, self.followed) = (false, followed);
        }
    }

    fn can_scroll(&self, whole: &Layout, focus: u32, room: Point) -> bool {
        let is_near_fit = whole.size.0 <= MOST_SCROLLED_WINDOWS * room.0
            && whole.size.1 <= MOST_SCROLLED_WINDOWS * room.1;
        (is_near_fit || whole.nodes.len() <= MOST_SCROLLED_VERTICES || self.is_panned)
            && whole.nodes.iter().any(|node| node.id == focus)
    }

    fn neighbourhood(&self, subject: &Subject, room: Point) -> Layout {
        let windows = if self.is_panned { MOST_SCROLLED_WINDOWS } else { 1 };
        let reach = (windows * room.0, windows * room.1);
        let mut layout = tree::grow(subject.graph, subject.focus, subject.lead, reach);
        rows::place(&mut layout, room);
        layout
    }
}

fn whole_layout(subject: &Subject, room: Point) -> Option<Layout> {
    let mut layout = tree::grow(subject.graph, subject.root, None, UNLIMITED);
    if !layout.is_whole() {
        return None;
    }
    tree::wrap(&mut layout, room.0);
    rows::place(&mut layout, room);
    Some(layout)
}

/// Along one axis: a graph that fits is centred, and a larger one is not scrolled out of sight.
fn in_sight(origin: i32, size: i32, room: i32) -> i32 {
    if size <= room { (size - room) / 2 } else { origin.clamp(0, size - room) }
}

/// The origin nearest to `origin` that shows the focus, and its edges if it can.
fn following(layout: &Layout, subject: &Subject, mut origin: Point, room: Point) -> Point {
    let Some(focus) = layout.nodes.iter().rposition(|node| node.id == subject.focus) else {
        return origin;
    };
    let node = &layout.nodes[focus];
    let edges = layout.edges.iter().filter(|edge| edge.from == focus);
    let end = |edge: &Edge| {
        (
            edge.label_at.0 + width(&edge.label) + 4 + width(&layout.nodes[edge.to].text),
            edge.label_at.1,
        )
    };
    let mut points: Vec<_> = edges.clone().map(end).collect();
    points.extend([(node.at.0 + width(&node.text), node.at.1), (node.at.0 - 2, node.at.1)]);
    points.extend(edges.filter(|edge| Some(edge.id) == subject.chosen).map(|edge| edge.label_at));
    // Later points win where not all fit.
    for (x, y) in points {
        origin = (origin.0.max(x + 1 - room.0).min(x), origin.1.max(y + 1 - room.1).min(y));
    }
    origin
}
