//! The picture that a file's `[scene]` draws of a state.

use unicode_width::UnicodeWidthStr;

/// The colours of a terminal's own palette that read on dark and on light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Red,
    Green,
    Yellow,
    Blue,
    Magenta,
    Cyan,
    Grey,
}

impl Colour {
    /// What a file may call them. Black or white would vanish on some screens, so both are the
    /// colour of plain text.
    pub const NAMES: [(&str, Option<Self>); 10] = [
        ("red", Some(Self::Red)),
        ("green", Some(Self::Green)),
        ("yellow", Some(Self::Yellow)),
        ("blue", Some(Self::Blue)),
        ("magenta", Some(Self::Magenta)),
        ("cyan", Some(Self::Cyan)),
        ("grey", Some(Self::Grey)),
        ("gray", Some(Self::Grey)),
        ("black", None),
        ("white", None),
    ];
}

/// One cell of a picture. Its text is printable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    pub text: String,
    pub colour: Option<Colour>,
}

/// A state as a grid of cells that are all equally wide.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scene {
    rows: Vec<Vec<Cell>>,
}

impl Scene {
    /// Pads each cell to the width of the widest.
    pub fn new(mut rows: Vec<Vec<Cell>>) -> Self {
        let widest = rows.iter().flatten().map(|cell| cell.text.width()).max().unwrap_or(0);
        for cell in rows.iter_mut().flatten() {
            cell.text += &" ".repeat(widest.saturating_sub(cell.text.width()));
        }
        Self { rows }
    }

    /// From the top.
    pub fn rows(&self) -> &[Vec<Cell>] {
        &self.rows
    }

    /// Each row, with a space between its cells.
    pub fn lines(&self) -> Vec<String> {
        let line =
            |row: &Vec<Cell>| row.iter().map(|it| it.text.as_str()).collect::<Vec<_>>().join(" ");
        self.rows.iter().map(line).collect()
    }

    /// Of a line, in columns of the screen.
    pub fn width(&self) -> usize {
        let row = self.rows.first().into_iter().flatten();
        row.map(|cell| cell.text.width() + 1).sum::<usize>().saturating_sub(1)
    }
}
