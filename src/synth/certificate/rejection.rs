//! The claims by which Adam forces a rejected pair. They hold for any slack.

use super::topic::{Draft, Topic};
use crate::model::{Number, Player, ProofStep, Scope, VertexId};
use crate::referee::Referee;
use crate::synth::reduce::Domain;

/// The solved domain of a model with words.
#[derive(Clone, Copy)]
pub struct RejectionClaims<'a> {
    pub referee: &'a Referee,
    pub domain: &'a Domain,
}

impl RejectionClaims<'_> {
    /// The topic after Eve's run has gone to `own`, against the worst of the runs that leave
    /// `rival` with any output.
    pub fn after_answer(&self, own: Option<VertexId>, rival: VertexId) -> Option<Topic> {
        let referee = self.referee;
        let live = referee.live_edges(rival).map(|edge| edge.to);
        let rival = live.min_by_key(|&to| match self.if_live(own) {
            Some(own) => Some(self.domain.rank(referee, own, to).unwrap_or(u32::MAX)),
            None => referee.distance(to),
        })?;
        Some(Topic::Rejection { own, rival })
    }

    pub fn draft(&self, own: Option<VertexId>, rival: VertexId) -> Option<Draft> {
        let arena = self.referee.arena();
        let is_accepted = own.is_some_and(|own| arena.is_critical(own));
        let (action, next) = match arena.owner(rival) {
            Player::Adam if arena.is_critical(rival) && !is_accepted => {
                (ProofStep::Stop, Vec::new())
            }
            Player::Adam => self.input(own, rival)?,
            Player::Eve => (ProofStep::EveMoves, self.answers(own, rival)?),
        };
        let runs = vec![(rival, Number::ZERO)];
        Some(Draft { own, runs, scope: Scope::Any, action, next, fallback: None })
    }

    /// Adam follows his attractor, and once Eve cannot be accepted, the shortest way to the domain.
    fn input(&self, own: Option<VertexId>, rival: VertexId) -> Option<(ProofStep, Vec<Topic>)> {
        let (referee, arena) = (self.referee, self.referee.arena());
        let label = match self.if_live(own) {
            Some(own) => self.domain.advance(referee, own, rival)?,
            None => {
                let ways = arena.edges(rival).iter();
                ways.filter_map(|edge| Some((referee.distance(edge.to)?, edge.label))).min()?.1
            }
        };
        let after = |state| Some(arena.edge(arena.edge_on(state, label)?).to);
        let next = Topic::Rejection { own: own.and_then(after), rival: after(rival)? };
        Some((ProofStep::AdamPlays(label), vec![next]))
    }

    fn answers(&self, own: Option<VertexId>, rival: VertexId) -> Option<Vec<Topic>> {
        let edges = own.map_or(&[][..], |own| self.referee.arena().edges(own));
        if edges.is_empty() {
            return Some(vec![self.after_answer(None, rival)?]);
        }
        edges.iter().map(|edge| self.after_answer(Some(edge.to), rival)).collect()
    }

    /// The state of Eve's run, unless that can no longer be accepted.
    fn if_live(&self, own: Option<VertexId>) -> Option<VertexId> {
        own.filter(|&own| self.referee.is_live(own))
    }
}
