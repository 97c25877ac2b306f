//! The machine's move from any position, and its reason.

use std::cmp::Reverse;

use super::Scale;
use super::limits::{THINKING_SHARE, THINKING_TIME};
use super::lookahead::{QuickWin, quickest_win};
use crate::model::number::brief;
use crate::model::text::counted;
use crate::model::{Budget, Extended, LabelId, Player, Search, Stop};
use crate::referee::{Position, Referee};
use crate::solve::Urgency;
use crate::solve::knowledge::Progress;
use crate::synth::{Doom, Solution, Threat};

/// After n searches for a quick win have failed in a row, they pause for (n / this)^2 moves.
const MISSES_PER_PAUSE: u32 = 8;

/// A move of the machine's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    pub label: LabelId,
    /// Finishes the sentence "Adam played a: ...".
    pub reason: String,
}

/// Plays either side: to win where that is possible, and else to hold out.
pub struct Machine {
    pub solution: Solution,
    /// The solution for the tightest bound that Eve can keep. A losing Eve plays for it.
    pub fallback: Option<Solution>,
    pub(super) backoff: Backoff,
}

/// While Adam slowly wears Eve down, the search for a quick win fails at every move. This counts
/// the failures in a row, and the moves for which the search is then skipped.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Backoff {
    misses: u32,
    pause: u32,
}

impl Machine {
    pub fn new(solution: Solution) -> Self {
        Self { solution, fallback: None, backoff: Backoff::default() }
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
            (Player::Eve, Some(_)) => self.follow_fallback(line, position, budget),
            (Player::Adam, None) => {
                self.backoff = Backoff::default();
                None
            }
        };
        Ok(winning.or_else(|| self.resist(position, budget)))
    }

    fn attack(
        &mut self,
        position: &Position,
        threat: &Threat,
        advice: Option<LabelId>,
    ) -> Option<Choice> {
        let (referee, backoff) = (&self.solution.referee, &mut self.backoff);
        if backoff.pause > 0 {
            backoff.pause -= 1;
        } else if let Search::Found(QuickWin { label, moves }) = quickest_win(referee, position) {
            backoff.misses = 0;
            return Some(Choice {
                label,
                reason: format!("it forces a win within {}", counted(moves, "move")),
            });
        } else {
            backoff.misses += 1;
            backoff.pause = (backoff.misses / MISSES_PER_PAUSE).saturating_pow(2);
        }
        let gauge = Scale::of(referee).name();
        let reason = match threat {
            Threat::Doom(_) if referee.model().kind.is_contract() => {
                "whatever Eve does, she will break a guarantee or have no answer".to_owned()
            }
            Threat::Doom(Doom::Dead { .. }) => {
                "Eve's run is dead, so he heads for a word of the domain".to_owned()
            }
            Threat::Doom(_) => "it leads to an input on which Eve cannot stay accepted".to_owned(),
            _ if referee.has_rate() => "it keeps the long-run average below the bound".to_owned(),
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
            Extended::Finite(_) if solution.referee.has_rate() => {
                "it keeps the rate, whatever follows".to_owned()
            }
            Extended::Finite(_) if solution.is_searching() => {
                "it keeps the win, whatever follows".to_owned()
            }
            Extended::Finite(margin) if margin.is_zero() => {
                "it keeps the win, with nothing to spare".to_owned()
            }
            Extended::Finite(margin) => {
                format!("it keeps the win, with {} to spare", brief(&margin))
            }
            _ if solution.referee.model().kind.is_contract() => {
                "it keeps the contract, whatever Adam may say".to_owned()
            }
            _ if solution.referee.model().has_words() => {
                "it keeps her accepted on every input of the domain".to_owned()
            }
            _ => "Adam cannot force a failure from there".to_owned(),
        };
        Choice { label, reason }
    }

    fn follow_fallback(
        &mut self,
        line: &[LabelId],
        position: &Position,
        budget: &Budget,
    ) -> Option<Choice> {
        let fallback = self.fallback.as_mut()?;
        let advice = fallback.scripted(line).or_else(|| {
            fallback.judge(position, &budget.share(THINKING_SHARE, THINKING_TIME)).ok()?.advice
        })?;
        let objective = &fallback.referee.problem.goal.objective;
        Some(Choice {
            label: advice,
            reason: format!("no move wins, so she plays for {objective}"),
        })
    }

    /// The move that keeps the play going and leaves the other side the least room for error.
    /// It is also the move to make when nobody knows who wins.
    pub fn resist(&mut self, position: &Position, budget: &Budget) -> Option<Choice> {
        let referee = self.solution.referee.clone();
        let budget = budget.share(THINKING_SHARE, THINKING_TIME);
        let options = referee
            .moves(position)
            .into_iter()
            .map(|label| (label, referee.after(position, label)));
        let (best, reason) = match position.turn {
            Player::Adam => (
                options.min_by_key(|(_, next)| self.adams_preference(next)),
                match referee.problem.goal.objective.has_bound() {
                    true if referee.has_rate() => "he sees no win, and this takes the most credit",
                    true => "he sees no win, and this leaves Eve the least to spare",
                    false => "he sees no win, so any move will do",
                },
            ),
            Player::Eve => (
                options.min_by_key(|(_, next)| Reverse(self.eves_preference(next, &budget))),
                "she sees no win, and this holds out best",
            ),
        };
        Some(Choice { label: best?.0, reason: reason.to_owned() })
    }

    /// Lower is better for him: first a win, then that the play goes on, then Eve's margin.
    fn adams_preference(&self, next: &Position) -> impl Ord + use<> {
        let referee = &self.solution.referee;
        let winner = referee.ending(next).map(|ending| ending.winner());
        let ends_soon = is_last_round(referee, next);
        (winner != Some(Player::Adam), winner.is_some(), ends_soon, self.solution.margin(next))
    }

    /// Higher is better for her: first no known loss, then that the play goes on, then her margin.
    fn eves_preference(&mut self, next: &Position, budget: &Budget) -> impl Ord + use<> {
        let threat = self.solution.judge(next, budget).ok().and_then(|judgement| judgement.threat);
        let (is_open, goes_on) = (threat.is_none(), threat != Some(Threat::Ended));
        let total = next.run().map(|run| run.total.clone());
        (is_open, goes_on, self.solution.margin(next), threat, total)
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
