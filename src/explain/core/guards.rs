//! The rules that matter through their guards.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use crate::explain::plays::Loss;
use crate::model::rules::NoTransition;
use crate::model::{Model, Rejection, RuleId};

/// For each rule that would have let Eve's run go on, the parts of its guard that were false.
pub type Guards = BTreeMap<RuleId, IndexSet<String>>;

/// The guards at which her run is stuck in one of `losses`.
pub fn blocking<'a>(model: &Model, losses: impl Iterator<Item = &'a Loss>) -> Guards {
    let mut found = Guards::new();
    let Some(rules) = &model.rules else { return found };
    for loss in losses {
        if let Some(Rejection::NoTransition { from, label }) = loss.end.rejection
            && let Some(NoTransition::FalseGuards(guards)) = rules.why_no_transition(from, label)
        {
            for guard in guards {
                let parts = guard.parts.into_iter().map(|part| part.text);
                found.entry(guard.rule).or_default().extend(parts);
            }
        }
    }
    found
}
