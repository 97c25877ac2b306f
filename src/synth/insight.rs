//! What a solved game tells about a problem, beyond who wins it.

use super::Solution;
use super::reduce::Engine;
use crate::model::{Extended, VertexId};
use crate::solve::Need;

impl Solution {
    /// Whether Adam can lower some slack without end and then force a critical moment, even if Eve
    /// sees everything and stays accepted. The start must have been judged.
    pub fn adam_can_pump(&self) -> bool {
        let needs = self.needs(&self.referee.start());
        needs.iter().any(|(_, need)| need.slack == Extended::PlusInfinity)
    }

    /// In a solved threshold game: the slack from which Eve wins at `vertex`, if her run there
    /// [can follow](Solution::can_follow) all the others.
    pub fn need_at(&self, vertex: VertexId) -> Option<Need> {
        match self.engine.as_ref()? {
            Engine::Direct(threshold) => Some(threshold.need(vertex)),
            Engine::Pairs(..) | Engine::Rivals(..) | Engine::Hidden(_) | Engine::Work(_) => None,
        }
    }

    /// Whether it is known that Eve's run at `own` can be accepted whenever one at `rival` is.
    pub fn can_follow(&self, own: VertexId, rival: VertexId) -> bool {
        let Some(domain) = &self.domain else { return true };
        !domain.doomed.contains(domain.pair(&self.referee, own, rival))
    }

    /// The size of the game that decided the domain.
    pub fn domain_edges(&self) -> usize {
        self.domain.as_ref().map_or(0, |domain| domain.game.edge_count())
    }

    /// The size of the game for the weights, once it is built.
    pub fn weighted_edges(&self) -> usize {
        self.engine.as_ref().map_or(0, |engine| engine.floor().arena().edge_count())
    }
}
