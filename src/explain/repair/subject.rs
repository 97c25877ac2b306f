//! What the earlier parts of an explanation tell the search for a repair.

use rustc_hash::FxHashSet;

use super::change::Origin;
use crate::explain::core::AdamMove;
use crate::model::{LabelId, Problem, RuleId, VertexId};
use crate::synth::Solution;

/// An unrealizable problem, and where its fault is likely to be.
pub struct Subject<'a> {
    pub solution: &'a Solution,
    pub origin: Option<&'a Origin>,
    /// Adam wins with these letters alone, so a repair must touch one of them.
    pub inputs: &'a [LabelId],
    /// The rules of the core.
    pub rules: &'a [RuleId],
    /// The moves of the core.
    pub moves: &'a [AdamMove],
    /// The edges that the plays of Adam's tree take.
    pub edges: &'a FxHashSet<(VertexId, LabelId)>,
}

impl Subject<'_> {
    pub fn problem(&self) -> &Problem {
        &self.solution.referee.problem
    }

    /// The file, if the model was written with rules.
    pub fn rules_origin(&self) -> Option<&Origin> {
        self.problem().model.rules.as_ref().and(self.origin)
    }
}
