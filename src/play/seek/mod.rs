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

use crate::model::{Budget, IdVec, Player, VertexId};
use crate::referee::Referee;
use key::Precision;
use search::Seeker;
pub use search::{Opponent, SeekResult};

/// Seeks a play to a vertex in `targets`. Without an `opponent` the user makes all moves.
pub fn seek(
    referee: &Arc<Referee>,
    targets: &IdVec<VertexId, bool>,
    mut opponent: Option<Opponent>,
    budget: &Budget,
) -> SeekResult {
    let distances = &referee.arena().distance_to(|vertex| targets[vertex]);
    if distances[referee.model().initial].is_none() {
        return SeekResult::NotInModel;
    }
    if let Some(Opponent { side, autoplayer }) = &mut opponent
        && (*side == Player::Adam || autoplayer.tested.is_none())
        && let Err(stop) = autoplayer.settle(budget)
    {
        return SeekResult::GaveUp { stop, least_moves: 0 };
    }
    let mut seeker = Seeker { referee, targets, distances, opponent, budget, known_moves: 0 };
    if seeker.may_forget_slack()
        && let Some(result) = seeker.search(Precision::WithoutSlack)
    {
        return result;
    }
    seeker.search(Precision::Exact).expect("a search with the slack stops where a play ends")
}
