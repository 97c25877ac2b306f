//! What the autoplayer remembers of a play. With the situation, it determines all its later moves.

use super::machine::Backoff;
use super::{Autoplayer, Line, following};
use crate::model::{LabelId, Player, StateId};
use crate::referee::Situation;
use crate::synth::StrategyState;

/// The memory of the strategy or the machine that moves for one side.
#[derive(PartialEq, Eq, Hash)]
pub enum OpponentMemory {
    /// A strategy under test: its state, and the output and next state that are due.
    Tested(Option<StateId>, Option<(LabelId, StateId)>),
    /// An Eve who has won from the start, by a strategy with finitely many states.
    Winning(StrategyState),
    /// Any other Eve: her place in her own script, and her fallback's place and situation.
    Judging(Option<StrategyState>, Option<(Option<StrategyState>, Situation)>),
    Adam {
        backoff: Backoff,
        /// How many inputs he has said, as long as he may be following a script.
        said: Option<usize>,
        /// Under a discount, how far he looks ahead depends on the length of the fractions.
        steps: Option<u64>,
    },
}

impl Autoplayer {
    /// Whether the moves for `side` in a play from the start never depend on the slack.
    pub(super) fn ignores_slack(&self, side: Player) -> bool {
        let start =
            Line::new(self.solution().referee.clone(), self.solution().referee.start().into());
        match self.memory(side, &start, Backoff::default()) {
            OpponentMemory::Tested(..) | OpponentMemory::Winning(_) => true,
            OpponentMemory::Judging(..) | OpponentMemory::Adam { .. } => false,
        }
    }

    /// `line` must have this autoplayer's moves for `side`, and they have left it with `backoff`.
    pub(super) fn memory(&self, side: Player, line: &Line, backoff: Backoff) -> OpponentMemory {
        match (side, &self.tested) {
            (Player::Adam, _) => {
                let is_discounted = line.referee.problem.goal.measure.discount().is_some();
                let steps = if is_discounted { Some(line.end().clock.steps) } else { None };
                OpponentMemory::Adam { backoff, said: self.place_in_script(line), steps }
            }
            (Player::Eve, Some(strategy)) => {
                let walk = following::walk(strategy, line);
                OpponentMemory::Tested(walk.state, walk.pending.map(|step| (step.output, step.to)))
            }
            (Player::Eve, None) => self.eves_memory(line),
        }
    }

    fn eves_memory(&self, line: &Line) -> OpponentMemory {
        let (solution, labels) = (self.solution(), line.labels());
        let winner = solution.recall(line.position_at(0)).map(|judgement| judgement.winner());
        if winner == Some(Player::Eve)
            && let Some(strategy_state) = solution.strategy_state(labels, line.end())
        {
            return OpponentMemory::Winning(strategy_state);
        }
        let fallback = self.fallback();
        let fallback = fallback.map(|fallback| {
            (fallback.scripted_strategy_state(labels), fallback.referee.situation(line.end()))
        });
        OpponentMemory::Judging(solution.scripted_strategy_state(labels), fallback)
    }
}
