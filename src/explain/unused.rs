//! Variables, rules and assumptions that do nothing. A forgotten update or a wrong guard often shows this way.

use std::collections::BTreeSet;

use crate::model::rules::Values;
use crate::model::{Model, Number, RuleId, Rules, VariableId};

/// The assumptions are read with so many of the inputs that are ruled out: a twentieth of a second.
const MOST_RULED_OUT: usize = 5000;

/// What has no effect in a file with rules.
#[derive(Clone, Debug, Default)]
pub struct Unused {
    /// The variables that keep their initial value, though they are declared with more.
    pub constants: Vec<VariableId>,
    /// The lines on which no rule ever applies.
    pub lines: Vec<usize>,
    /// The positions of the assumptions that hold for every input in every state. Empty if there
    /// are too many inputs to tell.
    pub assumptions: Vec<usize>,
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
            assumptions: idle_assumptions(model, rules),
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

fn idle_assumptions(model: &Model, rules: &Rules) -> Vec<usize> {
    let (arena, mut idle) = (&model.arena, Vec::from_iter(0..rules.assumptions().len()));
    let states = rules
        .states()
        .filter(|&it| !arena.is_fatal(it) && arena.edges(it).len() < model.inputs.len());
    let all = states.flat_map(|state| model.inputs.iter().map(move |&input| (state, input)));
    let ruled_out = all.filter(|&(state, input)| arena.edge_on(state, input).is_none());
    for (count, (state, input)) in ruled_out.enumerate() {
        if idle.is_empty() || count == MOST_RULED_OUT {
            return Vec::new();
        }
        let nearness = rules.nearness(state, Some(input));
        idle.retain(|position| {
            nearness[rules.guarantees().len() + position].margin != Number::ZERO
        });
    }
    idle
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
