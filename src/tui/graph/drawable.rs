//! The graphs that can be drawn, reduced to what a drawing needs.

use crate::model::{EdgeId, IdVec, Model, Player, StateId, Transducer, VertexId};
use crate::tui::limits::{LONGEST_DRAWN_NAME, MOST_DRAWN_EDGES};
use crate::tui::theme::fit;

/// Stands for the name of the middle of a round.
pub const NAMELESS: &str = "·";
/// Stands between the moves of a round.
pub const THEN: &str = " / ";

/// A graph that hands out its vertices one at a time.
pub trait Drawable {
    fn vertex(&self, id: u32) -> Vertex;

    /// The vertex without its edges, which costs less.
    fn face(&self, id: u32) -> Face;
}

/// What is shown of a vertex itself.
#[derive(Clone)]
pub struct Face {
    /// Its full name. A drawing shortens it beside the others that it shows.
    pub name: String,
    /// `None` for a state of a strategy.
    pub owner: Option<Player>,
    pub is_critical: bool,
    /// Whether it is the middle of a round, and not a state.
    pub is_middle: bool,
    /// What stands after its border.
    pub note: String,
}

/// A vertex with the edges that leave it.
#[derive(Clone)]
pub struct Vertex {
    pub face: Face,
    pub edges: Vec<OutEdge>,
    /// Whether it has edges that `edges` leaves out.
    pub has_more: bool,
}

/// An edge, seen from its source.
#[derive(Clone)]
pub struct OutEdge {
    pub id: u32,
    pub to: u32,
    /// A move, or a whole round as `input / output`.
    pub label: String,
}

impl Face {
    /// `name` in the border that shows the owner, doubled if the vertex is critical.
    pub fn bordered(&self, name: &str) -> String {
        let (open, close) = if self.owner == Some(Player::Adam) { ("[", "]") } else { ("(", ")") };
        let borders = 1 + usize::from(self.is_critical);
        format!("{}{name}{}{}", open.repeat(borders), close.repeat(borders), self.note)
    }
}

impl Vertex {
    /// With its labels and edges cut to size.
    pub fn new(face: Face, mut edges: impl Iterator<Item = OutEdge>) -> Self {
        let cut =
            |edge: OutEdge| OutEdge { label: fit(&edge.label, 2 * LONGEST_DRAWN_NAME), ..edge };
        let shown = edges.by_ref().take(MOST_DRAWN_EDGES).map(cut).collect();
        Self { face, edges: shown, has_more: edges.next().is_some() }
    }
}

/// A model's arena.
pub struct ModelGraph<'a> {
    pub model: &'a Model,
    /// Draws only these edges.
    pub only: Option<&'a IdVec<EdgeId, bool>>,
}

impl Drawable for ModelGraph<'_> {
    fn vertex(&self, id: u32) -> Vertex {
        let (model, vertex) = (self.model, VertexId(id));
        let edges =
            model.arena.edge_ids(vertex).filter(|&edge| self.only.is_none_or(|only| only[edge]));
        let edges = edges.map(|edge| OutEdge {
            id: edge.0,
            to: model.arena.edge(edge).to.0,
            label: model.edge_caption(vertex, edge),
        });
        Vertex::new(self.face(id), edges)
    }

    fn face(&self, id: u32) -> Face {
        let (model, vertex) = (self.model, VertexId(id));
        let is_middle = model.implicit[vertex];
        Face {
            name: if is_middle { NAMELESS } else { &model.vertices[vertex] }.to_owned(),
            owner: Some(model.arena.owner(vertex)),
            is_critical: model.arena.is_critical(vertex),
            is_middle,
            note: String::new(),
        }
    }
}

/// The id of an edge is its input letter.
impl Drawable for Transducer {
    fn vertex(&self, id: u32) -> Vertex {
        let label = |input, output| {
            format!("{} / {}", fit(&self.letters[input], LONGEST_DRAWN_NAME), &self.letters[output])
        };
        let edges = self.transitions[StateId(id)].iter().map(|step| OutEdge {
            id: step.input.0,
            to: step.to.0,
            label: label(step.input, step.output),
        });
        Vertex::new(self.face(id), edges)
    }

    fn face(&self, id: u32) -> Face {
        let (name, is_critical) = (self.states[StateId(id)].to_owned(), self.is_final(StateId(id)));
        Face { name, owner: None, is_critical, is_middle: false, note: String::new() }
    }
}
