//! Replaces a tag by a wire where that is easier to follow: the wire is short, crosses nothing, runs
//! on along its row and turns once, into the target. Several may share that last stretch.

use rustc_hash::FxHashMap;

use super::layout::{Layout, Point, width};

/// The longest wire outside the tree. The eye finds a name sooner than the end of a longer one.
const LONGEST_WIRE: i32 = 64;

/// A wire that ends in the tag for `target`, by their indices in a layout.
pub struct LooseEnd {
    pub wire: usize,
    pub tag: usize,
    pub target: u32,
}

/// What is in a cell that is not free.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cell {
    /// The text with this index, or its margin.
    Text(usize),
    Wire,
    /// The last stretch of a wire to this vertex.
    Approach(u32),
}

type Grid = FxHashMap<Point, Cell>;

/// Leads those of `loose_ends` to their targets that have a good way.
pub fn join(layout: &mut Layout, loose_ends: &[LooseEnd], room: Point) {
    // In a layout that scrolls, a wire could lead out of sight.
    if !layout.fits(room) {
        return;
    }
    let mut grid = occupied(layout);
    for end in loose_ends {
        let Some(target) = layout.place_of(end.target) else { continue };
        let start = layout.texts[end.tag].at;
        let ports = target.at.0 + 1..target.at.0 + width(&target.text) - 1;
        let ways = ports.filter_map(|x| way(start, (x, target.at.1)));
        let free = ways.filter(|way| is_free(&grid, way, end));
        let Some(way) = free.min_by_key(Vec::len) else { continue };
        let tip = way[way.len() - 1];
        let arrowhead = if tip.1 < target.at.1 { "▼" } else { "▲" };
        for &cell in &way {
            let is_approach = cell.0 == tip.0;
            grid.insert(cell, if is_approach { Cell::Approach(end.target) } else { Cell::Wire });
        }
        layout.texts[end.tag].text.clear();
        layout.wires[end.wire].cells.extend(way);
        layout.wires[end.wire].arrowhead = Some(arrowhead);
    }
    layout.measure();
}

fn occupied(layout: &Layout) -> Grid {
    let mut grid = Grid::default();
    for (index, text) in layout.texts.iter().enumerate() {
        let columns = text.at.0 - 1..=text.at.0 + width(&text.text);
        grid.extend(columns.map(|x| ((x, text.at.1), Cell::Text(index))));
    }
    grid.extend(layout.wires.iter().flat_map(|wire| &wire.cells).map(|&at| (at, Cell::Wire)));
    grid
}

/// The cells from `start` to the one above or below `port`, which is a cell of the target.
fn way(start: Point, port: Point) -> Option<Vec<Point>> {
    let (columns, rows) = (port.0 - start.0, port.1 - start.1);
    // The arrowhead needs a cell of its own after the bend.
    if columns <= 0 || rows.abs() < 2 || columns + rows.abs() > LONGEST_WIRE {
        return None;
    }
    let along = (start.0..=port.0).map(|x| (x, start.1));
    Some(along.chain((1..rows.abs()).map(|row| (port.0, start.1 + row * rows.signum()))).collect())
}

fn is_free(grid: &Grid, way: &[Point], end: &LooseEnd) -> bool {
    let tip = way[way.len() - 1];
    way.iter().all(|cell| match grid.get(cell) {
        None => true,
        Some(&Cell::Text(index)) => index == end.tag,
        Some(&Cell::Approach(target)) => target == end.target && cell.0 == tip.0,
        Some(Cell::Wire) => false,
    })
}
