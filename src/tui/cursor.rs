//! The place in a list that scrolls.

/// A selection in a list, and the first line of it on the screen.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    pub selected: usize,
    pub top: usize,
}

impl Cursor {
    /// Moves the selection within a list of `len` lines.
    pub fn shift(&mut self, by: isize, len: usize) {
        self.selected = self.selected.saturating_add_signed(by).min(len.saturating_sub(1));
    }

    /// Scrolls as little as it takes to show the lines `first..=last` in `height` rows.
    pub fn reveal(&mut self, first: usize, last: usize, height: usize) {
        self.top = self.top.max((last + 1).saturating_sub(height)).min(first);
    }
}
