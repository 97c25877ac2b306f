//! What the moves of a winning Eve depend on. A search among her plays may then forget the slack.

use super::transducer::WordState;
use crate::model::{LabelId, VertexId};
use crate::referee::Position;
use crate::synth::Solution;

/// Where Eve is in a strategy with finitely many states. Together with the vertex of her run, it
/// decides all her later moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StrategyState {
    /// The vertex alone decides.
    Positional,
    /// At this vertex of the engine's game.
    InGame(VertexId),
    /// In this state of the [script](Solution::scripted), perhaps with an input to answer.
    Scripted(WordState, Option<LabelId>),
}

impl Solution {
    /// The state of Eve's strategy at `position`, which `line` leads to. It means something only
    /// if she wins from the start and has made each move by this solution. `None` if her moves
    /// depend on her slack.
    pub fn strategy_state(&self, line: &[LabelId], position: &Position) -> Option<StrategyState> {
        if let Some(restrained) = self.restrained() {
            return restrained.strategy_state(line, position);
        }
        match self.engine.as_ref().filter(|engine| !engine.is_positional()) {
            None => Some(StrategyState::Positional),
            Some(_) if self.is_searching() => self.scripted_strategy_state(line),
            Some(engine) => {
                Some(StrategyState::InGame(engine.cells(&self.referee, position).first()?.0))
            }
        }
    }

    /// Her state in the script after `line`, as long as [`Solution::scripted`] gives her answers.
    pub fn scripted_strategy_state(&self, line: &[LabelId]) -> Option<StrategyState> {
        let (rounds, rest) = line.as_chunks::<2>();
        let state = self.restrained().unwrap_or(self).script_state(rounds)?;
        Some(StrategyState::Scripted(state, rest.first().copied()))
    }
}
