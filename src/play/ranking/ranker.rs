//! Computes the figures by which the moves of a position are ranked.

use std::sync::Arc;

use super::prospect::{Prospect, Rounds, nearest_misses};
use super::rounds::{self, Aim};
use crate::model::{Budget, Extended, LabelId, Player};
use crate::referee::{Position, Referee};
use crate::synth::BoundFromPosition;

/// Ranks moves. It has a solution of its own, so that no move of the machine's waits for it.
pub struct Ranker {
    referee: Arc<Referee>,
    /// Made for the first position, and kept for the others.
    bounds: Option<BoundFromPosition>,
}

impl Ranker {
    pub fn new(referee: Arc<Referee>) -> Self {
        Self { referee, bounds: None }
    }

    /// Fills in what `prospects` lack, as far as the budget goes. They are those of the legal moves
    /// at `position`, and each is reported with its index whenever it has gained a figure.
    pub fn rank(
        &mut self,
        position: &Position,
        prospects: &mut [Prospect],
        budget: &Budget,
        mut report: impl FnMut(usize, &Prospect),
    ) {
        let referee = &*self.referee;
        if self.bounds.is_none() {
            self.bounds = BoundFromPosition::new(&referee.problem, budget).ok();
        }
        let Some(bounds) = &mut self.bounds else { return };
        let labels = referee.moves(position);
        debug_assert_eq!(labels.len(), prospects.len());
        let report = &mut report;
        let mut ranking = Ranking { referee, bounds, position, labels, prospects, budget, report };
        ranking.count_rounds();
        if referee.problem.goal.objective.has_bound() {
            ranking.add_bounds_and_spares();
            ranking.time_nearest_misses();
        }
    }
}

/// The work on one position.
struct Ranking<'a> {
    referee: &'a Referee,
    bounds: &'a mut BoundFromPosition,
    position: &'a Position,
    labels: Vec<LabelId>,
    prospects: &'a mut [Prospect],
    budget: &'a Budget,
    report: &'a mut dyn FnMut(usize, &Prospect),
}

impl Ranking<'_> {
    fn after(&self, index: usize) -> Position {
        self.referee.after(self.position, self.labels[index])
    }

    /// Half the time left, so that a search that never ends leaves time for the other figures.
    fn share(&self) -> Budget {
        self.budget.leaving(2)
    }

    fn rounds(&self, aim: Aim, roots: Vec<Position>) -> Vec<Rounds> {
        rounds::needed(self.referee, self.bounds.solution(), aim, roots, &self.share())
    }

    /// Adds the rounds to the moves that Adam wins. A win that is found settles an unknown winner.
    fn count_rounds(&mut self) {
        let lacks_rounds = |&index: &usize| {
            let Prospect { winner, rounds, .. } = self.prospects[index];
            winner != Some(Player::Eve) && !matches!(rounds, Some(Rounds::Exactly(_)))
        };
        let open: Vec<_> = (0..self.labels.len()).filter(lacks_rounds).collect();
        let found = self.rounds(Aim::Win, open.iter().map(|&index| self.after(index)).collect());
        for (index, rounds) in open.into_iter().zip(found) {
            let prospect = &mut self.prospects[index];
            if matches!(rounds, Rounds::Exactly(_)) || prospect.winner == Some(Player::Adam) {
                (prospect.winner, prospect.rounds) = (Some(Player::Adam), Some(rounds));
                (self.report)(index, prospect);
            }
        }
    }

    /// Adds the bound to the moves that Adam wins, and the spare to those that Eve wins.
    fn add_bounds_and_spares(&mut self) {
        let has_spare = !self.referee.has_rate();
        for index in 0..self.labels.len() {
            if self.budget.check().is_err() {
                return;
            }
            let (next, budget) = (self.after(index), self.share());
            let prospect = &mut self.prospects[index];
            match prospect.winner {
                Some(Player::Eve) if has_spare && prospect.spare.is_none() => {
                    prospect.spare = self.bounds.spare(&next, &budget).ok();
                }
                Some(Player::Adam) if prospect.bound.is_none() => {
                    let bound = self.bounds.tightest(&next, &budget);
                    if bound.stop().is_none() {
                        prospect.bound = Some(bound);
                    }
                }
                Some(_) | None => continue,
            }
            (self.report)(index, prospect);
        }
    }

    /// Breaks the tie between the moves of a losing Adam that leave Eve the least to spare: adds
    /// the rounds in which he can force her down to that margin.
    fn time_nearest_misses(&mut self) {
        let nearest = nearest_misses(self.prospects);
        if self.position.turn == Player::Eve || nearest.len() < 2 {
            return;
        }
        let Some(Extended::Finite(spare)) = &self.prospects[nearest[0]].spare else { return };
        let without_spare = |&index: &usize| {
            let next = self.after(index);
            let lead = -spare * &next.clock.factor / &self.referee.rule.own_factor;
            next.with_lead(&lead)
        };
        let found = self.rounds(Aim::Touch, nearest.iter().map(without_spare).collect());
        for (index, rounds) in nearest.into_iter().zip(found) {
            if let Rounds::Exactly(rounds) = rounds {
                self.prospects[index].nearest_in = Some(rounds);
            }
            self.prospects[index].is_idle = self.is_idle(index);
            (self.report)(index, &self.prospects[index]);
        }
    }

    /// Whether Eve can answer this move of Adam's so that the round changes nothing. A request that
    /// costs nobody anything keeps her at the bound, but does not show how she is pushed there.
    fn is_idle(&self, index: usize) -> bool {
        let (referee, next) = (self.referee, self.after(index));
        let before = referee.situation(self.position);
        let restores = |answer| referee.situation(&referee.after(&next, answer)) == before;
        next.turn == Player::Eve && referee.distinct_moves(&next).into_iter().any(restores)
    }
}
