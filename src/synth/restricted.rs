//! Solves a problem in which Adam may make only some of his moves.
//!
//! The limit binds him by the state of Eve's run. The domain and the best values stay those of the
//! whole model, so Eve may now get away with outputs that are not domain-safe.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::pairs::{self, FATAL, Recipe, START};
use super::{Referee, Solution};
use crate::model::{
    Arena, ArenaBuilder, Budget, Edge, LabelId, Number, Objective, Player, Problem, Stake, Stop,
    Vertex, VertexId, WeightId,
};
use crate::solve::Threshold;
use crate::solve::knowledge::{Decision, Knowledge};

/// Whether Adam wins if, at a vertex of his, he may play a label only where `allows` says so.
pub fn adam_wins_with(
    referee: &Referee,
    allows: &dyn Fn(VertexId, LabelId) -> bool,
    budget: &Budget,
) -> Result<bool, Stop> {
    let (model, rule) = (referee.model(), &referee.rule);
    if let Some(ending) = referee.ending(&referee.start()) {
        return Ok(ending.winner() == Player::Adam);
    }
    let allows = |from, label| model.arena.owner(from) == Player::Eve || allows(from, label);
    if !model.has_words() {
        let kept: Vec<_> = model
            .arena
            .all_edges()
            .map(|(from, edge)| allows(from, model.arena.edge(edge).label))
            .collect();
        let limited = Problem {
            model: Arc::new(model.without(|edge| !kept[edge.index()])),
            goal: referee.problem.goal.clone(),
        };
        return Ok(Solution::won(&limited, budget)?.is_none());
    }
    let solve =
        |game| Threshold::solve(Arc::new(game), rule.discount().as_ref(), rule.strict, budget);
    if !referee.has_rivals() {
        return Ok(!solve(subset_game(referee, &allows, budget)?)?.eve_wins(START, &rule.start));
    }
    let (game, index) =
        pairs::build(referee, Recipe { rule: Some(rule), allows: &allows }, budget)?;
    let mut knowledge = Knowledge::new(solve(game)?, index.views(), &rule.start, false, budget)?;
    Ok(matches!(knowledge.decide(&[(START, rule.start.clone())], budget)?, Decision::Adam { .. }))
}

/// A threshold game on Eve's state and the set of all states that the input reaches.
fn subset_game(
    referee: &Referee,
    allows: &dyn Fn(VertexId, LabelId) -> bool,
    budget: &Budget,
) -> Result<Arena, Stop> {
    let (model, arena) = (referee.model(), &referee.model().arena);
    let successors = |states: &[VertexId], input: Option<LabelId>| {
        let edges = states.iter().flat_map(|&state| arena.edges(state));
        let taken = edges.filter(|edge| {
            referee.is_live(edge.to) && input.is_none_or(|input| edge.label == input)
        });
        let mut next: Vec<_> = taken.map(|edge| referee.twin(edge.to)).collect();
        next.sort_unstable();
        next.dedup();
        next
    };
    let mut nodes = IndexSet::<(VertexId, Vec<VertexId>), FxBuildHasher>::default();
    nodes.insert((model.initial, vec![referee.twin(model.initial)]));
    let mut game = ArenaBuilder::default();
    game.add_vertex(Vertex { owner: Player::Adam, stake: Stake::Fatal, timed: true });
    let mut bytes = 0;
    // The first node is built twice: as the start, and as an ordinary vertex.
    while let Some((own, states)) = nodes.get_index(game.vertex_count().saturating_sub(2)).cloned()
    {
        bytes += 400 + 4 * states.len();
        budget.check_memory(bytes)?;
        let vertex = arena.vertex(own);
        let stake = match states.iter().any(|&state| arena.is_critical(state)) {
            true if !arena.is_critical(own) => Stake::Fatal,
            in_domain => Stake::critical_if(in_domain && game.vertex_count() != START.index()),
        };
        game.add_vertex(Vertex { stake, ..vertex });
        let is_adams = vertex.owner == Player::Adam;
        let labels = if is_adams {
            model.inputs.clone()
        } else {
            arena.edges(own).iter().map(|edge| edge.label).collect()
        };
        for label in labels.into_iter().filter(|&label| stake != Stake::Fatal && allows(own, label))
        {
            let next = successors(&states, is_adams.then_some(label));
            match arena
                .edge_on(own, label)
                .map(|edge| arena.edge(edge))
                .filter(|edge| referee.is_live(edge.to))
            {
                _ if next.is_empty() => continue,
                Some(edge) => game.add_edge(Edge {
                    to: VertexId::new(nodes.insert_full((edge.to, next)).0 + 2),
                    ..edge
                }),
                None => game.add_edge(Edge { label, weight: WeightId(0), to: FATAL }),
            };
        }
    }
    let game = game.finish(arena.weights().clone());
    Ok(match referee.problem.goal.objective {
        Objective::Boolean => game.with_weights(|_| Number::ZERO),
        _ => game.drifted(&referee.rule.drift),
    })
}
