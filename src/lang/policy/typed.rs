//! Conditions and numbers that the user types, in the terms of a model.

use super::terms::Terms;
use crate::lang::eval::Evaluator;
use crate::lang::resolve::Resolver;
use crate::lang::scope::Scope;
use crate::lang::syntax::{self, Form, Infix, Syntax, is_name};
use crate::lang::value::Value;
use crate::lang::{numeral, parameters};
use crate::model::rules::Text;
use crate::model::text::quoted;
use crate::model::{Budget, Fault, IdVec, Model, Number, VertexId};

/// Of the variables in an example, so that it fits in one line.
const EXAMPLE_VARIABLES: usize = 4;

/// Reads a number, or an expression over the parameters and formulas of `model`.
pub fn constant(text: &str, model: &Model) -> Result<Number, Fault> {
    if let Ok(number) = numeral::number(text) {
        return Ok(number);
    }
    let scope = if model.rules.is_some() { Terms::of(model).scope } else { Scope::default() };
    parameters::constant_in(&Text::loose(text), &scope)?.number()
}

/// For each vertex of `model`, whether the file names it and `condition` holds there.
pub fn states_where(
    condition: &Text,
    model: &Model,
    budget: &Budget,
) -> Result<IdVec<VertexId, bool>, Fault> {
    let mut terms = Terms::of(model);
    terms.reveal_states();
    terms.scope.start_policy();
    let expr = Resolver::new(&terms.scope, &[]).expression(&syntax::expression(condition)?)?;
    let mut holds = IdVec::filled(false, model.arena.vertex_count());
    for vertex in model.named_vertices() {
        budget.check().map_err(Fault::stopped)?;
        let cells = terms.cells(vertex);
        let mut evaluator = Evaluator::new(&terms.scope, &cells);
        evaluator.state = terms.state(vertex);
        holds[vertex] =
            evaluator.eval(&expr).and_then(|it| Value::truth(&it)).map_err(|fault| {
                let note = format!("this happens in the state {}", quoted(&model.vertices[vertex]));
                fault.near(&condition.span()).noting(note)
            })?;
    }
    Ok(holds)
}

/// A condition that holds at the start of `model`, as an example of what can be asked.
pub fn condition_of_start(model: &Model) -> String {
    let Some(rules) = &model.rules else {
        let name = model.vertices[model.initial].to_owned();
        let is_plain = is_name(&name) || name.parse::<u32>().is_ok();
        let state = if is_plain { Form::Name(name) } else { Form::Quoted(name) };
        return Syntax::name("state").join(Infix::Equal, state.into()).to_string();
    };
    let equation = |id| {
        let value = Syntax::from(rules.value(model.initial, id));
        Syntax::from(&rules.variables()[id]).join(Infix::Equal, value)
    };
    let equations = rules.variables().ids().take(EXAMPLE_VARIABLES).map(equation);
    equations
        .reduce(|all, next| all.join(Infix::And, next))
        .map_or(String::new(), |it| it.to_string())
}
