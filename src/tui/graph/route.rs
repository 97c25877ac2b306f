//! Leads the edges outside the tree to their targets, by cheapest paths on the grid.
//!
//! A line never shares a cell with another, except to cross it at a right angle. Lines join only at
//! their source and in T shapes, so a cross is never a junction.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::layout::{Layout, Point, Tip, width};

const DIRECTIONS: [Point; 4] = [(1, 0), (0, 1), (-1, 0), (0, -1)];
const BEND: u32 = 6;
const CROSSING: u32 = 40;
/// A line that costs more is harder to follow than a name. This allows two crossings at most.
const MOST_COST: u32 = 3 * CROSSING + 10;
/// With more such edges, lines only make a tangle.
const MOST_ROUTED: usize = 16;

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

impl Grid {
    fn index(&self, (x, y): Point) -> Option<usize> {
        ((0..self.size.0).contains(&x) && (0..self.size.1).contains(&y))
            .then(|| (y * self.size.0 + x) as usize)
    }

    fn fill(&mut self, (x, y): Point, length: i32, cell: Cell) {
        for index in (x..x + length).filter_map(|x| self.index((x, y))).collect::<Vec<_>>() {
            self.cells[index] = cell;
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
        let mut came_from: Vec<Option<(Point, usize)>> = vec![None; 4 * self.cells.len()];
        let mut queue = BinaryHeap::from([Reverse((0, start, 0, (start, 0)))]);
        while let Some(Reverse((cost, point, heading, previous))) =
            queue.pop().filter(|Reverse((cost, ..))| *cost <= MOST_COST)
        {
            let index = self.index(point)?;
            if came_from[4 * index + heading].is_some() {
                continue;
            }
            came_from[4 * index + heading] = Some(previous);
            let is_free = self.cells[index] == Cell::Free || point == start;
            if is_free && is_port(point) {
                let back = |&(point, heading): &(Point, usize)| {
                    came_from[4 * self.index(point)? + heading]
                };
                let steps =
                    std::iter::successors(Some((point, heading)), back).map(|(point, _)| point);
                let mut path: Vec<_> = steps.take_while(|&point| point != start).collect();
                path.reverse();
                return Some(path);
            }
            for turn in [0, 1, 3].into_iter().filter(|&turn| turn == 0 || is_free) {
                let next_heading = (heading + turn) % 4;
                let next =
                    (point.0 + DIRECTIONS[next_heading].0, point.1 + DIRECTIONS[next_heading].1);
                let toll = match self.index(next).map(|index| self.cells[index]) {
                    Some(Cell::Free) => 0,
                    Some(Cell::Straight(axis)) if axis != next_heading % 2 => CROSSING,
                    _ => continue,
                };
                // A cell is about twice as high as wide.
                let step = 1 + next_heading as u32 % 2 + if turn == 0 { 0 } else { BEND };
                queue.push(Reverse((cost + step + toll, next, next_heading, (point, heading))));
            }
        }
        None
    }
}

pub fn route_all(layout: &mut Layout, size: Point) {
    let mut pending: Vec<_> =
        (0..layout.edges.len()).filter(|&index| layout.edges[index].tip == Tip::Named).collect();
    if pending.len() > MOST_ROUTED {
        return;
    }
    let mut grid = Grid { size, cells: vec![Cell::Free; (size.0.max(0) * size.1.max(0)) as usize] };
    for edge in &layout.edges {
        grid.add_line(&edge.line);
    }
    for edge in &layout.edges {
        grid.fill((edge.label_at.0 - 1, edge.label_at.1), width(&edge.label) + 2, Cell::Taken);
        layout
            .tag(edge)
            .into_iter()
            .for_each(|(at, text)| grid.fill(at, width(&text) + 1, Cell::Taken));
    }
    for node in &layout.nodes {
        grid.fill((node.at.0 - 2, node.at.1), width(&node.text) + 3, Cell::Taken);
    }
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
                edge.tip = Tip::Routed;
                grid.add_line(&edge.line[joint..]);
            }
            None => grid.fill(tag_at, width(&tag) + 1, Cell::Taken),
        }
    }
}
