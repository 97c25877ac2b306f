//! The part of the solved game that a drawing can hold.

use petgraph::visit::{Bfs, VisitMap};
use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use super::drawable::{Drawable, OutEdge, Vertex};
use crate::model::VertexId;
use crate::referee::Position;
use crate::synth::SolvedGame;
use crate::tui::limits::{LONGEST_DRAWN_NAME, MOST_DRAWN_EDGES};
use crate::tui::theme::fit;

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
            vertices,
            root: root.0,
            has_pairs: game.has_pairs(),
            has_work_functions: game.has_work_functions(),
            current,
        }
    }
}

/// The vertices nearest to `root` and to `other`. The last of them come without their edges.
fn copy_from(game: &SolvedGame, root: VertexId, other: Option<VertexId>) -> FxHashMap<u32, Vertex> {
    let mut search = Bfs::new(game.arena, root);
    let mut mentioned = Vec::new();
    if let Some(other) = other
        && search.discovered.visit(other)
    {
        search.stack.push_back(other);
        mentioned.push(other.0);
    }
    let (mut vertices, mut edges) = (FxHashMap::default(), 0);
    while edges <= MOST_DRAWN_EDGES
        && let Some(id) = search.next(game.arena)
    {
        let vertex = copy(game, id);
        edges += vertex.edges.len();
        mentioned.extend(vertex.edges.iter().map(|edge| edge.to));
        vertices.insert(id.0, vertex);
    }
    for id in mentioned {
        vertices.entry(id).or_insert_with(|| {
            let whole = copy(game, VertexId(id));
            Vertex { has_more: !whole.edges.is_empty(), edges: Vec::new(), ..whole }
        });
    }
    vertices
}

fn copy(game: &SolvedGame, vertex: VertexId) -> Vertex {
    let arena = game.arena;
    let edges = arena.edge_ids(vertex).map(|edge| OutEdge {
        id: edge.0,
        to: arena.edge(edge).to.0,
        label: game.caption(vertex, edge),
    });
    Vertex::new(&name(game, vertex), Some(arena.owner(vertex)), arena.is_critical(vertex), edges)
}

/// A long name of a pair is cut on both sides of its bar, so that the second half is not lost.
fn name(game: &SolvedGame, vertex: VertexId) -> String {
    let name = game.name(vertex);
    let (true, Some((own, other))) = (game.has_pairs(), name.rsplit_once('|')) else { return name };
    let room = LONGEST_DRAWN_NAME - 1;
    let other = fit(other, room.saturating_sub(own.width()).max(room / 2));
    format!("{}|{other}", fit(own, room.saturating_sub(other.width())))
}

impl Drawable for Excerpt {
    fn vertex(&self, id: u32) -> Vertex {
        self.vertices[&id].clone()
    }
}
