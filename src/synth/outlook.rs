//! How Eve stands in each state of a file with rules, whatever play has led there.

use super::Solution;
use crate::model::{Budget, Extended, LabelId, Stop, VertexId};
use crate::solve::Need;

/// A solution that is complete enough to speak of every state.
pub struct Outlook<'a>(&'a Solution);

impl Solution {
    /// Solves what is still missing for that.
    pub fn outlook(&mut self, budget: &Budget) -> Result<Outlook<'_>, Stop> {
        let objective = &self.referee.problem.goal.objective;
        if objective.has_bound() && !objective.has_rivals() {
            self.whole_engine(budget)?;
        }
        self.without_tricks(budget)?;
        Ok(Outlook(self))
    }
}

impl Outlook<'_> {
    /// Whether Eve can keep the guarantees from `state`. In a file that is no contract: whether her
    /// run can be accepted from there whenever another one is, and some is.
    pub fn is_safe(&self, state: VertexId) -> bool {
        let referee = &self.0.referee;
        let is_alive = referee.model().kind.is_contract() || referee.is_live(state);
        is_alive && self.0.can_follow(state, state)
    }

    /// The slack from which she wins at `state`. `None` if that depends on the rivals.
    pub fn need(&self, state: VertexId) -> Option<Need> {
        let always = |slack| Some(Need { slack, strict: false });
        if !self.is_safe(state) {
            always(Extended::PlusInfinity)
        } else if self.0.referee.problem.goal.objective.has_bound() {
            self.0.need_at(state)
        } else {
            always(Extended::MinusInfinity)
        }
    }

    /// Her answers at `asked` after which she can still win, with enough slack.
    pub fn good_answers(&self, asked: VertexId) -> impl Iterator<Item = LabelId> {
        let arena = self.0.referee.arena();
        let is_good = move |&edge: &_| {
            self.0.safe_edges().is_none_or(|safe| safe[edge])
                && self
                    .need(arena.edge(edge).to)
                    .is_none_or(|it| it.slack != Extended::PlusInfinity)
        };
        arena.edge_ids(asked).filter(is_good).map(|edge| arena.edge(edge).label)
    }

    /// The answer of her strategy at `asked`, where she can win. `None` if it depends on the rivals.
    pub fn answer(&self, asked: VertexId) -> Option<LabelId> {
        if self.0.referee.has_rivals() {
            return None;
        }
        let is_good = |answer: &LabelId| self.good_answers(asked).any(|it| it == *answer);
        let restrained =
            self.0.restrained().filter(|it| Outlook(it).good_answers(asked).next().is_some());
        [restrained, Some(self.0)]
            .into_iter()
            .flatten()
            .filter_map(|it| it.positional_move(asked))
            .find(is_good)
    }
}
