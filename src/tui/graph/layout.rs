//! Where each text and wire of a drawing stands, and what it stands for.

use unicode_width::UnicodeWidthStr;

use super::patch::{Link, Step, Word};
use crate::model::Player;

/// A column and a row.
pub type Point = (i32, i32);

/// What a piece of text stands for, which decides its look in each frame.
#[derive(Clone)]
pub enum Role {
    /// Vertices in their own place. A mark goes in the cell before, and pushes an arrowhead back.
    Vertex {
        ids: Vec<u32>,
        owner: Option<Player>,
        has_arrowhead: bool,
    },
    /// The name of a vertex that has its place elsewhere.
    Tag(Option<Player>),
    /// A move on these edges.
    Move(Vec<Step>),
    /// The same in the margin of a table, where it serves many states.
    Heading(Vec<Step>),
    /// The slash or bar between two moves, which gives way to the mark of one of these middles.
    Joint(Vec<u32>),
    /// In a table, the target of the round with these edges. Its arrow goes in the cell before.
    Target {
        steps: Vec<Step>,
        owner: Option<Player>,
        is_unsafe: bool,
    },
    Unsafe,
    Note,
}

impl Role {
    /// The vertices whose mark the text carries.
    pub fn vertices(&self) -> &[u32] {
        match self {
            Self::Vertex { ids, .. } | Self::Joint(ids) => ids,
            _ => &[],
        }
    }
}

/// A text with its role.
pub type Piece = (String, Role);

/// A piece in its place.
pub struct Text {
    pub at: Point,
    pub text: String,
    pub role: Role,
}

/// A line that stands for edges.
pub struct Wire {
    /// Each is next to the one before.
    pub cells: Vec<Point>,
    pub steps: Vec<Step>,
    /// What to draw in its last cell.
    pub arrowhead: Option<&'static str>,
}

/// The last cell of some rounds' target. They can be read if it is in sight.
pub struct Finish {
    pub at: Point,
    pub rounds: usize,
    /// The state and the middles that the rounds pass.
    pub sources: Vec<u32>,
}

/// A drawing.
#[derive(Default)]
pub struct Layout {
    pub texts: Vec<Text>,
    pub wires: Vec<Wire>,
    pub finishes: Vec<Finish>,
    pub size: Point,
    /// The columns at the left and the rows at the top that do not scroll.
    pub pinned: Point,
}

/// The columns that `text` takes.
pub fn width(text: &str) -> i32 {
    // Most texts are ASCII, and all are printable.
    if text.is_ascii() { text.len() as i32 } else { text.width() as i32 }
}

/// The columns that `pieces` take side by side.
pub fn width_of(pieces: &[Piece]) -> i32 {
    pieces.iter().map(|(text, _)| width(text)).sum()
}

/// A faint text that stands for nothing.
pub fn note(text: &str) -> Piece {
    (text.to_owned(), Role::Note)
}

/// The pieces of the label that has `words`.
pub fn label(words: &[Word]) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for word in words {
        match word.link {
            Link::Start => {}
            Link::Then => pieces.push((" / ".to_owned(), Role::Joint(word.middles.clone()))),
            Link::Or => pieces.push(note(", ")),
            Link::Also => pieces.push(note("; ")),
        }
        if word.is_unsafe {
            pieces.push(("✗ ".to_owned(), Role::Unsafe));
        }
        pieces.push((word.text.clone(), Role::Move(word.steps.clone())));
    }
    pieces
}

impl Layout {
    /// Puts `pieces` side by side from `at` on, and returns the column after them.
    pub fn write(&mut self, (mut x, y): Point, pieces: impl IntoIterator<Item = Piece>) -> i32 {
        for (text, role) in pieces {
            let at = (x, y);
            x += width(&text);
            self.texts.push(Text { at, text, role });
        }
        x
    }

    /// Sets `size` so that it holds everything.
    pub fn measure(&mut self) {
        let texts = self.texts.iter().map(|text| (text.at.0 + width(&text.text) - 1, text.at.1));
        let wires = self.wires.iter().flat_map(|wire| wire.cells.iter().copied());
        self.size =
            texts.chain(wires).fold((0, 0), |size, (x, y)| (size.0.max(x + 1), size.1.max(y + 1)));
    }

    /// Whether all of it shows in `room` at once.
    pub fn fits(&self, room: Point) -> bool {
        self.size.0 <= room.0 && self.size.1 <= room.1
    }

    /// The rounds that can be read in `room` without scrolling.
    pub fn finishes_in(&self, room: Point) -> impl Iterator<Item = &Finish> {
        self.finishes.iter().filter(move |finish| finish.at.0 < room.0 && finish.at.1 < room.1)
    }

    /// The text that carries the mark of `vertex`.
    pub fn place_of(&self, vertex: u32) -> Option<&Text> {
        self.texts.iter().find(|text| text.role.vertices().contains(&vertex))
    }
}
