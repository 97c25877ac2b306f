//! The plays of a strategy in a game, and the paths of a model on their own.

use super::graph::{Moves, Outgoing, PlayGraph, Steps, Weights, steps_of_round};
use crate::model::{Budget, EdgeId, Model, Player, Stake, StateId, Stop, Transducer, VertexId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Playing(StateId, VertexId),
    /// The strategy has just failed to make a legal move.
    Stuck,
}

/// The plays of `strategy` in a game. Its only fatal node follows a missing or illegal move.
pub fn product(model: &Model, strategy: &Transducer, budget: &Budget) -> Result<PlayGraph, Stop> {
    let (arena, letters) = (&model.arena, strategy.letters.lookup());
    let start = Node::Playing(strategy.initial, model.initial);
    let expand = |node, outgoing: &mut Outgoing<Node>| {
        let Node::Playing(state, vertex) = node else { return Stake::Fatal };
        if arena.owner(vertex) == Player::Adam || arena.edges(vertex).is_empty() {
            add_adams_moves(model, state, vertex, None, outgoing);
            return arena.vertex(vertex).stake;
        }
        let step = letters.get(model.seen_as(vertex)).and_then(|&seen| strategy.step(state, seen));
        let eve = step.map(|step| &strategy.letters[step.output]);
        let edge =
            arena.edge_ids(vertex).find(|&edge| Some(&*model.edge_name(vertex, edge)) == eve);
        match step.zip(edge) {
            None => outgoing.add(Node::Stuck, Moves { eve, ..Moves::default() }),
            Some((step, edge)) if model.kind.moves_per_round() == 1 => {
                let moves = Moves { eve, weights: one_step(model, edge), ..Moves::default() };
                outgoing.add(Node::Playing(step.to, arena.edge(edge).to), moves);
            }
            Some((step, edge)) => {
                add_adams_moves(model, step.to, arena.edge(edge).to, eve, outgoing);
            }
        }
        arena.vertex(vertex).stake
    };
    PlayGraph::new(&model.kind, arena.weights().clone()).explore(&[start], budget, expand)
}

/// Adds a round for each edge of `from`. `eve` is the action that began it, if there is one.
fn add_adams_moves(
    model: &Model,
    state: StateId,
    from: VertexId,
    eve: Option<&str>,
    outgoing: &mut Outgoing<Node>,
) {
    for edge in model.arena.edge_ids(from) {
        let name = model.edge_name(from, edge);
        let moves = Moves { adam: Some(&*name), eve, rival: None, weights: one_step(model, edge) };
        outgoing.add(Node::Playing(state, model.arena.edge(edge).to), moves);
    }
}

fn one_step(model: &Model, edge: EdgeId) -> Weights {
    Weights { own: [Some(model.arena.edge(edge).weight), None], ..Weights::default() }
}

/// Every path of a model of any kind, with its weights negated.
pub fn negated_paths(model: &Model, budget: &Budget) -> Result<PlayGraph, Stop> {
    let arena = &model.arena;
    let expand = |from: VertexId, outgoing: &mut Outgoing<VertexId>| {
        let mut add = |to, own: Steps, first: &str, second: Option<&str>| {
            let (adam, eve) = match arena.owner(from) {
                Player::Adam => (Some(first), second),
                Player::Eve => (second, Some(first)),
            };
            let weights = Weights { own, ..Weights::default() };
            outgoing.add(to, Moves { adam, eve, rival: None, weights });
        };
        for edge in arena.edge_ids(from) {
            let (first, name) = (arena.edge(edge), model.edge_name(from, edge));
            if model.kind.moves_per_round() == 1 {
                add(first.to, [Some(first.weight), None], &name, None);
                continue;
            }
            for second in arena.edges(first.to) {
                let steps = steps_of_round(&model.kind, &first, second);
                add(second.to, steps, &name, Some(&model.labels[second.label]));
            }
        }
        arena.vertex(from).stake
    };
    let numbers = arena.weights().iter().map(|weight| -weight).collect();
    PlayGraph::new(&model.kind, numbers).explore(&[model.initial], budget, expand)
}
