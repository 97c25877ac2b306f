//! Where a play stands.

use crate::model::number::bit_size;
use crate::model::{Number, Player, VertexId};

/// A state that some run has reached, and the (discounted) sum of that run's weights.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    pub at: VertexId,
    pub total: Number,
}

/// It does not depend on the objective's bound, so solutions for several bounds can judge it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    pub turn: Player,
    /// Eve's run, or the token of a game. `None` once her run has no transition to take.
    pub at: Option<VertexId>,
    pub total: Number,
    pub steps: u64,
    /// The discount to the power of `steps`, or 1.
    pub factor: Number,
    /// Sorted by state. For words: the best run to each state from which a final one can be
    /// reached; if the objective has no rivals, only one state of each set of twins, with total 0.
    /// With imperfect information: the worst path to each vertex that Eve must reckon with.
    pub runs: Vec<Run>,
}

impl Position {
    /// Roughly the microseconds that a move from here takes. Reducing a fraction is quadratic.
    pub fn effort(&self) -> usize {
        (1 + self.runs.len()) * (1 + (bit_size(&self.factor) / 2048).pow(2))
    }
}

/// All of a position that the future depends on. Equal situations have equal futures.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Situation {
    pub turn: Player,
    pub at: Option<VertexId>,
    /// Whether the word is still empty and the measure is `avg`.
    pub is_fresh: bool,
    pub slacks: Vec<(VertexId, Number)>,
}
