//! When a solution judges `best` by estimates on a matrix, in place of a large game on pairs.

use super::judgement::{Judgement, Threat};
use super::limits::SMALL_GAME_BYTES;
use super::reduce::best::{self, Estimates, Judge};
use super::solution::Solution;
use crate::model::{Budget, Player, Stop};
use crate::referee::Position;
use crate::solve::Urgency;
use crate::solve::knowledge::Progress;

impl Solution {
    /// The winner, perhaps by the shortcut. That also gives the strategies and judges positions,
    /// but may not know their [needs](Solution::needs).
    pub fn quick_winner(&mut self, budget: &Budget) -> Result<Player, Stop> {
        if !best::applies(&self.referee) {
            return self.winner(budget);
        }
        if self.estimates.is_none() {
            match self.winner(&budget.with_memory(SMALL_GAME_BYTES)) {
                Err(Stop::Memory) => {}
                outcome => return outcome,
            }
        }
        match self.winner_by_estimates(budget) {
            Err(Stop::Size) => self.winner(budget),
            outcome => outcome,
        }
    }

    /// Takes the shortcut whatever the size of the game. Gives up with [`Stop::Size`] if it does
    /// not settle the start, from which Eve must be able to stay accepted.
    pub fn winner_by_estimates(&mut self, budget: &Budget) -> Result<Player, Stop> {
        if let (None, Some(domain)) = (&self.estimates, &self.domain) {
            self.estimates = Some(Estimates::new(&self.referee, domain, budget)?);
        }
        self.estimated_winner(&self.referee.start(), budget)
    }

    /// Whether positions are judged without the game, because that is large.
    pub fn is_on_shortcut(&self) -> bool {
        self.estimates.is_some()
    }

    /// From now on positions are judged by the game, which also knows why they are lost.
    pub fn leave_shortcut(&mut self) {
        self.estimates = None;
    }

    /// `None` unless the shortcut was taken, and the game has not been built since.
    pub(super) fn shortcut(&self) -> Option<Judge<'_>> {
        let (estimates, domain) = (self.estimates.as_ref()?, self.domain.as_deref()?);
        Some(Judge { estimates, referee: &self.referee, domain })
    }

    /// Tightens the estimates until they settle `position`, or gives up with [`Stop::Size`].
    pub(super) fn estimated_winner(
        &mut self,
        position: &Position,
        budget: &Budget,
    ) -> Result<Player, Stop> {
        loop {
            if let Some(winner) = self.shortcut().and_then(|judge| judge.winner(position)) {
                return Ok(winner);
            }
            self.estimates.as_mut().ok_or(Stop::Size)?.tighten(budget)?;
        }
    }

    /// The judgement that the estimates give as they are.
    pub(super) fn recall_estimates(&self, position: &Position) -> Option<Judgement> {
        let judge = self.shortcut()?;
        match judge.winner(position)? {
            Player::Eve => Some(self.won_positionally(position)),
            Player::Adam => {
                let (rank, input) = judge.attack(position)?;
                let threat = Threat::Weights(Progress::UnderFloor(Urgency::Rush { rank }));
                Some(Judgement::new(position.turn, Some(threat), input))
            }
        }
    }
}
