//! Why a specification does not accept a pair of words.

use super::{LabelId, VertexId};

/// Where the run on a pair goes wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rejection {
    /// The run ends in this state.
    NotFinal(VertexId),
    /// The run got as far as `from`.
    NoTransition { from: VertexId, label: LabelId },
}
