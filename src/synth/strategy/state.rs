//! What the moves of a winning Eve depend on. A search among her plays may then forget the slack.

use super::transducer::WordState;
use crate::model::{Budget, LabelId, Stop, VertexId};
use crate::referee::Position;
use crate::synth::Solution;
use crate::synth::reduce::Engine;

/// Where Eve is in a strategy with finitely many states. Together with the vertex of her run, it
/// decides all her later moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StrategyState {
    /// The vertex alone decides.
    Positional,
    /// At this vertex of the game on work functions.
    WorkFunction(VertexId),
    /// She follows a proof from this state, and may have an input to answer.
    Scripted(WordState, Option<LabelId>),
}

impl Solution {
    /// Does now what a later judgement might, and what may change the moves that are advised.
    pub fn settle_advice(&mut self, budget: &Budget) -> Result<(), Stop> {
        if let Some(Engine::Work(_)) = self.engine { self.whole_engine(budget) } else { Ok(()) }
    }

    /// The state of Eve's strategy at `position`, which `line` leads to. It means something only if she has won from
    /// the start and has made each move by this solution. `None` if she goes by her slack.
    pub fn strategy_state(&self, line: &[LabelId], position: &Position) -> Option<StrategyState> {
        match &self.engine {
            None | Some(Engine::Direct(_) | Engine::Pairs(..)) => Some(StrategyState::Positional),
            Some(Engine::Work(work)) => {
                Some(StrategyState::WorkFunction(work.cell(&self.referee, position)?.0))
            }
            Some(Engine::Rivals(..) | Engine::Hidden(_)) => self.scripted_strategy_state(line),
        }
    }

    /// Her place in the script after `line`, as long as [`Solution::scripted`] gives her answers.
    pub fn scripted_strategy_state(&self, line: &[LabelId]) -> Option<StrategyState> {
        let (rounds, rest) = line.as_chunks::<2>();
        Some(StrategyState::Scripted(self.script_state(rounds)?, rest.first().copied()))
    }
}
