//! The plays of a strategy in a game, and the paths of a model on their own.

use super::graph::{Graph, Weights};
use super::words::{steps, steps_per_round};
use crate::model::{Budget, EdgeId, Model, Player, Stake, StateId, Stop, Transducer, VertexId};

/// `None` stands for the moment at which the strategy fails to move.
type Node = Option<(StateId, VertexId)>;

pub fn product(model: &Model, strategy: &Transducer, budget: &Budget) -> Result<Graph, Stop> {
    let (arena, letters) = (&model.arena, strategy.letters.lookup());
    let weights =
        |edge: EdgeId| Weights { own: [Some(arena.edge(edge).weight), None], rival: [None; 2] };
    let start: Node = Some((strategy.initial, model.initial));
    Graph::explore(&[start], (arena.weights().to_vec(), 1), budget, |node, outgoing| {
        let Some((state, vertex)) = node else { return Stake::Fatal };
        let mut adam_moves = |state, from, eve: Option<&str>| {
            for edge in arena.edge_ids(from) {
                outgoing.add(
                    Some((state, arena.edge(edge).to)),
                    weights(edge),
                    Some(&model.edge_name(from, edge)),
                    eve,
                );
            }
        };
        if arena.owner(vertex) == Player::Adam || arena.edges(vertex).is_empty() {
            adam_moves(state, vertex, None);
            return arena.vertex(vertex).stake;
        }
        let step = letters.get(model.seen_as(vertex)).and_then(|&seen| strategy.step(state, seen));
        let said = step.map(|step| &strategy.letters[step.output]);
        let edge =
            arena.edge_ids(vertex).find(|&edge| Some(&*model.edge_name(vertex, edge)) == said);
        match step.zip(edge) {
            None => outgoing.add(None, Weights { own: [None; 2], rival: [None; 2] }, None, said),
            Some((step, edge)) if model.kind.moves_per_round() == 1 => {
                outgoing.add(Some((step.to, arena.edge(edge).to)), weights(edge), None, said)
            }
            Some((step, edge)) => adam_moves(step.to, arena.edge(edge).to, said),
        }
        arena.vertex(vertex).stake
    })
}

/// Every path of `model`, with its weights negated.
pub fn negated(model: &Model, budget: &Budget) -> Result<Graph, Stop> {
    let arena = &model.arena;
    let numbers = arena.weights().iter().map(|weight| -weight).collect();
    Graph::explore(&[model.initial], (numbers, steps_per_round(model)), budget, |from, outgoing| {
        let mut add = |to, own, mover: Option<&str>, other: Option<&str>| {
            let (adam, eve) =
                if arena.owner(from) == Player::Adam { (mover, other) } else { (other, mover) };
            outgoing.add(to, Weights { own, rival: [None; 2] }, adam, eve);
        };
        for edge in arena.edge_ids(from) {
            let (first, name) = (arena.edge(edge), model.edge_name(from, edge));
            if model.kind.moves_per_round() == 1 {
                add(first.to, [Some(first.weight), None], Some(&name), None);
                continue;
            }
            for second in arena.edges(first.to) {
                add(
                    second.to,
                    steps(model, &first, second),
                    Some(&name),
                    Some(&model.labels[second.label]),
                );
            }
        }
        arena.vertex(from).stake
    })
}
