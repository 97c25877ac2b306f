//! The graphs that can be drawn, reduced to what a drawing needs.

use crate::model::{EdgeId, IdVec, Model, Player, StateId, Transducer, VertexId};
use crate::tui::limits::{LONGEST_DRAWN_NAME, MOST_DRAWN_EDGES};
use crate::tui::names::abbreviated;
use crate::tui::theme::fit;

/// Stands for the name of the middle of a round.
pub const NAMELESS: &str = "·";

/// A graph that hands out its vertices one at a time.
pub trait Drawable {
    fn vertex(&self, id: u32) -> Vertex;
}

/// A vertex with the edges that leave it.
#[derive(Clone)]
pub struct Vertex {
    /// The name in its border.
    pub text: String,
    /// `None` for a state of a strategy.
    pub owner: Option<Player>,
    pub edges: Vec<OutEdge>,
    /// Whether it has edges that `edges` leaves out.
    pub has_more: bool,
}

/// An edge, seen from its source.
#[derive(Clone)]
pub struct OutEdge {
    pub id: u32,
    pub to: u32,
    pub label: String,
}

impl Vertex {
    /// Puts `name` in the border of its owner, and cuts names, labels and edges to size.
    pub fn new(
        name: &str,
        owner: Option<Player>,
        is_critical: bool,
        mut edges: impl Iterator<Item = OutEdge>,
    ) -> Self {
        let (open, close) = if owner == Some(Player::Adam) { ("[", "]") } else { ("(", ")") };
        let (name, borders) = (fit(name, LONGEST_DRAWN_NAME), 1 + usize::from(is_critical));
        let text = format!("{}{name}{}", open.repeat(borders), close.repeat(borders));
        let cut =
            |edge: OutEdge| OutEdge { label: fit(&edge.label, 2 * LONGEST_DRAWN_NAME), ..edge };
        let shown = edges.by_ref().take(MOST_DRAWN_EDGES).map(cut).collect();
        Self { text, owner, edges: shown, has_more: edges.next().is_some() }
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
        let name = match &model.vertices[vertex] {
            _ if model.implicit[vertex] => NAMELESS.to_owned(),
            name if model.rules.is_some() => abbreviated(name),
            name => name.to_owned(),
        };
        Vertex::new(&name, Some(model.arena.owner(vertex)), model.arena.is_critical(vertex), edges)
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
        Vertex::new(&self.states[StateId(id)], None, self.is_final(StateId(id)), edges)
    }
}
