//! The lines and sections in which the command line and the Why view show an explanation.

use crate::explain::tree::Branch;
use crate::play::{Focus, Table};

/// What a line can be used for in the explorer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Story,
    /// The play of a horn of the dilemma.
    Horn(usize),
    Effort,
    Detour,
    Countertrace,
    Branch(Branch),
    Repair(usize),
    Closest,
    /// The closest call to a guarantee.
    Call(usize),
    /// The input that drops out of the domain.
    Ignored,
    /// The play of a warning about a hollow win.
    Hollow(usize),
}

/// A paragraph or an item. A front end wraps it.
#[derive(Clone, Debug)]
pub struct Line {
    pub text: String,
    /// In columns.
    pub indent: usize,
    /// How much further its later rows are indented.
    pub hang: usize,
    pub link: Option<Link>,
    /// Whether it is a row of a table, which must not be wrapped.
    pub is_row: bool,
}

impl Line {
    pub(super) fn paragraph(text: impl Into<String>) -> Self {
        Self { text: text.into(), indent: 0, hang: 0, link: None, is_row: false }
    }

    pub(super) fn item(text: impl Into<String>, indent: usize) -> Self {
        Self { indent, hang: 2, ..Self::paragraph(text) }
    }

    /// `text` behind a label, which is padded so that such lines align.
    pub(super) fn labelled(label: &str, text: &str) -> Self {
        const WIDTH: usize = "first: ".len();
        Self { hang: WIDTH, ..Self::paragraph(format!("{:WIDTH$}{text}", format!("{label}:"))) }
    }

    /// The rows of `table`, each of which leads to its play.
    pub(super) fn rows(table: &Table, focus: Focus, link: Link) -> Vec<Self> {
        let row = |text| Self { is_row: true, ..Self::paragraph(text).linked(link) };
        table.lines(focus).into_iter().map(row).collect()
    }

    /// The same line, which leads to `link` if it leads anywhere.
    pub(super) fn relinked(self, link: Link) -> Self {
        Self { link: self.link.and(Some(link)), ..self }
    }

    pub(super) fn linked(self, link: Link) -> Self {
        Self { link: Some(link), ..self }
    }
}

pub struct Section {
    pub title: &'static str,
    pub lines: Vec<Line>,
}

impl Section {
    /// The title of the section that holds the core.
    pub const CORE: &str = "Core: what is enough for Adam";
    /// The title of the section that holds the repairs.
    pub const REPAIRS: &str = "Repairs, the mildest first, each confirmed by solving again";
    /// The title of the section that holds the tree.
    pub const TREE: &str = "Adam's winning tree";
}
