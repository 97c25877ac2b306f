//! A `forbid` that reads what Eve chose, in a file that is no contract.
//!
//! There an input is in the domain if any run allows it. So an entry of `forbid` that holds on
//! Eve's run alone does not stop Adam: it only has her rejected.

use super::plays::Loss;
use crate::model::rules::NoTransition;
use crate::model::{LabelId, Model, Rejection, VertexId};

/// An input that `forbid` takes from Eve's run, and not from another run on the same inputs.
#[derive(Clone, Copy, Debug)]
pub struct StrayInput {
    /// The state of her run.
    pub from: VertexId,
    pub input: LabelId,
}

/// The first that one of `losses` is lost by. The input of a loss is in the domain, so some other
/// run allows all its letters.
pub fn find<'a>(model: &Model, mut losses: impl Iterator<Item = &'a Loss>) -> Option<StrayInput> {
    let rules = model.rules.as_ref().filter(|_| !model.kind.is_contract())?;
    losses.find_map(|loss| {
        let Rejection::NoTransition { from, label: input } = loss.end.rejection? else {
            return None;
        };
        let is_forbidden =
            matches!(rules.why_no_transition(from, input)?, NoTransition::Forbidden { .. });
        is_forbidden.then_some(StrayInput { from, input })
    })
}
