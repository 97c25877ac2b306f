//! What Eve knows of a play, and when one such knowledge is worse for her than another.

use crate::model::{LabelId, Number, VertexId};

/// The label of an edge that Adam takes unseen, right after a move of Eve's.
pub const UNSEEN: LabelId = LabelId(u32::MAX);

/// Each vertex that the play may be on, with the least slack that it may have there. Such a pair
/// is a *cell*. They are sorted by vertex, and all the vertices look alike to Eve.
pub type Belief = [(VertexId, Number)];

/// A belief whose slacks are rounded to the integers of a grid.
pub type Cells<T> = Vec<(VertexId, T)>;

/// Whether `hard` is at least as bad for Eve as `easy`: it has every vertex of `easy`, and with
/// no more slack.
#[inline]
pub fn is_as_hard<T: Ord>(hard: &[(VertexId, T)], easy: &[(VertexId, T)]) -> bool {
    let mut hard = hard.iter();
    easy.iter().all(|(vertex, slack)| {
        hard.find(|(other, _)| other >= vertex)
            .is_some_and(|(other, less)| other == vertex && less <= slack)
    })
}
