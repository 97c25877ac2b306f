//! The claims by which Adam breaks a contract. They hold for any slack, and need no rival.

use super::rejection::RejectionClaims;
use super::topic::{Draft, Topic};
use crate::model::{Number, Player, ProofStep, Scope, VertexId};

/// Adam follows his attractor to the fatal vertices from `own`.
pub fn draft(RejectionClaims { referee, domain }: RejectionClaims, own: VertexId) -> Option<Draft> {
    let (arena, doomed) = (referee.arena(), domain.doomed_vertices()?);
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
