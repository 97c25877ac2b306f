//! Variables and rules that do nothing. A forgotten update or a wrong guard often shows this way.

use std::collections::BTreeSet;

use super::limits::ANSWERS_TOLD;
use crate::model::rules::Values;
use crate::model::text::{listed, quoted};
use crate::model::{Model, RuleId, Rules};

/// One sentence on the variables that never change, and one on the rules that never apply, where
/// there are any. Rules expand to exactly the states that can be reached.
pub fn sentences(model: &Model) -> Vec<String> {
    let Some(rules) = &model.rules else { return Vec::new() };
    let mut sentences = Vec::new();
    let constants = constants(model, rules);
    if !constants.is_empty() {
        sentences.push(format!("No rule ever changes {}.", listed(constants, ANSWERS_TOLD)));
    }
    let applied = applied_rules(model);
    let unused = rules.rules.ids().filter(|id| !applied.contains(id));
    let lines: BTreeSet<_> = unused.map(|id| rules.rules[id].line).collect();
    // Rules may share a line, and then the line does not say which is meant.
    let busy: BTreeSet<_> = applied.iter().map(|&id| rules.rules[id].line).collect();
    let lines: Vec<_> = lines.difference(&busy).map(usize::to_string).collect();
    match &lines[..] {
        [] => {}
        [line] => sentences.push(format!("The rule on line {line} never applies.")),
        _ => sentences
            .push(format!("The rules on lines {} never apply.", listed(lines, ANSWERS_TOLD))),
    }
    sentences
}

/// The rules that give some transition.
pub fn applied_rules(model: &Model) -> BTreeSet<RuleId> {
    let Some(rules) = &model.rules else { return BTreeSet::new() };
    let mut applied = BTreeSet::new();
    for (_, edge) in model.arena.all_edges() {
        applied.extend(rules.id_of(edge));
    }
    applied
}

/// Such as `` `cut` (always false) ``, for each variable that is declared with more values.
fn constants(model: &Model, rules: &Rules) -> Vec<String> {
    let mut constants = Vec::new();
    for id in rules.variables().ids() {
        let (variable, first) = (&rules.variables()[id], rules.value(model.initial, id));
        let could_change = match &variable.values {
            Values::Truths => true,
            Values::Range(range) => range.start() < range.end(),
            Values::Symbols(names) => names.len() > 1,
        };
        if could_change && model.arena.vertices().all(|state| rules.value(state, id) == first) {
            constants.push(format!("{} (always {first})", quoted(&variable.name)));
        }
    }
    constants
}
