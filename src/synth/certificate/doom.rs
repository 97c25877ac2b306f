//! The claims by which Adam breaks a contract. They hold for any slack, and need no rival.

use super::topic::{Draft, Topic};
use crate::model::{Arena, Number, Player, ProofStep, Scope, VertexId};
use crate::solve::Attractor;

/// Adam follows `doomed`, his attractor to the fatal vertices, from `own`.
pub fn draft(arena: &Arena, doomed: &Attractor, own: VertexId) -> Option<Draft> {
    let (action, next) = match arena.owner(own) {
        _ if arena.is_fatal(own) => (ProofStep::Stop, Vec::new()),
        Player::Adam => {
            let input = doomed.advance(arena, own)?;
            let next = Topic::Doom(arena.edge(arena.edge_on(own, input)?).to);
            (ProofStep::AdamPlays(input), vec![next])
        }
        Player::Eve => {
            let next = arena.edges(own).iter().map(|edge| Topic::Doom(edge.to));
            (ProofStep::EveMoves, next.collect())
        }
    };
    let runs = vec![(own, Number::ZERO)];
    Some(Draft { own: Some(own), runs, scope: Scope::Any, action, next, fallback: None })
}
