//! Solves a problem in which Adam may make only some of his moves.
//!
//! The limit binds him by the state of Eve's run. The domain and the best values stay those of the
//! whole model, so Eve may now get away with outputs that are not domain-safe.

use super::Solution;
use super::engine::solve;
use super::reduce::pairs::{self, Allows, Purpose, Recipe, START};
use super::reduce::subsets;
use crate::model::{Budget, EdgeId, Extended, IdVec, Player, Stop};
use crate::referee::Referee;
use crate::solve::knowledge::{Decision, Knowledge};

/// Whether Adam wins if, at a vertex of his, he may play a label only where `allows` says so.
pub fn adam_wins_with(referee: &Referee, allows: Allows, budget: &Budget) -> Result<bool, Stop> {
    let (model, arena, rule) = (referee.model(), referee.arena(), &referee.rule);
    if let Some(ending) = referee.ending(&referee.start()) {
        return Ok(ending.winner() == Player::Adam);
    }
    let allows = |from, label| arena.owner(from) == Player::Eve || allows(from, label);
    if !model.has_words() || (model.kind.is_contract() && !referee.has_rivals()) {
        let kept: IdVec<EdgeId, bool> =
            arena.all_edges().map(|(from, edge)| allows(from, arena.edge(edge).label)).collect();
        let limited = referee.problem.with_model(model.without(|edge| !kept[edge]));
        return Ok(Solution::won(&limited, budget)?.is_none());
    }
    let solve = |game| solve(referee, game, budget);
    if !referee.has_rivals() {
        let game = solve(subsets::build(referee, &allows, budget)?)?;
        if referee.has_rate() {
            return Ok(game.least_slack(START) == Extended::PlusInfinity);
        }
        return Ok(!game.eve_wins(START, &rule.start));
    }
    let recipe = Recipe { rule: Some(rule), allows: &allows, purpose: Purpose::Play };
    let (game, index) = pairs::build(referee, recipe, budget)?;
    let mut knowledge = Knowledge::new(solve(game)?, index.views(), &rule.start, false, budget)?;
    Ok(matches!(knowledge.decide(&[(START, rule.start.clone())], budget)?, Decision::Adam { .. }))
}
