//! Copies of a contract that lack some of its conditions, to find out which of them matter.

use super::expand::{Method, expand};
use super::parameters::constant_in;
use super::policy::Terms;
use super::program::{Program, Role};
use super::scope::Scope;
use super::syntax::{self, Form, Infix, Syntax};
use crate::model::rules::{RequirementText, RulesFile, Text};
use crate::model::{Budget, Fault, Model, RuleId, SettingNames};

/// A `forall` with more instances counts as one condition.
const MOST_INSTANCES: usize = 64;

/// The contract that `file` describes, with the steps of the contract `like`.
pub fn expanded(file: RulesFile, like: &Model, budget: &Budget) -> Result<Model, Fault> {
    let program = Program::check(file, Role::Spec, budget)?;
    let model = expand(program, Method::default(), None, &SettingNames::default(), budget)?;
    let arena = model.arena.with_timing(|owner| like.kind.is_timed(owner));
    Ok(Model { kind: like.kind.clone(), arena, ..model })
}

/// The guarantees of `model`, split into the parts that `&` joins and the instances of `forall`.
/// Each has the name and the line of the guarantee that it comes from.
pub fn guarantee_parts(model: &Model) -> Vec<RequirementText> {
    let (scope, mut all) = (Terms::of(model).scope, Vec::new());
    for guarantee in model.rules.iter().flat_map(|rules| rules.guarantees()) {
        let whole = syntax::expression(&guarantee.condition);
        let parts = whole.into_iter().flat_map(|whole| parts(whole, &scope, MOST_INSTANCES));
        all.extend(parts.map(|part| RequirementText {
            condition: Text::loose(&part.to_string()),
            ..guarantee.clone()
        }));
    }
    all
}

/// Conditions that together say what `tree` does. Its quantifiers may make `room` of them.
fn parts(tree: Syntax, scope: &Scope, room: usize) -> Vec<Syntax> {
    if let [_, _, ..] = tree.conjuncts()[..] {
        return tree
            .conjuncts()
            .into_iter()
            .flat_map(|it| parts(it.clone(), scope, room))
            .collect();
    }
    let Form::Quantified(name, over, body) = &tree.form else { return vec![tree] };
    let bound = |end: &Syntax| constant_in(&Text::loose(&end.to_string()), scope)?.int();
    match (bound(&over.range.low), bound(&over.range.high)) {
        (Ok(low), Ok(high))
            if name == "forall" && low <= high && high.abs_diff(low) < room as u64 =>
        {
            let room = room / (high - low + 1) as usize;
            let instance = |index| {
                let mut body = Syntax::clone(body);
                body.substitute(&over.index, &Syntax::number(index));
                parts(body, scope, room)
            };
            (low..=high).flat_map(instance).collect()
        }
        _ => vec![tree],
    }
}

/// One of the conditions that `&` joins in a guard.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GuardPart {
    pub rule: RuleId,
    /// As it is written.
    pub text: String,
    /// The guard without it.
    pub rest: Option<Text>,
}

/// Those of all rules, in the file's order.
pub fn guard_parts(file: &RulesFile) -> Vec<GuardPart> {
    let mut all = Vec::new();
    for (position, rule) in file.rules.iter().enumerate() {
        let Some(guard) = &rule.when else { continue };
        let Ok(tree) = syntax::expression(guard) else { continue };
        for part in tree.conjuncts() {
            let others = tree.conjuncts().into_iter().filter(|other| other.extent != part.extent);
            let rest = others.cloned().reduce(|all, next| all.join(Infix::And, next));
            all.push(GuardPart {
                rule: RuleId::new(position),
                text: syntax::one_line(&guard.content[part.extent.clone()]),
                rest: rest.map(|rest| Text::loose(&rest.to_string())),
            });
        }
    }
    all
}
