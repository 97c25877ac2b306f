//! The shortest play that reaches one of some states, against the autoplayer's actual moves.
//!
//! It is A* over the plays from the start, guided by the distance in the model. That is never too
//! high and falls by at most one a move, so the first play to arrive is a shortest one. Two plays
//! are merged only if `key` shows that they have the same future, so running out of plays is a proof.
//!
//! The slack makes the plays endlessly many. But most opponents do not look at it, and it then only
//! decides whether a play ends early. So a first search forgets it and plays on after a violation.
//! If that finds nothing there is nothing, and a play of its that is legal is a shortest one.
//! Only otherwise does a second search keep the slack, and that one may have to give up.

mod key;
mod search;

use std::sync::Arc;

use crate::model::{Budget, Folded, IdVec, Player, Stop, VertexId};
use crate::referee::Referee;
use key::Precision;
pub use search::Opponent;
use search::{Outcome, Seeker};

/// What the search has found out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SeekResult {
    /// The moves of both players in a shortest play, and their number.
    Found(Folded<String>, usize),
    /// The model has no path there, whoever moves.
    NotInModel,
    /// The model has one, but it is proved that no play takes it.
    NotInPlay,
    /// It is proved only that each such play has at least this many moves.
    GaveUp { stop: Stop, least_moves: usize },
}

/// Seeks a play to a vertex in `targets`. Without an `opponent` the user makes all moves.
pub fn seek(
    referee: &Arc<Referee>,
    targets: &IdVec<VertexId, bool>,
    mut opponent: Option<Opponent>,
    budget: &Budget,
) -> SeekResult {
    let distances = referee.arena().distance_to(|vertex| targets[vertex]);
    if distances[referee.model().initial].is_none() {
        return SeekResult::NotInModel;
    }
    if let Some(Opponent { side, autoplayer }) = &mut opponent
        && (*side == Player::Adam || autoplayer.tested.is_none())
        && let Err(stop) = autoplayer.settle(budget)
    {
        return SeekResult::GaveUp { stop, least_moves: 0 };
    }
    let mut seeker = Seeker { referee, targets, distances: &distances, opponent, budget };
    let mut least_moves = 0;
    if seeker.may_forget_slack() {
        match seeker.search(Precision::WithoutSlack) {
            Outcome::Arrived { line, is_legal: false } => least_moves = line.labels().len(),
            outcome => return conclusion(outcome, 0),
        }
    }
    conclusion(seeker.search(Precision::Exact), least_moves)
}

/// No play has fewer moves than `known_moves`.
fn conclusion(outcome: Outcome, known_moves: usize) -> SeekResult {
    match outcome {
        Outcome::Arrived { line, is_legal } => {
            debug_assert!(is_legal);
            SeekResult::Found(line.moves(), line.labels().len())
        }
        Outcome::Exhausted => SeekResult::NotInPlay,
        Outcome::Stopped { stop, least_moves } => {
            SeekResult::GaveUp { stop, least_moves: least_moves.max(known_moves) }
        }
    }
}
