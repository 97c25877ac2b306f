//! The graphs that can be drawn, reduced to what a drawing needs.

use indexmap::IndexMap;

use crate::model::{EdgeId, IdVec, Model, Player, StateId, Transducer, VertexId};
use crate::referee::Position;
use crate::synth::SolvedGame;
use crate::tui::theme::fit;

/// No drawing has more edges than this.
pub const MOST_EDGES: usize = 400;
/// Stands for the name of the middle of a round.
pub const NAMELESS: &str = "·";
const LONGEST_NAME: usize = 30;

#[derive(Clone)]
pub struct Vertex {
    /// The name in its border.
    pub text: String,
    pub owner: Option<Player>,
    pub links: Vec<OutEdge>,
    /// Whether it has edges that `links` leaves out.
    pub has_more: bool,
}

#[derive(Clone)]
pub struct OutEdge {
    pub id: u32,
    pub to: u32,
    pub label: String,
}

pub trait Drawable {
    fn vertex(&self, id: u32) -> Vertex;
}

fn bordered(
    name: &str,
    owner: Option<Player>,
    is_critical: bool,
    mut links: impl Iterator<Item = OutEdge>,
) -> Vertex {
    let (open, close) = if owner == Some(Player::Adam) { ("[", "]") } else { ("(", ")") };
    let borders = 1 + usize::from(is_critical);
    let text =
        format!("{}{}{}", open.repeat(borders), fit(name, LONGEST_NAME), close.repeat(borders));
    let shown = links
        .by_ref()
        .take(MOST_EDGES)
        .map(|link| OutEdge { label: fit(&link.label, 2 * LONGEST_NAME), ..link })
        .collect();
    Vertex { text, owner, links: shown, has_more: links.next().is_some() }
}

/// Shortens `mode=idle level=2 on=false` to `idle level=2 !on`.
fn abbreviated(state: &str) -> String {
    let is_single = !state.contains(' ');
    let shorten = |variable: &str| match variable.split_once('=') {
        Some((name, "true")) => name.to_owned(),
        Some((name, "false")) => format!("!{name}"),
        Some((_, value))
            if value.starts_with(char::is_alphabetic)
                || (is_single && value.starts_with(['{', '['])) =>
        {
            value.trim_matches(['[', ']']).to_owned()
        }
        _ => variable.to_owned(),
    };
    state.split(' ').map(shorten).collect::<Vec<_>>().join(" ")
}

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
        let links = edges.map(|edge| OutEdge {
            id: edge.0,
            to: model.arena.edge(edge).to.0,
            label: model.edge_caption(vertex, edge),
        });
        let name = match &model.vertices[vertex] {
            _ if model.implicit[vertex] => NAMELESS.to_owned(),
            name if model.rules.is_some() => abbreviated(name),
            name => name.to_owned(),
        };
        bordered(&name, Some(model.arena.owner(vertex)), model.arena.is_critical(vertex), links)
    }
}

/// The id of a link is its input letter.
impl Drawable for Transducer {
    fn vertex(&self, id: u32) -> Vertex {
        let label = |input, output| {
            format!("{} / {}", fit(&self.letters[input], LONGEST_NAME), &self.letters[output])
        };
        let links = self.transitions[StateId(id)].iter().map(|step| OutEdge {
            id: step.input.0,
            to: step.to.0,
            label: label(step.input, step.output),
        });
        bordered(&self.states[StateId(id)], None, self.is_final(StateId(id)), links)
    }
}

/// A copy of the solved game, or of the part near a position, which can leave the solver's thread.
pub struct Excerpt {
    vertices: IndexMap<u32, Vertex>,
    pub root: u32,
    pub has_pairs: bool,
    /// The vertices that the position is on.
    pub current: Vec<u32>,
}

impl Excerpt {
    pub fn of_game(game: &SolvedGame, position: &Position) -> Self {
        let current: Vec<_> = game.locate(position).into_iter().map(|vertex| vertex.0).collect();
        let whole = Self::around(game, game.initial().0, current);
        match whole.current.first() {
            Some(&first) if whole.vertices.values().any(|vertex| vertex.has_more) => {
                Self::around(game, first, whole.current)
            }
            _ => whole,
        }
    }

    fn around(game: &SolvedGame, root: u32, current: Vec<u32>) -> Self {
        let (mut vertices, mut queue, mut edges) =
            (IndexMap::new(), std::collections::VecDeque::from([root]), 0);
        queue.extend(current.first());
        while let Some(id) = queue.pop_front() {
            let (vertex, arena) = (VertexId(id), game.arena);
            vertices.entry(id).or_insert_with(|| {
                let links = arena.edge_ids(vertex).map(|edge| OutEdge {
                    id: edge.0,
                    to: arena.edge(edge).to.0,
                    label: game.caption(vertex, edge),
                });
                let mut vertex = bordered(
                    &game.name(vertex),
                    Some(arena.owner(vertex)),
                    arena.is_critical(vertex),
                    links,
                );
                if edges > MOST_EDGES {
                    vertex.has_more = !std::mem::take(&mut vertex.links).is_empty();
                }
                edges += vertex.links.len();
                queue.extend(vertex.links.iter().map(|link| link.to));
                vertex
            });
        }
        Self { vertices, root, has_pairs: game.has_pairs(), current }
    }
}

impl Drawable for Excerpt {
    fn vertex(&self, id: u32) -> Vertex {
        self.vertices[&id].clone()
    }
}
