//! Picks the vertices to draw, breadth first, and gives each its column.
//!
//! The search asks for one vertex at a time and stops at the window's edge, so a drawing costs the
//! same however large the graph is.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::drawable::{Drawable, NAMELESS, OutEdge, Vertex};
use super::layout::{Arrival, Edge, Layout, Node, Point, width};
use crate::tui::limits::MOST_DRAWN_EDGES;

/// The cells between a node and its target that do not hold the label.
const STUB: i32 = 6;
const LEFT_MARGIN: i32 = 2;

/// The tree from `root`, as far as it fits in `room`. The root's own edges always stay. `lead` is a
/// source and an edge by which the root was reached, and is drawn before it.
pub fn grow(graph: &dyn Drawable, root: u32, lead: Option<(u32, u32)>, room: Point) -> Layout {
    let mut tree = Tree {
        graph,
        room,
        layout: Layout::default(),
        index_of: FxHashMap::default(),
        waiting: VecDeque::new(),
        rows: 1,
    };
    let root_index = if let Some((source, vertex)) = way_in(graph, lead) {
        // No edge leads back to this copy of the source, since it lacks the other edges.
        tree.add_node(source, vertex, LEFT_MARGIN);
        1
    } else {
        tree.index_of.insert(root, 0);
        tree.add_node(root, graph.vertex(root), LEFT_MARGIN);
        0
    };
    while let Some((from, edges)) = tree.waiting.pop_front() {
        tree.branch(from, edges, from <= root_index);
    }
    tree.layout
}

/// The source of `lead`, with only that edge.
fn way_in(graph: &dyn Drawable, lead: Option<(u32, u32)>) -> Option<(u32, Vertex)> {
    let (source, id) = lead?;
    let vertex = graph.vertex(source);
    let edge = vertex.edges.into_iter().find(|edge| edge.id == id)?;
    Some((source, Vertex { edges: vec![edge], has_more: false, ..vertex }))
}

struct Tree<'a> {
    graph: &'a dyn Drawable,
    room: Point,
    layout: Layout,
    /// The node of each vertex.
    index_of: FxHashMap<u32, usize>,
    /// The nodes whose edges are still to be added.
    waiting: VecDeque<(usize, Vec<OutEdge>)>,
    rows: i32,
}

impl Tree<'_> {
    fn add_node(&mut self, id: u32, vertex: Vertex, column: i32) {
        let nodes = &mut self.layout.nodes;
        self.waiting.push_back((nodes.len(), vertex.edges));
        nodes.push(Node {
            id,
            text: vertex.text,
            owner: vertex.owner,
            at: (column, 0),
            is_cut: vertex.has_more,
            is_root: nodes.is_empty(),
        });
    }

    /// Adds all edges of the node `from`, or none if they do not fit and need not show.
    fn branch(&mut self, from: usize, edges: Vec<OutEdge>, must_show: bool) {
        let Some(widest_label) = edges.iter().map(|edge| width(&edge.label)).max() else { return };
        let source = &self.layout.nodes[from];
        let column = source.at.0 + width(&source.text) + STUB + widest_label;
        let rows = self.rows + edges.len() as i32 - 1;
        let edges_fit = rows <= self.room.1
            && self.layout.edges.len() + edges.len() <= MOST_DRAWN_EDGES
            && column < self.room.0;
        if !must_show && !edges_fit {
            self.layout.nodes[from].is_cut = true;
            return;
        }
        let targets: Vec<_> = edges.iter().map(|edge| self.graph.vertex(edge.to)).collect();
        if !must_show && targets.iter().any(|target| column + width(&target.text) + 2 > self.room.0)
        {
            self.layout.nodes[from].is_cut = true;
            return;
        }
        self.rows = rows;
        for (edge, target) in edges.into_iter().zip(targets) {
            self.add_edge(from, edge, target, column);
        }
    }

    /// `target` is put in `column`, unless it has a place already.
    fn add_edge(&mut self, from: usize, edge: OutEdge, target: Vertex, column: i32) {
        let next_index = self.layout.nodes.len();
        let to = *self.index_of.entry(edge.to).or_insert(next_index);
        let mut arrival = Arrival::Named;
        if to == next_index {
            self.add_node(edge.to, target, column);
            arrival = Arrival::Adjacent;
        }
        let (OutEdge { id, label, .. }, end_column) = (edge, column - 1);
        let (label_at, line) = ((0, 0), Vec::new());
        self.layout.edges.push(Edge { id, from, to, label, label_at, end_column, line, arrival });
    }
}

/// Breaks a tree that is wider than `room` into several, each starting at the left margin.
pub fn wrap(layout: &mut Layout, room: i32) {
    let strides = strides(layout);
    let extents = extents(layout, &strides);
    for edge in &mut layout.edges {
        let column = layout.nodes[edge.from].at.0 + strides[edge.from];
        edge.end_column = column - 1;
        if edge.arrival != Arrival::Adjacent {
            continue;
        }
        let target = &mut layout.nodes[edge.to];
        let overflows = extents[edge.to] > 0 && column + extents[edge.to] > room;
        // A round is never broken in the middle.
        if overflows && !target.text.contains(NAMELESS) {
            (target.is_root, target.at.0, edge.arrival) = (true, LEFT_MARGIN, Arrival::Named);
        } else {
            target.at.0 = column;
        }
    }
}

/// The columns from each node to its targets.
fn strides(layout: &Layout) -> Vec<i32> {
    let mut strides = vec![0; layout.nodes.len()];
    for edge in &layout.edges {
        let stride = width(&layout.nodes[edge.from].text) + STUB + width(&edge.label);
        strides[edge.from] = stride.max(strides[edge.from]);
    }
    strides
}

/// How wide each node is with its edges and the rest of their round. 0 if it has no edges.
fn extents(layout: &Layout, strides: &[i32]) -> Vec<i32> {
    let mut extents = vec![0; layout.nodes.len()];
    for edge in layout.edges.iter().rev() {
        let target = &layout.nodes[edge.to];
        let rest = if target.text.contains(NAMELESS) { extents[edge.to] } else { 0 };
        let extent = strides[edge.from] + rest.max(width(&target.text) + 1);
        extents[edge.from] = extent.max(extents[edge.from]);
    }
    extents
}
