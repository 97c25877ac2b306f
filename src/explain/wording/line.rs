//! The lines and sections in which the command line and the Why view show an explanation.

use crate::explain::tree::Branch;

/// What a line can be used for in the explorer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Story,
    /// The play of a horn of the dilemma.
    Horn(usize),
    Countertrace,
    Branch(Branch),
    Repair(usize),
    Closest,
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
}

impl Line {
    pub(super) fn paragraph(text: impl Into<String>) -> Self {
        Self { text: text.into(), indent: 0, hang: 0, link: None }
    }

    pub(super) fn item(text: impl Into<String>, indent: usize) -> Self {
        Self { text: text.into(), indent, hang: 2, link: None }
    }

    /// `text` behind a label, which is padded so that such lines align.
    pub(super) fn labelled(label: &str, text: &str) -> Self {
        const WIDTH: usize = "first: ".len();
        Self {
            text: format!("{:WIDTH$}{text}", format!("{label}:")),
            indent: 0,
            hang: WIDTH,
            link: None,
        }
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
    /// The title of the section that holds the tree.
    pub const TREE: &str = "Adam's winning tree";
}
