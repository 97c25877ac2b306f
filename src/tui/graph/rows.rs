//! Gives out rows: one for each edge that ends a branch of the tree.

use super::layout::{Arrival, Edge, Layout, Point, width};
use super::route;

/// Places a tree whose columns are given, with free rows for routed edges if all fits in `room`.
pub fn place(layout: &mut Layout, room: Point) {
    let heights = heights(layout);
    let roots = layout.nodes.iter().zip(&heights).filter(|(node, _)| node.is_root);
    let branches: i32 = roots.map(|(_, &height)| height.max(1)).sum();
    let has_other_edges = layout.edges.iter().any(|edge| edge.arrival == Arrival::Named);
    // The pitch is the rows from one branch to the next.
    let widest_pitch = if has_other_edges { 3 } else { 2 };
    let fits = |pitch: &i32| pitch * branches + (pitch - 2) <= room.1;
    let pitch = (1..=widest_pitch).rev().find(fits).unwrap_or(1);

    let top = pitch - 1;
    let mut next_row = top;
    for (root, height) in layout.nodes.iter_mut().zip(&heights).filter(|(node, _)| node.is_root) {
        root.at.1 = next_row;
        next_row += pitch * height;
    }
    place_edges(layout, &heights, pitch);
    layout.size = (layout.right_edge(), top + pitch * (branches - 1) + 1);
    if pitch > 1 && has_other_edges {
        // Routes may pass a little outside the tree.
        route::route_all(layout, (room.0.min(layout.size.0 + 6), room.1.min(layout.size.1 + 2)));
        let lowest = layout.edges.iter().flat_map(|edge| &edge.line).map(|&(_, y)| y + 1).max();
        layout.size = (layout.right_edge(), layout.size.1.max(lowest.unwrap_or(0)));
    }
}

/// How many branches end below each node.
fn heights(layout: &Layout) -> Vec<i32> {
    let mut heights = vec![0; layout.nodes.len()];
    for edge in layout.edges.iter().rev() {
        heights[edge.from] += height_of(edge, &heights);
    }
    heights
}

fn height_of(edge: &Edge, heights: &[i32]) -> i32 {
    if edge.arrival == Arrival::Adjacent { heights[edge.to].max(1) } else { 1 }
}

/// Draws each edge down its source's trunk and along its own row, where its target then stands.
fn place_edges(layout: &mut Layout, heights: &[i32], pitch: i32) {
    let mut used = vec![0; layout.nodes.len()];
    for edge in &mut layout.edges {
        let source = &layout.nodes[edge.from];
        let (start, row) =
            (source.at.0 + width(&source.text), source.at.1 + used[edge.from] * pitch);
        used[edge.from] += height_of(edge, heights);
        edge.line = vec![(start, source.at.1)];
        edge.line.extend((source.at.1..row).map(|y| (start + 1, y)));
        edge.line.extend((start + 1..=edge.end_column).map(|x| (x, row)));
        edge.label_at = (start + 3, row);
        if edge.arrival == Arrival::Adjacent {
            layout.nodes[edge.to].at.1 = row;
        }
    }
}
