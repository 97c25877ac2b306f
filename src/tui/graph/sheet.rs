//! Gives the cells of a table their places.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::layout::{Finish, Layout, Piece, Point, note, width_of};

/// A row and a column. Row 0 is the head, and its first cell may span the margin.
pub type Cell = (usize, usize);

/// A table whose columns have no widths yet. After the margin, its columns come in pairs.
#[derive(Default)]
pub struct Sheet {
    pub cells: BTreeMap<Cell, Vec<Piece>>,
    /// For the cell of each round's target, the vertices that the round passes.
    pub finishes: BTreeMap<Cell, Vec<u32>>,
    /// How many columns say what a row is about.
    pub margin: usize,
}

impl Sheet {
    /// All columns side by side. The head is ruled off if `room` has a row to spare.
    pub fn in_one_piece(&self, room: Point) -> Layout {
        let (widths, mut layout) = (self.widths(), Layout::default());
        let has_head = self.cells.keys().any(|cell| cell.0 == 0);
        let rows = self.cells.keys().map(|cell| cell.0 as i32 + 1).max().unwrap_or(0);
        let is_ruled = has_head && rows < room.1;
        self.write_band(&mut layout, &widths, self.margin..widths.len(), 0, is_ruled);
        // A wide margin would leave nothing to scroll.
        let margin: i32 = widths[..self.margin].iter().sum();
        layout.pinned.0 = if margin <= room.0 / 2 { margin } else { 0 };
        layout.pinned.1 = i32::from(has_head) + i32::from(is_ruled);
        layout
    }

    /// The columns and rows that it needs in one piece. This costs far less than a layout.
    pub fn size(&self) -> Point {
        let rows = self.cells.keys().next().zip(self.cells.keys().next_back());
        (self.widths().iter().sum(), rows.map_or(0, |(first, last)| last.0 - first.0 + 1) as i32)
    }

    /// The columns that do not fit in `room` go on below, with the margin again.
    pub fn in_bands(&self, room: Point) -> Layout {
        let widths = self.widths();
        let space = room.0 - widths[..self.margin].iter().sum::<i32>();
        let mut bands: Vec<Range<usize>> = Vec::new();
        for end in (self.margin + 2..=widths.len()).step_by(2) {
            match bands.last_mut() {
                Some(band) if widths[band.start..end].iter().sum::<i32>() <= space => {
                    band.end = end
                }
                Some(_) | None => bands.push(end - 2..end),
            }
        }
        let stacked = |is_ruled: bool| {
            let mut layout = Layout::default();
            for band in &bands {
                let top = layout.size.1 + i32::from(is_ruled && layout.size.1 > 0);
                self.write_band(&mut layout, &widths, band.clone(), top, is_ruled);
            }
            layout
        };
        let ruled = stacked(true);
        if ruled.fits(room) { ruled } else { stacked(false) }
    }

    fn widths(&self) -> Vec<i32> {
        let columns = self.cells.keys().map(|cell| cell.1 + 1).max().unwrap_or(0).max(self.margin);
        let mut widths = vec![0; columns];
        for (&cell, pieces) in &self.cells {
            if cell != (0, 0) {
                widths[cell.1] = width_of(pieces).max(widths[cell.1]);
            }
        }
        let corner = self.cells.get(&(0, 0)).map_or(0, |corner| width_of(corner));
        widths[self.margin - 1] += (corner - widths[..self.margin].iter().sum::<i32>()).max(0);
        widths
    }

    /// Writes the margin and `columns` from the row `top` on, without the rows that are empty there.
    fn write_band(
        &self,
        layout: &mut Layout,
        widths: &[i32],
        columns: Range<usize>,
        top: i32,
        is_ruled: bool,
    ) {
        let (mut starts, mut right) = (BTreeMap::new(), 0);
        for column in (0..self.margin).chain(columns) {
            starts.insert(column, right);
            right += widths[column];
        }
        let cells = self.cells.iter().filter(|(cell, _)| starts.contains_key(&cell.1));
        let rows: BTreeSet<_> = cells.clone().map(|(cell, _)| cell.0).collect();
        let is_ruled = is_ruled && rows.contains(&0);
        let mut places = BTreeMap::new();
        for (place, &row) in (top..).zip(&rows) {
            places.insert(row, place + i32::from(is_ruled && row > 0));
        }
        if is_ruled {
            layout.write((0, top + 1), (0..right).map(|_| note("─")));
        }
        for (cell, pieces) in cells {
            let y = places[&cell.0];
            let end = layout.write((starts[&cell.1], y), pieces.iter().cloned());
            if let Some(sources) = self.finishes.get(cell) {
                layout.finishes.push(Finish {
                    at: (end - 1, y),
                    rounds: 1,
                    sources: sources.clone(),
                });
            }
        }
        layout.measure();
    }
}
