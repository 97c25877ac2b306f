//! The machine's move from any position, and its reason.

use std::cmp::Reverse;
use std::time::Duration;

use super::Scale;
use super::lookahead::quickest_win;
use crate::model::number::brief;
use crate::model::text::counted;
use crate::model::{Budget, Extended, LabelId, Player, Stop};
use crate::solve::Urgency;
use crate::solve::knowledge::Progress;
use crate::synth::{Doom, Position, Referee, Solution, Threat};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    pub label: LabelId,
    /// Finishes the sentence "Adam played a: ...".
    pub reason: String,
}

pub struct Machine {
    pub solution: Solution,
    /// The solution for the tightest bound that Eve can keep. A losing Eve plays for it.
    pub guide: Option<Solution>,
    /// In a long squeeze the search for a quick win fails move after move, so it pauses.
    misses: u32,
    pause: u32,
}

/// How long a losing side thinks about all its moves together.
const THINKING_TIME: Duration = Duration::from_millis(500);

impl Machine {
    pub fn new(solution: Solution) -> Self {
        Self { solution, guide: None, misses: 0, pause: 0 }
    }

    /// The move at `position`, which `line` leads to. `None` if there is no legal one.
    pub fn choose(
        &mut self,
        line: &[LabelId],
        position: &Position,
        budget: &Budget,
    ) -> Result<Option<Choice>, Stop> {
        let judgement = self.solution.judge(position, budget)?;
        let winning = match (position.turn, &judgement.threat) {
            (Player::Adam, Some(threat)) => self.attack(position, threat, judgement.advice),
            (Player::Eve, None) => self
                .solution
                .scripted(line)
                .or(judgement.advice)
                .map(|label| self.defend(position, label)),
            (Player::Eve, Some(_)) => self.follow_guide(line, position, budget),
            (Player::Adam, None) => {
                (self.misses, self.pause) = (0, 0);
                None
            }
        };
        Ok(winning.or_else(|| self.resist(position, budget)))
    }

    /// Adam's move, always by the shortest win that a bounded search finds.
    pub fn best_attack(
        &mut self,
        position: &Position,
        budget: &Budget,
    ) -> Result<Option<LabelId>, Stop> {
        match quickest_win(&self.solution.referee, position) {
            Some((label, _)) => Ok(Some(label)),
            None => Ok(self.solution.judge(position, budget)?.advice),
        }
    }

    fn attack(
        &mut self,
        position: &Position,
        threat: &Threat,
        advice: Option<LabelId>,
    ) -> Option<Choice> {
        let referee = &self.solution.referee;
        if self.pause > 0 {
            self.pause -= 1;
        } else if let Some((label, moves)) = quickest_win(referee, position) {
            self.misses = 0;
            return Some(Choice {
                label,
                reason: format!("it forces a win within {}", counted(moves, "move")),
            });
        } else {
            self.misses += 1;
            self.pause = (self.misses / 8).saturating_pow(2);
        }
        let gauge = Scale::of(referee).name();
        let reason = match threat {
            Threat::Doom(Doom::Dead { .. }) => {
                "Eve's run is dead, so he heads for a word of the domain".to_owned()
            }
            Threat::Doom(_) => "it leads to an input on which Eve cannot stay accepted".to_owned(),
            Threat::Weights(Progress::UnderFloor(Urgency::Squeeze { .. })) => {
                format!("it wears Eve's {gauge} down before he heads for a critical moment")
            }
            Threat::Weights(Progress::UnderFloor(_)) => {
                format!("Eve's {gauge} is bad enough, so he heads for a critical moment")
            }
            _ => "no answer of Eve's suits all that may follow".to_owned(),
        };
        advice.map(|label| Choice { label, reason })
    }

    fn defend(&self, position: &Position, label: LabelId) -> Choice {
        let solution = &self.solution;
        let reason = match solution.margin(&solution.referee.after(position, label)) {
            Extended::Finite(_) if solution.is_searching() => {
                "it keeps the win, whatever follows".to_owned()
            }
            Extended::Finite(margin) if margin.is_zero() => {
                "it keeps the win, with nothing to spare".to_owned()
            }
            Extended::Finite(margin) => {
                format!("it keeps the win, with {} to spare", brief(&margin))
            }
            _ if solution.referee.model().has_words() => {
                "it keeps her accepted on every input of the domain".to_owned()
            }
            _ => "Adam cannot force a failure from there".to_owned(),
        };
        Choice { label, reason }
    }

    fn follow_guide(
        &mut self,
        line: &[LabelId],
        position: &Position,
        budget: &Budget,
    ) -> Option<Choice> {
        let guide = self.guide.as_mut()?;
        let advice = guide
            .scripted(line)
            .or_else(|| guide.judge(position, &budget.share(4, THINKING_TIME)).ok()?.advice)?;
        let objective = &guide.referee.problem.goal.objective;
        Some(Choice {
            label: advice,
            reason: format!("no move wins, so she plays for {objective}"),
        })
    }

    /// The move that keeps the play going and leaves the other side the least room for error.
    /// It is also the move to make when nobody knows who wins.
    pub fn resist(&mut self, position: &Position, budget: &Budget) -> Option<Choice> {
        let referee = self.solution.referee.clone();
        let budget = budget.share(4, THINKING_TIME);
        let options = referee
            .moves(position)
            .into_iter()
            .map(|label| (label, referee.after(position, label)));
        let (label, reason) = if position.turn == Player::Adam {
            let hope = |next: &Position| {
                let ending = referee.ending(next).map(|ending| ending.winner());
                (
                    ending != Some(Player::Adam),
                    ending.is_some(),
                    is_last_round(&referee, next),
                    self.solution.margin(next),
                )
            };
            (
                options.min_by_key(|(_, next)| hope(next))?.0,
                "he sees no win, and this leaves Eve the least to spare",
            )
        } else {
            let mut hope = |next: &Position| {
                let threat =
                    self.solution.judge(next, &budget).ok().and_then(|judgement| judgement.threat);
                Reverse((
                    threat.is_none(),
                    threat != Some(Threat::Ended),
                    self.solution.margin(next),
                    threat,
                    next.total.clone(),
                ))
            };
            (
                options.min_by_key(|(_, next)| hope(next))?.0,
                "she sees no win, and this holds out best",
            )
        };
        Some(Choice { label, reason: reason.to_owned() })
    }
}

/// Whether Eve's next answer ends the play in her favour, whichever she gives.
fn is_last_round(referee: &Referee, position: &Position) -> bool {
    let ends_well = |label| {
        referee
            .ending(&referee.after(position, label))
            .is_some_and(|ending| ending.winner() == Player::Eve)
    };
    position.turn == Player::Eve && referee.distinct_moves(position).into_iter().all(ends_well)
}
