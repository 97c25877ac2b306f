//! Proofs about a ratio that no single verdict gives: that it is the least, or that none works.

use std::sync::Arc;

use crate::model::number::common_denominator;
use crate::model::{
    Arena, ArenaBuilder, Budget, Edge, EdgeId, Model, Number, Problem, Stop, VertexId,
};
use crate::referee::Referee;
use crate::solve::Threshold;
use crate::solve::knowledge::{Decision, Knowledge};
use crate::synth::reduce::Domain;
use crate::synth::reduce::pairs::{FATAL, START};

/// Whether Eve keeps the ratio of `problem`, and strictly so wherever the least cost is not 0.
/// If she cannot, she keeps no smaller ratio.
pub fn can_be_beaten(problem: &Problem, budget: &Budget) -> Result<bool, Stop> {
    eve_wins_with(problem, budget, |mut game, first_costs, unit| {
        // Slacks are multiples of the unit, so strictness is a fee of one unit on the first cost.
        for &edge in first_costs {
            game.set_weight(edge, game.weight(edge) - unit);
        }
        game
    })
}

/// Whether Eve stays within the additive part on the inputs whose least cost is 0. If she cannot,
/// she keeps no ratio at all.
pub fn survives_free_inputs(problem: &Problem, budget: &Budget) -> Result<bool, Stop> {
    eve_wins_with(problem, budget, |game, first_costs, _| {
        game.map_edges(|_, edge| first_costs.binary_search(&edge).is_err().then(|| game.edge(edge)))
    })
}

/// Solves the pair game after `change` has dealt with the edges on which the rival first pays.
fn eve_wins_with(
    problem: &Problem,
    budget: &Budget,
    change: impl FnOnce(Arena, &[EdgeId], &Number) -> Arena,
) -> Result<bool, Stop> {
    let states = problem.model.arena.vertex_count();
    let referee = Referee::new(problem.with_model(with_paid_copy(&problem.model)));
    let (game, index) = Domain::solve(&referee, budget)?.safe_pairs(&referee, budget)?;
    let start = &referee.rule.start;
    let unit = Number::ONE / common_denominator(game.weights().iter().chain([start]));
    let rival_has_paid = |vertex| vertex != FATAL && index.pair(vertex).1.index() >= states;
    let first_costs = game
        .all_edges()
        .filter(|&(from, edge)| !rival_has_paid(from) && rival_has_paid(game.edge(edge).to));
    let first_costs: Vec<_> = first_costs.map(|(_, edge)| edge).collect();
    let floor = Threshold::solve(Arc::new(change(game, &first_costs, &unit)), None, false, budget)?;
    let mut knowledge = Knowledge::new(floor, index.views(), start, false, budget)?;
    Ok(matches!(knowledge.decide(&[(START, start.clone())], budget)?, Decision::Eve(_)))
}

/// Two copies of the model's arena. A run moves to the second with its first cost.
fn with_paid_copy(model: &Model) -> Model {
    let (arena, states) = (&model.arena, model.arena.vertex_count());
    let mut builder = ArenaBuilder::default();
    for has_paid in [false, true] {
        for from in arena.vertices() {
            builder.add_vertex(arena.vertex(from));
            for id in arena.edge_ids(from) {
                let edge = arena.edge(id);
                let offset = if has_paid || !arena.weight(id).is_zero() { states } else { 0 };
                builder.add_edge(Edge { to: VertexId::new(edge.to.index() + offset), ..edge });
            }
        }
    }
    // The rules know only the vertices of the first copy.
    Model { arena: builder.finish(arena.weights().clone()), rules: None, ..model.clone() }
}
