//! Places vertices and labels: a breadth-first tree, with one row for each edge that ends a branch.

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use super::drawable::{Drawable, MOST_EDGES, NAMELESS, OutEdge, Vertex};
use super::route;
use crate::model::Player;

/// A column and a row.
pub type Point = (i32, i32);

pub struct Node {
    pub id: u32,
    pub text: String,
    pub owner: Option<Player>,
    /// Of its first character. The two cells before it hold an arrowhead and a mark.
    pub at: Point,
    /// Whether it has edges that are not drawn.
    pub is_cut: bool,
    /// Whether a tree starts here, at the left margin.
    pub is_root: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tip {
    /// The target stands right after the label.
    Adjacent,
    /// The line goes on to an arrowhead above or below the target.
    Routed,
    /// The target stands elsewhere, and its name is repeated here.
    Named,
}

pub struct Edge {
    pub id: u32,
    /// Indices of nodes.
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub label_at: Point,
    /// The cells from the source to the arrowhead, each next to the one before.
    pub line: Vec<Point>,
    pub tip: Tip,
}

#[derive(Default)]
pub struct Layout {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub size: Point,
}

pub fn width(text: &str) -> i32 {
    text.width() as i32
}

/// The cells between a node and its target that do not hold the label.
const STUB: i32 = 6;
const LEFT_MARGIN: i32 = 2;

impl Layout {
    /// The tree from `root`, as far as it fits in `room`. The root's own edges always stay. `lead`
    /// is a source and an edge by which the root was reached.
    pub fn tree(graph: &dyn Drawable, root: u32, lead: Option<(u32, u32)>, room: Point) -> Self {
        let mut layout = Self::default();
        let mut vertices = Vec::new();
        let lead = lead
            .map(|(from, edge)| (from, edge, graph.vertex(from)))
            .filter(|(_, edge, vertex)| vertex.links.iter().any(|link| link.id == *edge));
        let is_led = lead.is_some();
        let (first, mut vertex) = match lead {
            Some((from, edge, vertex)) => (
                from,
                Vertex {
                    links: vertex.links.into_iter().filter(|link| link.id == edge).collect(),
                    ..vertex
                },
            ),
            None => (root, graph.vertex(root)),
        };
        vertex.has_more &= !is_led;
        let mut index_of = FxHashMap::from_iter((!is_led).then_some((root, 0)));
        layout.add_node(first, &vertex, LEFT_MARGIN);
        vertices.push(vertex);
        let (mut from, mut rows) = (0, 1);
        while let Some(vertex) = vertices.get_mut(from) {
            let links = std::mem::take(&mut vertex.links);
            let node = &layout.nodes[from];
            let column = node.at.0
                + width(&node.text)
                + STUB
                + links.iter().map(|link| width(&link.label)).max().unwrap_or(0);
            let more_rows = links.len().saturating_sub(1) as i32;
            let has_room = rows + more_rows <= room.1
                && layout.edges.len() + links.len() <= MOST_EDGES
                && column < room.0;
            let targets: Vec<_> = links
                .iter()
                .filter(|_| has_room || from <= usize::from(is_led))
                .map(|link| graph.vertex(link.to))
                .collect();
            if from <= usize::from(is_led)
                || (has_room
                    && targets.iter().all(|target| column + width(&target.text) + 2 <= room.0))
            {
                rows += more_rows;
                for (OutEdge { id, to, label }, target) in links.into_iter().zip(targets) {
                    let index = *index_of.entry(to).or_insert(layout.nodes.len());
                    let is_new = index == layout.nodes.len();
                    if is_new {
                        layout.add_node(to, &target, column);
                        vertices.push(target);
                    }
                    let tip = if is_new { Tip::Adjacent } else { Tip::Named };
                    // The column of the arrowhead waits in `line` until rows are given out.
                    layout.edges.push(Edge {
                        id,
                        from,
                        to: index,
                        label,
                        label_at: (0, 0),
                        line: vec![(column - 1, 0)],
                        tip,
                    });
                }
            } else {
                layout.nodes[from].is_cut |= !links.is_empty();
            }
            from += 1;
        }
        layout
    }

    fn add_node(&mut self, id: u32, vertex: &Vertex, column: i32) {
        self.nodes.push(Node {
            id,
            text: vertex.text.clone(),
            owner: vertex.owner,
            at: (column, 0),
            is_cut: vertex.has_more,
            is_root: self.nodes.is_empty(),
        });
    }

    pub fn is_whole(&self) -> bool {
        self.nodes.iter().all(|node| !node.is_cut)
    }

