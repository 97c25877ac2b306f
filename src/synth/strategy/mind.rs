//! What the moves of a winning Eve depend on. A search among her plays may then forget the slack.

use super::transducer::WordState;
use crate::model::{Budget, LabelId, Stop, VertexId};
use crate::referee::Position;
use crate::synth::Solution;
use crate::synth::reduce::Engine;

/// Where Eve is in a strategy with finitely many states. Together with the vertex of her run, it
/// decides all her later moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mind {
    /// The vertex alone decides.
    Positional,
    /// At this vertex of the game on work functions.
    Working(VertexId),
    /// She follows a proof from this state, and may have an input to answer.
    Scripted(WordState, Option<LabelId>),
}

impl Solution {
    /// Does now what a later judgement might, and what may change the moves that are advised.
    pub fn settle_advice(&mut self, budget: &Budget) -> Result<(), Stop> {
        if let Some(Engine::Work(_)) = self.engine { self.whole_engine(budget) } else { Ok(()) }
    }

    /// Eve's mind at `position`, which `line` leads to. It means something only if she has won from
    /// the start and has made each move by this solution. `None` if she goes by her slack.
    pub fn mind(&self, line: &[LabelId], position: &Position) -> Option<Mind> {
        match &self.engine {
            None | Some(Engine::Direct(_) | Engine::Pairs(..)) => Some(Mind::Positional),
            Some(Engine::Work(work)) => Some(Mind::Working(work.cell(&self.referee, position)?.0)),
            Some(Engine::Rivals(..) | Engine::Hidden(_)) => self.script_mind(line),
        }
    }

    /// Her place in the script after `line`, as long as [`Solution::scripted`] gives her answers.
    pub fn script_mind(&self, line: &[LabelId]) -> Option<Mind> {
        let (rounds, rest) = line.as_chunks::<2>();
        Some(Mind::Scripted(self.script_state(rounds)?, rest.first().copied()))
    }
}
