//! The plays in which a strategy meets a contract because nothing more is asked of it.
//!
//! Only Eve's doing counts. Where an input of Adam's settles that the play will end, or will never
//! be critical again, whatever she does, that input is left out. If the start settles it, there is
//! nothing to find.

use super::contracts;
use super::graph::{NodeId, PlayGraph};
use super::round::{Round, spelled_rounds};
use crate::model::{
    Arena, Budget, Folded, IdVec, Model, Player, Problem, Stop, Transducer, VertexId,
};

/// How a play stops asking anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escape {
    /// The assumptions allow no input, so the play is over.
    NoInput,
    /// The play goes on, but no inputs lead the strategy to a critical state.
    NeverCritical,
}

/// A shortest play of a strategy that ends in an escape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HollowWin {
    pub escape: Escape,
    pub rounds: Folded<Round>,
}

impl HollowWin {
    /// The text of a warning.
    pub fn describe(&self, model: &Model) -> String {
        let when = if self.rounds.blocks.is_empty() {
            "from the start".to_owned()
        } else {
            format!("after the play {}", spelled_rounds(&self.rounds, model))
        };
        match self.escape {
            Escape::NoInput => format!(
                "the win may be hollow: {when}, the assumptions leave Adam without an input, so \
                 nothing more is asked of the strategy"
            ),
            Escape::NeverCritical => format!(
                "the win may be hollow: {when}, the strategy is never in a critical state, so the \
                 objective is not judged any more"
            ),
        }
    }
}

/// At most one for each escape, and none outside a contract. `strategy` must meet `problem`.
pub fn hollow_wins(
    Problem { model, goal }: &Problem,
    strategy: &Transducer,
    budget: &Budget,
) -> Result<Vec<HollowWin>, Stop> {
    let (arena, mut found) = (&model.arena, Vec::new());
    if !model.kind.is_contract() {
        return Ok(found);
    }
    let mut add_shortest = |escape, graph: &PlayGraph, is_goal: &dyn Fn(NodeId) -> bool| {
        let path = graph.shortest_path_to(&[0], is_goal);
        found
            .extend(path.map(|it| HollowWin { escape, rounds: graph.rounds(&Folded::plain(&it)) }));
    };
    if let Some(must_end) = must_end(arena)
        && let Some(graph) = plays_outside(model, strategy, |vertex| must_end[vertex], budget)?
    {
        add_shortest(Escape::NoInput, &graph, &|node| graph.arcs(node).is_empty());
    }
    // Without a bound, nothing is judged in the critical states.
    let is_idle = |state| !arena.is_critical(state) && !arena.is_fatal(state);
    if !goal.objective.has_bound() || !model.named_vertices().any(is_idle) {
        return Ok(found);
    }
    let can_meet_critical = model.can_meet_critical();
    if let Some(graph) = plays_outside(model, strategy, |to| !can_meet_critical[to], budget)? {
        let is_judged = graph.reaches_critical();
        let has_escaped = |node| !is_judged[node as usize] && !graph.arcs(node).is_empty();
        add_shortest(Escape::NeverCritical, &graph, &has_escaped);
    }
    Ok(found)
}

/// The plays in which only Eve's moves enter the vertices that are `settled`. `None` if the
/// initial one is.
fn plays_outside(
    model: &Model,
    strategy: &Transducer,
    is_settled: impl Fn(VertexId) -> bool,
    budget: &Budget,
) -> Result<Option<PlayGraph>, Stop> {
    if is_settled(model.initial) {
        return Ok(None);
    }
    budget.report("looking for a hollow win");
    let arena = model.arena.map_edges(|from, edge| {
        let edge = model.arena.edge(edge);
        let enters = !is_settled(from) && is_settled(edge.to);
        (!enters || model.arena.owner(from) == Player::Eve).then_some(edge)
    });
    contracts::product(model, &arena, strategy, false, budget).map(Some)
}

/// For each vertex, whether every path from it ends in a state without inputs that is not fatal.
/// `None` if there is no such state.
fn must_end(arena: &Arena) -> Option<IdVec<VertexId, bool>> {
    let is_over = |&state: &VertexId| arena.edges(state).is_empty() && !arena.is_fatal(state);
    let mut pending: Vec<_> = arena.vertices().filter(is_over).collect();
    if pending.is_empty() {
        return None;
    }
    let predecessors = arena.predecessors();
    let mut must_end = IdVec::filled(false, arena.vertex_count());
    let mut edges_left: IdVec<VertexId, _> =
        arena.vertices().map(|vertex| arena.edges(vertex).len()).collect();
    while let Some(vertex) = pending.pop() {
        must_end[vertex] = true;
        for from in predecessors.of(vertex.0).iter().copied().map(VertexId) {
            edges_left[from] -= 1;
            if edges_left[from] == 0 {
                pending.push(from);
            }
        }
    }
    Some(must_end)
}
