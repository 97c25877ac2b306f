//! A model as a graph of petgraph's.

use num_rational::BigRational;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::check::rational;
use crate::model::{Model, Player};

/// A vertex of [`Problem::graph`](crate::Problem::graph).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Vertex {
    /// The file's name for it. The middle of a round has a made-up one if the file gives none.
    pub name: String,
    /// Who picks the edge that leaves it.
    pub owner: Player,
    /// Whether it is a final state, or a critical vertex of a game.
    pub is_critical: bool,
    /// What Eve sees of it, in a game with imperfect information.
    pub observation: Option<String>,
}

/// An edge of [`Problem::graph`](crate::Problem::graph).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// The move that takes it.
    pub name: String,
    /// As the model has it, without a discount.
    pub weight: BigRational,
    /// Whether it counts as a step for `avg` and `dsum`.
    pub is_step: bool,
}

/// The arena of `model`, and its initial vertex.
pub(super) fn of(model: &Model) -> (DiGraph<Vertex, Edge>, NodeIndex) {
    let arena = &model.arena;
    let mut graph = DiGraph::with_capacity(arena.vertex_count(), arena.edge_count());
    // Both number their vertices in the order in which they are added.
    for vertex in arena.vertices() {
        graph.add_node(Vertex {
            name: model.vertices[vertex].to_owned(),
            owner: arena.owner(vertex),
            is_critical: arena.is_critical(vertex),
            observation: model.observations().map(|seen| seen.names[seen.of[vertex]].to_owned()),
        });
    }
    for (from, id) in arena.all_edges() {
        let edge = Edge {
            name: model.edge_name(from, id).into_owned(),
            weight: rational(arena.weight(id)),
            is_step: arena.vertex(from).timed,
        };
        graph.add_edge(
            NodeIndex::new(from.index()),
            NodeIndex::new(arena.edge(id).to.index()),
            edge,
        );
    }
    (graph, NodeIndex::new(model.initial.index()))
}
