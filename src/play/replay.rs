//! Turns the names of a trace into moves.

use std::fmt;
use std::sync::Arc;

use super::assumed;
use crate::model::text::{counted, quoted};
use crate::model::{Folded, LabelId, Player};
use crate::referee::{Ending, Position, Referee};

/// A legal move with its result: all that a history needs to record it without the referee.
pub struct Move {
    pub label: LabelId,
    pub position: Arc<Position>,
    /// Why the play ends here, if it does.
    pub ending: Option<Box<Ending>>,
}

impl Move {
    /// Makes the legal move `label` at `position`.
    pub(super) fn new(referee: &Referee, position: &Position, label: LabelId) -> Self {
        let position = Arc::new(referee.after(position, label));
        let ending = referee.ending(&position).map(Box::new);
        Self { label, position, ending }
    }
}

/// Why a trace was not replayed to its end. `played` counts the moves that did fit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReplayError {
    Illegal { played: usize, name: String, turn: Player },
    NotAllowed { played: usize, refusal: String },
    Ended { played: usize },
    TooLong { played: usize },
}

impl fmt::Display for ReplayError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Illegal { played, .. }
        | Self::NotAllowed { played, .. }
        | Self::Ended { played }
        | Self::TooLong { played }) = self;
        write!(f, "the trace stops after {}: ", counted(played, "move"))?;
        match self {
            Self::Illegal { name, turn, .. } => {
                write!(f, "{turn} has no move {} there", quoted(name))
            }
            Self::NotAllowed { refusal, .. } => f.write_str(refusal),
            Self::Ended { .. } => f.write_str("the play has ended there"),
            Self::TooLong { .. } => f.write_str("a play holds no more"),
        }
    }
}

/// Plays `names` from the start, a move for each item. The caller stops at the first error, and
/// when its history is full, since a folded trace may be astronomically long.
pub fn replay(
    referee: &Referee,
    names: &Folded<String>,
) -> impl Iterator<Item = Result<Move, ReplayError>> {
    let mut position = Arc::new(referee.start());
    let mut has_ended = referee.ending(&position).is_some();
    names.items().enumerate().map(move |(played, name)| {
        if has_ended {
            return Err(ReplayError::Ended { played });
        }
        let Some(label) = referee.find_move(&position, name) else {
            return Err(match assumed::refusal_of(referee, &position, name) {
                Some(refusal) => ReplayError::NotAllowed { played, refusal },
                None => ReplayError::Illegal { played, name: name.clone(), turn: position.turn },
            });
        };
        let made = Move::new(referee, &position, label);
        (position, has_ended) = (made.position.clone(), made.ending.is_some());
        Ok(made)
    })
}
