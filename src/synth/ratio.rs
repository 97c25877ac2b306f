//! Proves that a ratio is the least one, which needs a strict form that `ratio` itself lacks.

use std::sync::Arc;

use super::Referee;
use super::domain::Domain;
use super::engine::safe_pairs;
use super::pairs::{FATAL, START};
use crate::model::number::common_denominator;
use crate::model::{ArenaBuilder, Budget, Edge, Model, Number, Problem, Stop, VertexId};
use crate::solve::Threshold;
use crate::solve::knowledge::{Decision, Knowledge};

/// Whether Eve keeps the ratio of `problem`, and strictly so wherever the least cost is not 0.
/// If she cannot, she keeps no smaller ratio.
pub fn can_be_beaten(problem: &Problem, budget: &Budget) -> Result<bool, Stop> {
    let states = problem.model.arena.vertex_count();
    let referee = Referee::new(Problem {
        model: Arc::new(with_paid_copy(&problem.model)),
        goal: problem.goal.clone(),
    });
    let (mut game, index) = safe_pairs(&referee, &Domain::solve(&referee, budget)?, budget)?;
    // Slacks are multiples of one unit, so strictness is a fee of one unit on the rival's first cost.
    let start = &referee.rule.start;
    let unit = Number::ONE / common_denominator(game.weights().iter().chain([start]));
    let rival_has_paid = |vertex| vertex != FATAL && index.pair(vertex).1.index() >= states;
    let first_costs = game
        .all_edges()
        .filter(|&(from, edge)| !rival_has_paid(from) && rival_has_paid(game.edge(edge).to));
    for (_, edge) in first_costs.collect::<Vec<_>>() {
        game.set_weight(edge, game.weight(edge) - &unit);
    }
    let floor = Threshold::solve(Arc::new(game), None, false, budget)?;
    let mut knowledge = Knowledge::new(floor, index.views(), start, true, budget)?;
    Ok(matches!(knowledge.decide(&[(START, start.clone())], budget)?, Decision::Eve(_)))
}

/// Two copies of the model's arena. A run moves to the second with its first cost.
fn with_paid_copy(model: &Model) -> Model {
    let (arena, states) = (&model.arena, model.arena.vertex_count());
    let mut builder = ArenaBuilder::default();
    for (has_paid, from) in
        [false, true].into_iter().flat_map(|paid| arena.vertices().map(move |from| (paid, from)))
    {
        builder.add_vertex(arena.vertex(from));
        for edge in arena.edge_ids(from) {
            let offset = if has_paid || !arena.weight(edge).is_zero() { states } else { 0 };
            builder.add_edge(Edge {
                to: VertexId::new(arena.edge(edge).to.index() + offset),
                ..arena.edge(edge)
            });
        }
    }
    Model { arena: builder.finish(arena.weights().clone()), ..model.clone() }
}
