//! Variables and rules that do nothing. A forgotten update or a wrong guard often shows this way.

use std::collections::BTreeSet;

use crate::model::rules::Values;
use crate::model::{Model, RuleId, Rules, VariableId};

/// What has no effect in a file with rules.
#[derive(Clone, Debug, Default)]
pub struct Unused {
    /// The variables that keep their initial value, though they are declared with more.
    pub constants: Vec<VariableId>,
    /// The lines on which no rule ever applies.
    pub lines: Vec<usize>,
}

impl Unused {
    /// This is exact, since rules expand to just the states that can be reached.
    pub fn of(model: &Model) -> Self {
        let Some(rules) = &model.rules else { return Self::default() };
        let line = |id: RuleId| rules.rules[id].line;
        // Rules may share a line, and then the line does not say which is meant.
        let used: BTreeSet<_> = applied_rules(model).into_iter().map(line).collect();
        let all: BTreeSet<_> = rules.rules.ids().map(line).collect();
        Self {
            constants: rules
                .variables()
                .ids()
                .filter(|&id| is_constant(model, rules, id))
                .collect(),
            lines: all.difference(&used).copied().collect(),
        }
    }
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

fn is_constant(model: &Model, rules: &Rules, variable: VariableId) -> bool {
    let could_change = match &rules.variables()[variable].values {
        Values::Truths => true,
        Values::Range(range) => range.start() < range.end(),
        Values::Symbols(names) => names.len() > 1,
    };
    let first = rules.value(model.initial, variable);
    could_change && model.arena.vertices().all(|state| rules.value(state, variable) == first)
}
