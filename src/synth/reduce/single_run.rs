//! The games that are played on the model's own vertices.

use super::Domain;
use crate::model::{
    Arena, ArenaBuilder, Edge, LabelId, Model, Observations, Stake, Vertex, VertexId,
};

/// In [`safe_part`], a copy of the initial vertex that is never critical. A play under `avg` starts
/// there, because the empty word is compared with the bound directly and not by its slack.
pub fn fresh_start(model: &Model) -> VertexId {
    VertexId::new(model.arena.vertex_count())
}

/// The model's arena without unsafe edges, and with a [`fresh_start`]. A game has no `domain`.
/// The doomed vertices of a contract become fatal.
pub fn safe_part(model: &Model, domain: Option<&Domain>) -> Arena {
    let arena = &model.arena;
    let edges = arena.edge_count() + arena.edges(model.initial).len();
    let mut builder = ArenaBuilder::with_capacity(arena.vertex_count() + 1, edges);
    let doomed = domain.and_then(Domain::doomed_vertices);
    let mut copy = |original: VertexId, vertex: Vertex| {
        if doomed.is_some_and(|doomed| doomed.contains(original)) {
            builder.add_vertex(Vertex { stake: Stake::Fatal, ..vertex });
            return;
        }
        builder.add_vertex(vertex);
        for edge in arena.edge_ids(original) {
            if domain.is_none_or(|domain| domain.safe[edge]) {
                builder.add_edge(arena.edge(edge));
            }
        }
    };
    for original in arena.vertices() {
        copy(original, arena.vertex(original));
    }
    copy(model.initial, Vertex { stake: Stake::Plain, ..arena.vertex(model.initial) });
    builder.finish(arena.weights().clone())
}

/// Eve sees of Adam's edges only the observation of their target, so that becomes their label.
pub fn observed(model: &Model, observations: &Observations) -> Arena {
    model.arena.map_edges(|from, edge| {
        let edge = model.arena.edge(edge);
        let seen = LabelId(observations.of[edge.to].0);
        Some(if model.implicit[from] { Edge { label: seen, ..edge } } else { edge })
    })
}
