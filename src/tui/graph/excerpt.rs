//! The part of the solved game that a drawing can hold.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::drawable::{Drawable, Face, OutEdge, Vertex};
use crate::model::number::compact;
use crate::model::{Extended, VertexId};
use crate::referee::Position;
use crate::solve::Need;
use crate::synth::SolvedGame;
use crate::tui::limits::MOST_DRAWN_EDGES;

/// A copy of the solved game, or of the part near a position, which can leave the solver's thread.
pub struct Excerpt {
    /// The target of each edge in it is here too.
    vertices: FxHashMap<u32, Vertex>,
    pub root: u32,
    /// Whether a vertex is a state of Eve's run with one of a rival's.
    pub has_pairs: bool,
    /// Whether a work function stands for all the rivals.
    pub has_work_functions: bool,
    /// The vertices that the position is on.
    pub current: Vec<u32>,
    /// Whether Eve sees more in it than she does in the problem.
    pub is_easier: bool,
}

impl Excerpt {
    /// The whole game if it is small, and else the part that follows `position`.
    pub fn of_game(game: &SolvedGame, position: &Position) -> Self {
        let current = game.locate(position);
        let mut root = game.initial();
        let mut vertices = copy_from(game, root, current.first().copied());
        if let Some(&first) = current.first()
            && vertices.values().any(|vertex| vertex.has_more)
        {
            (root, vertices) = (first, copy_from(game, first, None));
        }
        let current = current.into_iter().map(|vertex| vertex.0).collect();
        Self {
            is_easier: game.caveat().is_some(),
            vertices,
            root: root.0,
            has_pairs: game.has_pairs(),
            has_work_functions: game.has_work_functions(),
            current,
        }
    }
}

/// The vertices nearest to `root` and to `other`, round by round. The last of them come without
/// their edges.
fn copy_from(game: &SolvedGame, root: VertexId, other: Option<VertexId>) -> FxHashMap<u32, Vertex> {
    let mut waiting: VecDeque<_> = [root].into_iter().chain(other).collect();
    let (mut vertices, mut edges) = (FxHashMap::default(), 0);
    while let Some(id) = waiting.pop_front() {
        if vertices.contains_key(&id.0) {
            continue;
        }
        // A round that is begun is finished, unless it is far too large to draw.
        let most = if game.is_mid_round(id) { 2 * MOST_DRAWN_EDGES } else { MOST_DRAWN_EDGES };
        let vertex = if edges <= most {
            copy(game, id)
        } else {
            let has_more = !game.arena.edges(id).is_empty();
            Vertex { face: face(game, id), edges: Vec::new(), has_more }
        };
        edges += vertex.edges.len();
        for target in vertex.edges.iter().map(|edge| VertexId(edge.to)) {
            if game.is_mid_round(target) {
                waiting.push_front(target);
            } else {
                waiting.push_back(target);
            }
        }
        vertices.insert(id.0, vertex);
    }
    vertices
}

fn face(game: &SolvedGame, vertex: VertexId) -> Face {
    Face {
        name: game.name(vertex),
        owner: Some(game.arena.owner(vertex)),
        is_critical: game.arena.is_critical(vertex),
        is_middle: game.is_mid_round(vertex),
        note: match game.need(vertex) {
            Need { slack: Extended::MinusInfinity, .. } => "E".to_owned(),
            Need { slack: Extended::PlusInfinity, .. } => "A".to_owned(),
            Need { slack: Extended::Finite(least), strict } => {
                format!("{}{} ", if strict { ">" } else { ">=" }, compact(&least))
            }
        },
    }
}

fn copy(game: &SolvedGame, vertex: VertexId) -> Vertex {
    let winning = game.winning_edge(vertex);
    let edges = game.arena.edge_ids(vertex).map(|edge| OutEdge {
        id: edge.0,
        to: game.arena.edge(edge).to.0,
        label: format!(
            "{}{}",
            if Some(edge) == winning { "★" } else { "" },
            game.caption(vertex, edge)
        ),
    });
    Vertex::new(face(game, vertex), edges)
}

impl Drawable for Excerpt {
    fn vertex(&self, id: u32) -> Vertex {
        self.vertices[&id].clone()
    }

    fn face(&self, id: u32) -> Face {
        self.vertices[&id].face.clone()
    }
}
