//! What a solved game tells about a problem, beyond who wins it.

use super::Solution;
use crate::model::{Budget, Extended, LabelId, Number, Player, Stop, Unreduced, VertexId};
use crate::referee::Position;
use crate::solve::Need;

impl Solution {
    /// Whether Adam can lower some slack without end and then force a critical moment, even if Eve
    /// sees everything and stays accepted. The start must have been judged, without a shortcut.
    pub fn adam_can_pump(&self) -> bool {
        let needs = self.needs(&self.referee.start());
        needs.iter().any(|(_, need)| need.slack == Extended::PlusInfinity)
    }

    /// In a solved threshold game: the slack from which Eve wins at `vertex`, if her run there
    /// [can follow](Solution::can_follow) all the others.
    pub fn need_at(&self, vertex: VertexId) -> Option<Need> {
        let engine = self.engine.as_ref()?;
        (engine.is_positional() && !self.referee.has_rivals()).then(|| engine.game().need(vertex))
    }

    /// Whether it is known that Eve's run at `own` can be accepted whenever one at `rival` is.
    pub fn can_follow(&self, own: VertexId, rival: VertexId) -> bool {
        let Some(domain) = &self.domain else { return true };
        domain.rank(&self.referee, own, rival).is_none()
    }

    /// The size of the game that decided the domain.
    pub fn domain_edges(&self) -> usize {
        self.domain.as_ref().map_or(0, |domain| domain.size())
    }

    /// The size of the game for the weights, once it is built.
    pub fn weighted_edges(&self) -> usize {
        self.engine.as_ref().map_or(0, |engine| engine.game().arena().edge_count())
    }

    /// Each slack of `position` with the least that Eve would need if she saw everything. Empty
    /// where the weights do not matter, or a [shortcut](Solution::quick_winner) does not know.
    pub fn needs(&self, position: &Position) -> Vec<(Unreduced, Need)> {
        if position.has_left_domain() || self.is_doomed(position) {
            return Vec::new();
        }
        match &self.engine {
            Some(engine) => engine.needs(&self.referee, position),
            None => self.shortcut().and_then(|judge| judge.needs(position)).unwrap_or_default(),
        }
    }

    /// Who wins from `position`. Under a discount the needs often tell, which avoids reducing the
    /// long fractions of a long play.
    pub fn winner_at(&mut self, position: &Position, budget: &Budget) -> Result<Player, Stop> {
        if self.referee.rule.growth.is_some() && self.referee.ending(position).is_none() {
            let needs = self.needs(position);
            if needs.iter().any(|(slack, need)| !need.is_met_by_unreduced(slack)) {
                return Ok(Player::Adam);
            }
            let sees_all = self.engine.as_ref().is_some_and(|engine| engine.is_positional());
            if sees_all && !needs.is_empty() {
                return Ok(Player::Eve);
            }
        }
        Ok(self.decide(position, budget)?.winner())
    }

    /// Whether positions are judged by searches over what Eve knows. Meeting [`Solution::needs`]
    /// is then necessary for a win, but not enough.
    pub fn is_searching(&self) -> bool {
        self.knowledge().is_some()
    }

    /// By how much Eve's slack exceeds the least that wins, if that takes no search. She must be able
    /// to stay accepted from `position`, and under `best` she must win it.
    pub fn known_spare(&self, position: &Position) -> Option<Extended> {
        if !self.referee.problem.goal.objective.has_bound() {
            return None;
        }
        if position.has_left_domain() {
            return Some(Extended::PlusInfinity);
        }
        if self.is_searching() {
            return None;
        }
        let margins = self.needs(position).into_iter().map(|(slack, need)| need.margin(&slack));
        match margins.min()? {
            // Under `rate` she wins with any slack where she wins with some.
            Extended::Finite(_) if self.referee.has_rate() => Some(Extended::PlusInfinity),
            spare => Some(spare),
        }
    }

    /// Under `rate`: the least credit, from 0 up, that added to the slack of `position` lets Eve
    /// keep it at 0 or above at every critical moment from there on. `None` if Adam wins there.
    pub fn least_credit(
        &mut self,
        position: &Position,
        budget: &Budget,
    ) -> Result<Option<Number>, Stop> {
        if self.decide(position, budget)?.winner() == Player::Adam {
            return Ok(None);
        }
        self.engine(budget)?;
        let lacking = -self.margin(position);
        Ok(Some(lacking.finite().cloned().unwrap_or_default().max(Number::ZERO)))
    }

    /// Under `rate`, where Eve is safe: `None` if `credit` is enough from `position` on, and else the
    /// move with which Adam uses it up, if he needs a certain one. The engine must be built.
    pub fn attack_on_credit(
        &self,
        position: &Position,
        credit: &Number,
    ) -> Option<Option<LabelId>> {
        let engine = self.engine.as_ref()?;
        let cells = engine.belief(&self.referee, &position.clone().with_lead(credit));
        Some(engine.game().most_urgent(&cells)?.label)
    }

    /// By how much Eve's slacks exceed their [needs](Solution::needs), as a guide to good play.
    pub fn margin(&self, position: &Position) -> Extended {
        if self.is_doomed(position) {
            return Extended::MinusInfinity;
        }
        let margins = self.needs(position).into_iter().map(|(slack, need)| need.margin(&slack));
        margins.min().unwrap_or(Extended::PlusInfinity)
    }
}
