//! Leads the edges outside the tree to their targets, by cheapest paths on the grid.
//!
//! A line never shares a cell with another, except to cross it at a right angle. Lines join only at
//! their source and in T shapes, so a cross is never a junction.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::layout::{Arrival, Layout, Point, width};
use crate::tui::limits::MOST_ROUTED_EDGES;

/// East, south, west and north. A heading is an index, and its parity is its axis.
const DIRECTIONS: [Point; 4] = [(1, 0), (0, 1), (-1, 0), (0, -1)];
/// What a bend and a crossing cost, in cells of a straight line.
const BEND: u32 = 6;
const CROSSING: u32 = 40;
/// A line that costs more is harder to follow than a name. This allows two crossings at most.
const MOST_COST: u32 = 3 * CROSSING + 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cell {
    Free,
    /// A straight piece of line along this axis: 0 for horizontal, 1 for vertical.
    Straight(usize),
    Taken,
}

struct Grid {
    size: Point,
    cells: Vec<Cell>,
}

/// A cell that a line has got to, and its heading there.
type Tip = (Point, usize);

impl Grid {
    /// The grid with everything on it that `layout` has so far.
    fn new(layout: &Layout, size: Point) -> Self {
        let cells = vec![Cell::Free; (size.0.max(0) * size.1.max(0)) as usize];
        let mut grid = Self { size, cells };
        for edge in &layout.edges {
            grid.add_line(&edge.line);
        }
        for edge in &layout.edges {
            grid.fill((edge.label_at.0 - 1, edge.label_at.1), width(&edge.label) + 2, Cell::Taken);
            if let Some((at, text)) = layout.tag(edge) {
                grid.fill(at, width(&text) + 1, Cell::Taken);
            }
        }
        for node in &layout.nodes {
            grid.fill((node.at.0 - 2, node.at.1), width(&node.text) + 3, Cell::Taken);
        }
        grid
    }

    fn index(&self, (x, y): Point) -> Option<usize> {
        let is_inside = (0..self.size.0).contains(&x) && (0..self.size.1).contains(&y);
        if is_inside { Some((y * self.size.0 + x) as usize) } else { None }
    }

    fn fill(&mut self, (left, y): Point, length: i32, cell: Cell) {
        for x in left..left + length {
            if let Some(index) = self.index((x, y)) {
                self.cells[index] = cell;
            }
        }
    }

    fn add_line(&mut self, line: &[Point]) {
        for (at, &point) in line.iter().enumerate() {
            let Some(index) = self.index(point) else { continue };
            let around = at.checked_sub(1).map(|before| line[before]).zip(line.get(at + 1));
            let straight = match around {
                Some((before, after)) if before.1 == after.1 => Cell::Straight(0),
                Some((before, after)) if before.0 == after.0 => Cell::Straight(1),
                _ => Cell::Taken,
            };
            self.cells[index] = if [Cell::Free, straight].contains(&self.cells[index]) {
                straight
            } else {
                Cell::Taken
            };
        }
    }

    /// The cells after `start`, heading east, up to a free one for which `is_port` holds.
    fn path(&self, start: Point, is_port: impl Fn(Point) -> bool) -> Option<Vec<Point>> {
        let slot = |(point, heading): Tip| Some(DIRECTIONS.len() * self.index(point)? + heading);
        let mut came_from: Vec<Option<Tip>> = vec![None; DIRECTIONS.len() * self.cells.len()];
        let mut queue = BinaryHeap::from([Reverse((0, (start, 0), (start, 0)))]);
        while let Some(Reverse((cost, tip, previous))) = queue.pop()
            && cost <= MOST_COST
        {
            if came_from[slot(tip)?].is_some() {
                continue;
            }
            came_from[slot(tip)?] = Some(previous);
            let is_free = tip.0 == start || self.cells[self.index(tip.0)?] == Cell::Free;
            if is_free && is_port(tip.0) {
                let back = std::iter::successors(Some(tip), |&tip| came_from[slot(tip)?]);
                let mut path: Vec<_> =
                    back.map(|tip| tip.0).take_while(|&at| at != start).collect();
                path.reverse();
                return Some(path);
            }
            // Quarter turns to the right. A line goes straight through a crossing.
            let turns: &[usize] = if is_free { &[0, 1, 3] } else { &[0] };
            for (next, price) in turns.iter().filter_map(|&turn| self.advance(tip, turn)) {
                queue.push(Reverse((cost + price, next, tip)));
            }
        }
        None
    }

    /// The next cell after `turn` quarter turns, and what it costs. `None` if it is blocked.
    fn advance(&self, ((x, y), heading): Tip, turn: usize) -> Option<(Tip, u32)> {
        let heading = (heading + turn) % DIRECTIONS.len();
        let (next, axis) = ((x + DIRECTIONS[heading].0, y + DIRECTIONS[heading].1), heading % 2);
        let toll = match self.cells[self.index(next)?] {
            Cell::Free => 0,
            Cell::Straight(other) if other != axis => CROSSING,
            Cell::Straight(_) | Cell::Taken => return None,
        };
        // A cell is about twice as high as wide.
        let length = 1 + axis as u32;
        Some(((next, heading), length + toll + if turn == 0 { 0 } else { BEND }))
    }
}

/// Replaces the names in which edges end by lines, shortest first, within `size` columns and rows.
pub fn route_all(layout: &mut Layout, size: Point) {
    let mut pending: Vec<_> = (0..layout.edges.len())
        .filter(|&index| layout.edges[index].arrival == Arrival::Named)
        .collect();
    if pending.len() > MOST_ROUTED_EDGES {
        return;
    }
    let mut grid = Grid::new(layout, size);
    pending.sort_by_key(|&index| {
        let edge = &layout.edges[index];
        let target = layout.nodes[edge.to].at;
        (edge.label_at.0 - target.0).abs() + 2 * (edge.label_at.1 - target.1).abs()
    });
    for index in pending {
        let Some((tag_at, tag)) = layout.tag(&layout.edges[index]) else { continue };
        let target = &layout.nodes[layout.edges[index].to];
        let is_port = |(x, y): Point| {
            (y - target.at.1).abs() == 1
                && (target.at.0 + 1..target.at.0 + width(&target.text) - 1).contains(&x)
        };
        grid.fill(tag_at, width(&tag) + 1, Cell::Free);
        match grid.path((tag_at.0 - 1, tag_at.1), is_port).filter(|path| !path.is_empty()) {
            Some(path) => {
                let edge = &mut layout.edges[index];
                let joint = edge.line.len() - 1;
                edge.line.extend(path);
                edge.arrival = Arrival::Routed;
                grid.add_line(&edge.line[joint..]);
            }
            None => grid.fill(tag_at, width(&tag) + 1, Cell::Taken),
        }
    }
}
