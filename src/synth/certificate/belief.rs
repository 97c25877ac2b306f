//! The claims in which Eve must guess. Their runs and bounds are the beliefs that were refuted.

use super::threshold::GameClaims;
use super::topic::{Draft, Spot, Topic};
use crate::model::{LabelId, Number, Player, ProofStep, Scope, VertexId};
use crate::solve::knowledge::{Belief, UNSEEN};

/// The topic of a belief that Adam wins. The search decides beliefs only at his turn, so at Eve's
/// the belief is its own topic.
pub fn topic(in_game: &mut GameClaims, cells: Vec<(VertexId, Number)>) -> Option<Topic> {
    let game = in_game.game();
    if let Some((vertex, slack)) = cells.iter().find(|(at, slack)| !game.eve_wins(*at, slack)) {
        return in_game.enter(Spot { vertex: *vertex, rivals: None }, slack);
    }
    if game.arena().owner(cells.first()?.0) == Player::Eve {
        return Some(Topic::Belief { cells, label: None });
    }
    let (cells, label) = in_game.engine.knowledge()?.refutation(&cells)?;
    Some(Topic::Belief { cells, label: Some(label) })
}

/// `label` is Adam's move, if it is his turn.
pub fn draft(in_game: &mut GameClaims, cells: &Belief, label: Option<LabelId>) -> Option<Draft> {
    let (first, _) = *cells.first()?;
    let topic_after = |in_game: &mut GameClaims, label| {
        let mut next = after(in_game, cells, label);
        if in_game.is_unseen(next.first()?.0) {
            next = after(in_game, &next, UNSEEN);
        }
        topic(in_game, next)
    };
    let (action, next) = match label {
        Some(label) => (in_game.action(label), vec![topic_after(in_game, label)?]),
        None => (ProofStep::EveMoves, in_game.answers(first, topic_after)?),
    };
    let own = in_game.own(first);
    let runs = cells.iter().map(|(vertex, slack)| (in_game.run(*vertex), slack.clone())).collect();
    Some(Draft { own, runs, scope: Scope::Bounded, action, next, fallback: None })
}

/// Moves each cell along its edges with this label, and keeps the least slack of each target.
fn after(in_game: &GameClaims, cells: &Belief, label: LabelId) -> Vec<(VertexId, Number)> {
    let mut next = Vec::new();
    for (vertex, slack) in cells {
        let edges = in_game.game().arena().edges(*vertex).iter().filter(|edge| edge.label == label);
        next.extend(edges.map(|edge| (edge.to, in_game.slack_after(*vertex, slack, edge))));
    }
    next.sort_unstable();
    next.dedup_by_key(|(vertex, _)| *vertex);
    next
}
