//! A condition that the user types, in the language of a policy's guards.

use super::terms::Terms;
use crate::format::rules::eval::Evaluator;
use crate::format::rules::parse::Parser;
use crate::format::rules::text::Text;
use crate::format::rules::token::is_name;
use crate::format::{Fault, FileError, Source};
use crate::model::rules::Variable;
use crate::model::text::quoted;
use crate::model::{Budget, IdVec, Model, VertexId};

/// Of the variables in an example, so that it fits in one line.
const EXAMPLE_VARIABLES: usize = 4;

/// For each vertex of `model`, whether the file names it and `condition` holds there.
pub fn states_where(
    condition: &str,
    model: &Model,
    budget: &Budget,
) -> Result<IdVec<VertexId, bool>, FileError> {
    let source = Source::from_text("condition", condition);
    evaluate(&source.text, model, budget).map_err(|fault| fault.within(&source))
}

/// A condition that holds at the start of `model`, as an example of what can be asked.
pub fn condition_of_start(model: &Model) -> String {
    let Some(rules) = &model.rules else {
        let name = &model.vertices[model.initial];
        let quote = if is_name(name) || name.parse::<u32>().is_ok() { "" } else { "\"" };
        return format!("state = {quote}{name}{quote}");
    };
    let equation = |(id, variable): (_, &Variable)| {
        format!("{} = {}", variable.name, rules.value(model.initial, id))
    };
    let variables = rules.variables().ids().zip(rules.variables().iter());
    variables.take(EXAMPLE_VARIABLES).map(equation).collect::<Vec<_>>().join(" & ")
}

fn evaluate(
    condition: &str,
    model: &Model,
    budget: &Budget,
) -> Result<IdVec<VertexId, bool>, Fault> {
    let mut terms = Terms::of(model);
    terms.reveal_states();
    terms.scope.start_policy();
    let expr = Parser::with_locals(&Text::typed(condition), &terms.scope, &[])?
        .whole(Parser::expression)?;
    let mut holds = IdVec::filled(false, model.arena.vertex_count());
    for vertex in model.named_vertices() {
        budget.check().map_err(Fault::stopped)?;
        let cells = terms.cells(vertex);
        let mut evaluator = Evaluator::new(&terms.scope, &cells);
        evaluator.state = terms.state(vertex);
        holds[vertex] = evaluator.eval(&expr).and_then(|value| value.truth()).map_err(|fault| {
            let note = format!("this happens in the state {}", quoted(&model.vertices[vertex]));
            fault.at(0..condition.len()).noting(note)
        })?;
    }
    Ok(holds)
}
