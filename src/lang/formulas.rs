//! The `formulas` of a file: expressions with a name, and with arguments or not.

use std::sync::{Arc, OnceLock};

use super::resolve::Resolver;
use super::scope::{Formula, Meaning, Scope};
use super::{limits, syntax};
use crate::model::rules::{DeclarationTexts, Text};
use crate::model::text::quoted;
use crate::model::{Fault, enforce};

/// Fails if a file may not have this many.
pub fn check_formula_count(count: usize) -> Result<(), Fault> {
    enforce(count, limits::FORMULAS, "formulas")
}

/// Defines the formulas in `scope`. They are not checked yet, as they may use names that come later.
pub fn declare(texts: &DeclarationTexts, scope: &mut Scope) -> Result<(), Fault> {
    for (head, span, body) in &texts.formulas {
        declare_one(head, body, scope).map_err(|fault| fault.near(span))?;
    }
    Ok(())
}

fn declare_one(head: &str, body: &Text, scope: &mut Scope) -> Result<(), Fault> {
    let (name, arguments) = syntax::formula_head(head).map_err(|fault| {
        fault.help("a formula is like `gap = \"a - b\"` or `\"cost(i, j)\" = \"abs(i - j)\"`")
    })?;
    for (position, argument) in arguments.iter().enumerate() {
        if arguments[..position].contains(argument) {
            return Err(Fault::new(format!("{} is declared twice", quoted(argument))));
        }
    }
    let formula = Formula {
        name,
        arguments,
        text: body.clone(),
        body: OnceLock::new(),
        is_used: OnceLock::new(),
    };
    scope.define(&formula.name.clone(), Meaning::Formula(Arc::new(formula)))
}

/// Checks each formula that is still unchecked, once all names are declared. So one that is never
/// used is checked too, and none of a specification's can see the names of a policy.
pub fn check_all(scope: &Scope) -> Result<(), Fault> {
    scope.formulas().try_for_each(|formula| Resolver::new(scope, &[]).body_of(formula).map(drop))
}
