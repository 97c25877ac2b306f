//! What many states have in common: the range of each variable, and the closest calls.

use crate::model::columns::Column;
use crate::model::number::brief;
use crate::model::rules::RequirementKind;
use crate::model::{Model, VertexId};

/// Such as `level: 4..22`, for each variable. `states` are distinct, and at least one.
pub fn ranges(model: &Model, states: &[VertexId]) -> Vec<(String, String)> {
    let Some(rules) = &model.rules else { return Vec::new() };
    let columns = rules.variables().ids().map(|variable| Column::of(rules, variable));
    columns.map(|column| (column.heading.clone(), column.text(model, states))).collect()
}

/// A sentence for each guarantee, on the one of `states` in which it is nearest to failing.
pub fn closest_calls(model: &Model, states: impl Iterator<Item = VertexId> + Clone) -> Vec<String> {
    let Some(rules) = &model.rules else { return Vec::new() };
    let call = |position: usize| {
        let (margin, state) = states.clone().map(|it| (rules.margin(it, position), it)).min()?;
        let title = rules.guarantees()[position].title(RequirementKind::Guarantee);
        let clause = rules.guarantee(state, position);
        Some(format!(
            "The closest call to {title} was {} away from failing: {clause}.",
            brief(&margin)
        ))
    };
    (0..rules.guarantees().len()).filter_map(call).collect()
}
