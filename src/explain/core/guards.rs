//! The rules that matter through their guards.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use crate::explain::plays::Loss;
use crate::model::rules::NoTransition;
use crate::model::{Model, Rejection, RuleId, VertexId};

/// For each rule that would have let Eve's run go on, the parts of its guard that were false.
pub type Guards = BTreeMap<RuleId, IndexSet<String>>;

/// The guards at which her run is stuck in one of `losses`, and those that bar an output at
/// `hopeless`, a vertex of hers. Where she has no answer, all outputs count.
pub fn blocking<'a>(
    model: &Model,
    losses: impl Iterator<Item = &'a Loss>,
    hopeless: Option<VertexId>,
) -> Guards {
    let mut found = Guards::new();
    let Some(rules) = &model.rules else { return found };
    let all_outputs = |from| model.outputs.iter().map(move |&output| (from, output));
    let mut barred: IndexSet<_> = hopeless.into_iter().flat_map(all_outputs).collect();
    for loss in losses {
        match loss.end.rejection {
            Some(Rejection::NoTransition { from, .. }) if model.arena.is_fatal(from) => {
                barred.extend(all_outputs(from));
            }
            Some(Rejection::NoTransition { from, label }) => _ = barred.insert((from, label)),
            Some(Rejection::NotFinal(_) | Rejection::Broken(_)) | None => {}
        }
    }
    for (from, label) in barred {
        if let Some(NoTransition::FalseGuards(guards)) = rules.why_no_transition(from, label) {
            for guard in guards {
                let parts = guard.parts.into_iter().map(|part| part.text);
                found.entry(guard.rule).or_default().extend(parts);
            }
        }
    }
    found
}
