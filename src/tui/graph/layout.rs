//! Where each vertex, label and line of a drawing stands.

use unicode_width::UnicodeWidthStr;

use crate::model::Player;

/// A column and a row.
pub type Point = (i32, i32);

/// A vertex in its place.
pub struct Node {
    pub id: u32,
    pub text: String,
    pub owner: Option<Player>,
    /// Of its first character. The two cells before it hold an arrowhead and a mark.
    pub at: Point,
    /// Whether it has edges that are not drawn.
    pub is_cut: bool,
    /// Whether a tree starts here, at the left margin.
    pub is_root: bool,
}

/// How an edge gets to its target.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrival {
    /// The target stands right after the label.
    Adjacent,
    /// The line goes on to an arrowhead above or below the target.
    Routed,
    /// The target stands elsewhere, and its name is repeated here.
    Named,
}

/// An edge in its place.
pub struct Edge {
    pub id: u32,
    /// Indices of nodes.
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub label_at: Point,
    /// The last column of the straight part, which follows the label.
    pub end_column: i32,
    /// The cells from the source to the arrowhead, each next to the one before.
    pub line: Vec<Point>,
    pub arrival: Arrival,
}

/// A drawing. The edge that leads to a node in the tree comes before that node's own edges.
#[derive(Default)]
pub struct Layout {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub size: Point,
}

/// The columns that `text` takes.
pub fn width(text: &str) -> i32 {
    text.width() as i32
}

impl Layout {
    /// Whether no edge was left out.
    pub fn is_whole(&self) -> bool {
        self.nodes.iter().all(|node| !node.is_cut)
    }

    /// The first cell and the text of the name in which an edge ends, if it does.
    pub fn tag(&self, edge: &Edge) -> Option<(Point, String)> {
        match edge.arrival {
            Arrival::Named => {
                let at = (edge.end_column + 1, edge.label_at.1);
                Some((at, format!("↪{}", self.nodes[edge.to].text)))
            }
            Arrival::Adjacent | Arrival::Routed => None,
        }
    }

    /// The first column to the right of everything.
    pub fn right_edge(&self) -> i32 {
        let nodes =
            self.nodes.iter().map(|node| node.at.0 + width(&node.text) + i32::from(node.is_cut));
        let tags = self.edges.iter().filter_map(|edge| self.tag(edge));
        let lines = self.edges.iter().flat_map(|edge| &edge.line).map(|&(x, _)| x + 1);
        nodes.chain(tags.map(|((x, _), text)| x + width(&text))).chain(lines).max().unwrap_or(0)
    }
}
