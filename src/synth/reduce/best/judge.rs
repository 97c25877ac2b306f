//! What the estimates say about a position: its winner, and the winner's move.
//!
//! The *rank* of a pair with a slack is the time at which its estimate first rose above that slack.
//! That rise came from estimates that were stored earlier. So Adam has an input after which,
//! whatever Eve answers, some rival has a lower rank, until the objective fails.

use super::equation::{Question, settled};
use super::estimates::Estimates;
use crate::model::{LabelId, Player, Unreduced, VertexId};
use crate::referee::{Position, Referee};
use crate::solve::Need;
use crate::synth::reduce::Domain;

/// The estimates, with the problem that they are of. Its methods take positions that have not
/// ended, and from which Eve can stay accepted.
#[derive(Clone, Copy)]
pub struct Judge<'a> {
    pub estimates: &'a Estimates,
    pub referee: &'a Referee,
    pub domain: &'a Domain,
}

impl Judge<'_> {
    /// `None` if the slack lies between the bounds.
    pub fn winner(&self, position: &Position) -> Option<Player> {
        if self.meets(position, &self.estimates.lower)? {
            self.meets(position, self.estimates.upper()?)?.then_some(Player::Eve)
        } else {
            Some(Player::Adam)
        }
    }

    /// Each slack of `position` with its need, if the bounds agree on all of them.
    pub fn needs(&self, position: &Position) -> Option<Vec<(Unreduced, Need)>> {
        let (own, upper) = (position.at()?, self.estimates.upper()?);
        let exact = |(rival, slack)| {
            let need = self.estimate(own, rival, upper)?;
            let is_exact = need == self.estimate(own, rival, &self.estimates.lower)?;
            let need = Need { slack: self.estimates.equation.unscaled(need), strict: false };
            is_exact.then_some((slack, need))
        };
        self.referee.unreduced_slacks(position).into_iter().map(exact).collect()
    }

    /// Eve's best answer to a rival in her own state. Where she wins it gives nothing away, and by
    /// transitivity it is then good against all rivals.
    pub fn defence(&self, at: VertexId) -> Option<LabelId> {
        let (question, upper) = (self.question(at), self.estimates.upper()?);
        let need = |answer: &_| self.estimates.equation.need_with(answer, &question, upper);
        question.safe.iter().min_by_key(|answer| need(answer)).map(|answer| answer.label)
    }

    /// A rank that falls with every move while Adam attacks, and his input if it is his turn.
    /// `None` unless the history shows that he wins.
    pub fn attack(&self, position: &Position) -> Option<(u32, Option<LabelId>)> {
        let (equation, own) = (&self.estimates.equation, position.at()?);
        let slacks = self.referee.slacks(position).into_iter();
        let slacks = slacks.map(|(rival, slack)| (rival, equation.scaled_slack(&slack)));
        if position.turn == Player::Eve {
            let ours = self.question(own);
            let rank = |(rival, slack)| self.rank_to_answer(&ours, &self.question(rival), slack);
            return Some((slacks.filter_map(rank).min()?, None));
        }
        let own = equation.row_of(own)?;
        let ranked = |(rival, slack)| {
            let rival = equation.row_of(rival)?;
            Some((self.rank(own, rival, slack)?, rival, slack))
        };
        let (rank, rival, slack) = slacks.filter_map(ranked).min()?;
        let inputs = equation.rows[rival as usize].inputs.iter().filter_map(|theirs| {
            let ours = equation.rows[own as usize].on(theirs.label)?;
            let slack = slack + ours.weight - theirs.weight;
            Some((self.rank_to_answer(&ours.question, &theirs.question, slack)?, theirs.label))
        });
        Some((rank, Some(inputs.min()?.1)))
    }

    /// It is even, and the odd ranks are for the middle of a round. 0 where the objective fails now.
    fn rank(&self, own: u32, rival: u32, slack: i64) -> Option<u32> {
        let rows = &self.estimates.equation.rows;
        let (own, rival) = (own as usize, rival as usize);
        if rows[rival].is_final && (slack < 0 || !rows[own].is_final) {
            return Some(0);
        }
        let cell = own * rows.len() + rival;
        let sweep = self.estimates.history.iter().position(|needs| slack < needs[cell])?;
        Some(2 * (1 + sweep * rows.len() + own) as u32)
    }

    /// One above the rank after the answer of Eve's with the highest rank and the rival's with the lowest.
    fn rank_to_answer(&self, ours: &Question, theirs: &Question, slack: i64) -> Option<u32> {
        let mut highest = 0;
        for answer in &ours.safe {
            let ranks = theirs.all.iter().filter_map(|other| {
                self.rank(answer.to, other.to, slack + answer.weight - other.weight)
            });
            highest = highest.max(ranks.min()?);
        }
        Some(highest + 1)
    }

    /// Whether every slack of `position` reaches its entry of `needs`.
    fn meets(&self, position: &Position, needs: &[i64]) -> Option<bool> {
        let own = position.at()?;
        for (rival, slack) in self.referee.slacks(position) {
            if self.estimates.equation.scaled_slack(&slack) < self.estimate(own, rival, needs)? {
                return Some(false);
            }
        }
        Some(true)
    }

    /// `None` for a state that the start does not reach.
    fn estimate(&self, own: VertexId, rival: VertexId, needs: &[i64]) -> Option<i64> {
        let equation = &self.estimates.equation;
        if self.referee.arena().owner(own) == Player::Eve {
            let (ours, theirs) = (self.question(own), self.question(rival));
            return Some(settled(equation.need_to_answer(&ours, &theirs, needs)));
        }
        let (own, rival) = (equation.row_of(own)?, equation.row_of(rival)?);
        Some(needs[own as usize * equation.rows.len() + rival as usize])
    }

    fn question(&self, state: VertexId) -> Question {
        self.estimates.equation.question(self.referee, self.domain, state)
    }
}
