//! Chooses how much of a graph to show, keeps its layout between frames, and scrolls.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::Drawable;
use super::layout::{Layout, Point, width};
use super::paint::{Canvas, Styling};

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

/// A graph of up to this many windows each way scrolls, and so never jumps.
const MOST_WINDOWS: i32 = 3;
/// So does a graph with this few nodes, however many edges it has.
const FEW_NODES: usize = 48;
const UNLIMITED: Point = (i32::MAX / 4, i32::MAX / 4);

#[derive(Default)]
pub struct Viewport {
    /// `None` inside if the graph is too large to lay out.
    whole: Option<((u64, u32, Point), Option<Layout>)>,
    origin: Point,
    /// Set by panning, and cleared when the focus moves.
    is_panned: bool,
    followed: Option<(u64, u32, Option<u32>)>,
}

impl Viewport {
    pub fn pan(&mut self, columns: i32, rows: i32) {
        self.origin = (self.origin.0 + columns, self.origin.1 + rows);
        self.is_panned = true;
    }

    pub fn draw(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        subject: &Subject,
        styling: &Styling,
    ) -> Coverage {
        let room = (i32::from(area.width), i32::from(area.height));
        let key = (subject.version, subject.root, room);
        if self.whole.as_ref().is_none_or(|(known, _)| *known != key) {
            let tree = Layout::tree(subject.graph, subject.root, None, UNLIMITED);
            self.whole = Some((key, tree.is_whole().then(|| tree.wrapped(room.0).placed(room))));
        }
        let followed = Some((subject.version, subject.focus, subject.chosen));
        self.is_panned &= std::mem::replace(&mut self.followed, followed) == followed;
        let whole = self.whole.as_ref().and_then(|(_, layout)| layout.as_ref()).filter(|layout| {
            let is_near_fit =
                layout.size.0 <= MOST_WINDOWS * room.0 && layout.size.1 <= MOST_WINDOWS * room.1;
            (is_near_fit || layout.nodes.len() <= FEW_NODES || self.is_panned)
                && layout.nodes.iter().any(|node| node.id == subject.focus)
        });
        let nearby;
        let layout = match whole {
            Some(whole) => whole,
            None => {
                let reach = if self.is_panned {
                    (MOST_WINDOWS * room.0, MOST_WINDOWS * room.1)
                } else {
                    room
                };
                nearby =
                    Layout::tree(subject.graph, subject.focus, subject.lead, reach).placed(room);
                &nearby
            }
        };
        if !self.is_panned {
            self.origin = following(
                layout,
                subject,
                if whole.is_some() { self.origin } else { (0, 0) },
                room,
            );
        }
        // A graph that fits is centred, and a larger one is not scrolled out of sight.
        let clamp = |origin: i32, size: i32, room: i32| {
            if size <= room { (size - room) / 2 } else { origin.clamp(0, size - room) }
        };
        self.origin = (
            clamp(self.origin.0, layout.size.0, room.0),
            clamp(self.origin.1, layout.size.1, room.1),
        );
        Canvas { buffer, area, origin: self.origin }.paint(layout, styling);
        match whole {
            None => Coverage::Neighbourhood,
            Some(layout) if layout.size.0 > room.0 || layout.size.1 > room.1 => Coverage::Scrolled,
            Some(_) => Coverage::Whole,
        }
    }
}

/// The origin nearest to `origin` that shows the focus, and its edges if it can.
fn following(layout: &Layout, subject: &Subject, mut origin: Point, room: Point) -> Point {
    let Some(focus) = layout.nodes.iter().rposition(|node| node.id == subject.focus) else {
        return origin;
    };
    let node = &layout.nodes[focus];
    let edges = layout.edges.iter().filter(|edge| edge.from == focus);
    let end = |edge: &super::layout::Edge| {
        (
            edge.label_at.0 + width(&edge.label) + 4 + width(&layout.nodes[edge.to].text),
            edge.label_at.1,
        )
    };
    let chosen =
        edges.clone().filter(|edge| Some(edge.id) == subject.chosen).map(|edge| edge.label_at);
    // Later points win where not all fit.
    for (x, y) in edges
        .map(end)
        .chain([(node.at.0 + width(&node.text), node.at.1), (node.at.0 - 2, node.at.1)])
        .chain(chosen)
    {
        origin = (origin.0.max(x + 1 - room.0).min(x), origin.1.max(y + 1 - room.1).min(y));
    }
    origin
}
