//! A threshold game on Eve's state and the set of all states that the input reaches.
//!
//! The set tells the domain, so this needs no argument about domain safety, and stays right when
//! Adam's moves are limited. It can be exponential.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::pairs::{Allows, FATAL, FATAL_VERTEX, START, stake};
use crate::model::{
    Arena, ArenaBuilder, Budget, Edge, LabelId, Number, Player, Stake, Stop, Vertex, VertexId,
    WeightId,
};
use crate::referee::Referee;

/// The memory of a vertex of the subset game with its edges, before its states are counted.
const BYTES_PER_SUBSET: usize = 400;

/// [`FATAL`] and [`START`] come before the vertices of the nodes.
const FIRST_NODE: usize = 2;

/// The game starts at [`START`], and its weights change the slack.
pub fn build(referee: &Referee, allows: Allows, budget: &Budget) -> Result<Arena, Stop> {
    let (model, arena) = (referee.model(), referee.arena());
    let mut nodes = IndexSet::<(VertexId, Vec<VertexId>), FxBuildHasher>::default();
    nodes.insert((model.initial, vec![referee.twin(model.initial)]));
    let mut game = ArenaBuilder::default();
    game.add_vertex(FATAL_VERTEX);
    let mut bytes = 0;
    // The first node is built twice: as the start, and as an ordinary vertex.
    while let Some(node) = nodes.get_index(game.vertex_count().saturating_sub(FIRST_NODE)) {
        let (own, states) = node.clone();
        bytes += BYTES_PER_SUBSET + size_of_val(states.as_slice());
        budget.check_memory(bytes)?;
        let in_domain = states.iter().any(|&state| arena.is_critical(state));
        let stake = stake(in_domain, arena.is_critical(own), game.vertex_count() == START.index());
        game.add_vertex(Vertex { stake, ..arena.vertex(own) });
        if stake == Stake::Fatal {
            continue;
        }
        let is_adams = arena.owner(own) == Player::Adam;
        let labels = if is_adams { model.inputs.clone() } else { arena.labels(own).collect() };
        for label in labels.into_iter().filter(|&label| allows(own, label)) {
            let next = successors(referee, &states, is_adams.then_some(label));
            if next.is_empty() {
                continue;
            }
            match arena.edge_on(own, label).map(|edge| arena.edge(edge)) {
                Some(edge) if referee.is_live(edge.to) => {
                    let node = nodes.insert_full((edge.to, next)).0;
                    game.add_edge(Edge { to: VertexId::new(FIRST_NODE + node), ..edge })
                }
                _ => game.add_edge(Edge { label, weight: WeightId(0), to: FATAL }),
            };
        }
    }
    let game = game.finish(arena.weights().clone());
    if referee.problem.goal.objective.has_bound() {
        Ok(game.drifted(&referee.rule.drift))
    } else {
        Ok(game.with_weights(|_| Number::ZERO))
    }
}

/// The live states after `input`, or after any output.
fn successors(referee: &Referee, states: &[VertexId], input: Option<LabelId>) -> Vec<VertexId> {
    let edges = states.iter().flat_map(|&state| referee.live_edges(state));
    let taken = edges.filter(|edge| input.is_none_or(|input| edge.label == input));
    let mut next: Vec<_> = taken.map(|edge| referee.twin(edge.to)).collect();
    next.sort_unstable();
    next.dedup();
    next
}