    /// Breaks a tree that is wider than `room` into several, each starting at the left margin.
    #[must_use]
    pub fn wrapped(mut self, room: i32) -> Self {
        let mut label_widths = vec![0; self.nodes.len()];
        for edge in &self.edges {
            label_widths[edge.from] = width(&edge.label).max(label_widths[edge.from]);
        }
        let stride =
            |nodes: &[Node], from: usize| width(&nodes[from].text) + STUB + label_widths[from];
        // How wide a node is with its edges. A round is never broken in the middle.
        let mut extents = vec![0; self.nodes.len()];
        for edge in self.edges.iter().rev() {
            let target = &self.nodes[edge.to];
            let rest = if target.text.contains(NAMELESS) { extents[edge.to] } else { 0 };
            extents[edge.from] = (stride(&self.nodes, edge.from)
                + rest.max(width(&target.text) + 1))
            .max(extents[edge.from]);
        }
        for edge in &mut self.edges {
            let column = self.nodes[edge.from].at.0 + stride(&self.nodes, edge.from);
            edge.line[0].0 = column - 1;
            let target = &mut self.nodes[edge.to];
            if edge.tip == Tip::Adjacent {
                target.is_root = extents[edge.to] > 0
                    && column + extents[edge.to] > room
                    && !target.text.contains(NAMELESS);
                (target.at.0, edge.tip) = if target.is_root {
                    (LEFT_MARGIN, Tip::Named)
                } else {
                    (column, Tip::Adjacent)
                };
            }
        }
        self
    }

    /// Gives out rows, and leaves free ones for routed edges if all then fits in `room`.
    #[must_use]
    pub fn placed(mut self, room: Point) -> Self {
        let mut heights = vec![0; self.nodes.len()];
        let height_of = |edge: &Edge, heights: &[i32]| {
            if edge.tip == Tip::Adjacent { heights[edge.to].max(1) } else { 1 }
        };
        for edge in self.edges.iter().rev() {
            heights[edge.from] += height_of(edge, &heights);
        }
        let rows: i32 = self
            .nodes
            .iter()
            .zip(&heights)
            .filter(|(node, _)| node.is_root)
            .map(|(_, &height)| height.max(1))
            .sum();
        let has_other_edges = self.edges.iter().any(|edge| edge.tip == Tip::Named);
        let pitch = (1..=if has_other_edges { 3 } else { 2 })
            .rev()
            .find(|pitch| pitch * rows + (pitch - 2) <= room.1)
            .unwrap_or(1);
        let top = pitch - 1;
        let mut next_row = top;
        for (root, height) in self.nodes.iter_mut().zip(&heights).filter(|(node, _)| node.is_root) {
            root.at.1 = next_row;
            next_row += pitch * height;
        }
        let mut used = vec![0; self.nodes.len()];
        for edge in &mut self.edges {
            let source = &self.nodes[edge.from];
            let (start, row) =
                (source.at.0 + width(&source.text), source.at.1 + used[edge.from] * pitch);
            used[edge.from] += height_of(edge, &heights);
            let trunk = (source.at.1..row).map(|y| (start + 1, y));
            edge.line = [(start, source.at.1)]
                .into_iter()
                .chain(trunk)
                .chain((start + 1..=edge.line[0].0).map(|x| (x, row)))
                .collect();
            edge.label_at = (start + 3, row);
            if edge.tip == Tip::Adjacent {
                self.nodes[edge.to].at.1 = row;
            }
        }
        self.size = (self.right_edge(), top + pitch * (rows - 1) + 1);
        if pitch > 1 && has_other_edges {
            let field = (room.0.min(self.size.0 + 6), room.1.min(self.size.1 + 2));
            route::route_all(&mut self, field);
            let lowest = self.edges.iter().flat_map(|edge| &edge.line).map(|&(_, y)| y + 1).max();
            self.size = (self.right_edge(), self.size.1.max(lowest.unwrap_or(0)));
        }
        self
    }

    /// The first cell of a named tip, and its text.
    pub fn tag(&self, edge: &Edge) -> Option<(Point, String)> {
        let &(x, y) = edge.line.last().filter(|_| edge.tip == Tip::Named)?;
        Some(((x + 1, y), format!("↪{}", self.nodes[edge.to].text)))
    }

    fn right_edge(&self) -> i32 {
        let nodes =
            self.nodes.iter().map(|node| node.at.0 + width(&node.text) + i32::from(node.is_cut));
        let tags = self
            .edges
            .iter()
            .filter_map(|edge| self.tag(edge))
            .map(|((x, _), text)| x + width(&text));
        nodes
            .chain(tags)
            .chain(self.edges.iter().flat_map(|edge| &edge.line).map(|&(x, _)| x + 1))
            .max()
            .unwrap_or(0)
    }
}
