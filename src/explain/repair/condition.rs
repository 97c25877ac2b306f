//! Short conditions under which an input can be forbidden.
//!
//! They read only variables that the input alone determines, such as a clock. All runs on a word
//! then agree on whether its last letter is forbidden, so the word leaves the domain, and forbidding
//! more never hurts Eve. A condition on her own variables would cut her run and spare her rivals.

use std::collections::BTreeSet;

use crate::lang::syntax::{Infix, Syntax};
use crate::model::rules::Value;
use crate::model::{LabelId, Model, Player, Rules, VariableId, VertexId};

/// A condition on one variable.
#[derive(Clone, Copy)]
pub struct Condition<'a> {
    variable: VariableId,
    relation: Relation,
    value: Value<'a>,
}

#[derive(Clone, Copy)]
enum Relation {
    AtLeast,
    AtMost,
    Equal,
}

impl Condition<'_> {
    pub fn holds(&self, rules: &Rules, state: VertexId) -> bool {
        let value = rules.value(state, self.variable);
        match self.relation {
            Relation::AtLeast => value >= self.value,
            Relation::AtMost => value <= self.value,
            Relation::Equal => value == self.value,
        }
    }

    /// As an expression.
    pub fn syntax(&self, rules: &Rules) -> Syntax {
        let variable = Syntax::from(&rules.variables()[self.variable]);
        match (self.relation, self.value) {
            (Relation::AtLeast, value) => variable.join(Infix::AtLeast, value.into()),
            (Relation::AtMost, value) => variable.join(Infix::AtMost, value.into()),
            (Relation::Equal, Value::Truth(true)) => variable,
            (Relation::Equal, Value::Truth(false)) => variable.negated(),
            (Relation::Equal, value) => variable.join(Infix::Equal, value.into()),
        }
    }
}

/// Chains of conditions on the `determined` variables for `input`. In a chain each holds wherever the one before does, and none
/// holds wherever `input` is possible.
pub fn chains<'a>(
    model: &Model,
    rules: &'a Rules,
    determined: &[VariableId],
    input: LabelId,
) -> Vec<Vec<Condition<'a>>> {
    let arena = &model.arena;
    let offers = |&state: &VertexId| {
        arena.owner(state) == Player::Adam && arena.edge_on(state, input).is_some()
    };
    let mut chains = Vec::new();
    for &variable in determined {
        let values: BTreeSet<_> =
            arena.vertices().filter(offers).map(|state| rules.value(state, variable)).collect();
        let values = Vec::from_iter(values);
        let with = |relation| move |&value| Condition { variable, relation, value };
        match &values[..] {
            [] | [_] => {}
            [Value::Number(_), ..] => {
                chains.push(values[1..].iter().rev().map(with(Relation::AtLeast)).collect());
                chains
                    .push(values[..values.len() - 1].iter().map(with(Relation::AtMost)).collect());
            }
            [Value::Truth(_) | Value::Symbol(_), ..] => {
                chains.extend(values.iter().map(with(Relation::Equal)).map(|only| vec![only]));
            }
        }
    }
    chains
}
