//! The claims in which Eve must guess. Their runs and bounds are the beliefs that were refuted.

use super::floor::Floor;
use super::topic::{Draft, Spot, Topic};
use crate::model::{LabelId, Number, Player, ProofStep, Scope, VertexId};
use crate::solve::knowledge::{Belief, UNSEEN};

/// The topic of a belief that Adam wins. The search decides beliefs only at his turn, so at Eve's
/// the belief is its own topic.
pub fn topic(floor: &mut Floor, cells: Vec<(VertexId, Number)>) -> Option<Topic> {
    let game = floor.game();
    if let Some((vertex, slack)) = cells.iter().find(|(at, slack)| !game.eve_wins(*at, slack)) {
        return floor.enter(Spot { vertex: *vertex, rivals: None }, slack);
    }
    if game.arena().owner(cells.first()?.0) == Player::Eve {
        return Some(Topic::Belief { cells, label: None });
    }
    let (cells, label) = floor.engine.knowledge()?.refutation(&cells)?;
    Some(Topic::Belief { cells, label: Some(label) })
}

/// `label` is Adam's move, if it is his turn.
pub fn draft(floor: &mut Floor, cells: &Belief, label: Option<LabelId>) -> Option<Draft> {
    let (first, _) = *cells.first()?;
    let topic_after = |floor: &mut Floor, label| {
        let mut next = after(floor, cells, label);
        if floor.is_unseen(next.first()?.0) {
            next = after(floor, &next, UNSEEN);
        }
        topic(floor, next)
    };
    let (action, next) = match label {
        Some(label) => (floor.action(label), vec![topic_after(floor, label)?]),
        None => (ProofStep::Wait, floor.answers(first, topic_after)?),
    };
    let own = floor.own(first);
    let runs = cells.iter().map(|(vertex, slack)| (floor.run(*vertex), slack.clone())).collect();
    Some(Draft { own, runs, scope: Scope::Bounded, action, next, fallback: None })
}

/// Moves each cell along its edges with this label, and keeps the least slack of each target.
fn after(floor: &Floor, cells: &Belief, label: LabelId) -> Vec<(VertexId, Number)> {
    let mut next = Vec::new();
    for (vertex, slack) in cells {
        let edges = floor.game().arena().edges(*vertex).iter().filter(|edge| edge.label == label);
        next.extend(edges.map(|edge| (edge.to, floor.slack_after(*vertex, slack, edge))));
    }
    next.sort_unstable();
    next.dedup_by_key(|(vertex, _)| *vertex);
    next
}
