//! Explores the states that the rules reach, breadth first, and makes a model of them.
//!
//! `search` drives it. In each `turn`, threads `visit` the `states` that wait, with the `candidates`
//! among the letters and rules and their `compiled` code. What they find joins the `graph` in the order
//! of the states, so the model is the same for any number of threads. `hollow` words the warnings.

mod candidates;
mod compiled;
mod graph;
mod hollow;
mod search;
mod states;
#[cfg(test)]
mod tests;
mod turn;
mod visit;

pub use search::Method;

use super::declare::letters;
use super::parameters::Parameters;
use super::program::Program;
use crate::model::rules::States;
use crate::model::{Budget, Fault, Kind, Model, Rules, SettingNames, Step, VertexId};
use candidates::Candidates;
use search::Search;

/// The model that `program` describes. Fails if it has more than `max_states`.
pub fn expand(
    mut program: Program,
    method: Method,
    max_states: Option<usize>,
    names: &SettingNames,
    budget: &Budget,
) -> Result<Model, Fault> {
    let candidates = Candidates::of(&program)?;
    let mut search = Search::new(&program, &candidates, max_states, names, budget);
    search.run(method)?;
    let summaries = program.summaries();
    let warnings = search.warnings(&summaries);
    let (valuations, graph) = search.finish();
    let (arena, questions, of_edge) = graph.finish();
    let kind = if program.is_contract() { Kind::Contract(Step::Letter) } else { Kind::SPEC };
    // The model's reasons may be asked for long after the time is up.
    program.declared.scope.budget = None;
    let Parameters { numbers, tables } = std::mem::take(&mut program.declared.parameters);
    let (alphabets, file) = (program.declared.alphabets.clone(), program.file.clone());
    let implicit = arena.vertices().map(|vertex| vertex.index() >= valuations.len()).collect();
    let states = States { valuations, questions, file, reasons: Box::new(program) };
    let mut rules = Rules::new(numbers, summaries, of_edge, states);
    (rules.tables, rules.warnings) = (tables, warnings);
    Ok(Model {
        name: None,
        description: None,
        kind,
        arena,
        initial: VertexId(0),
        vertices: rules.vertex_names(alphabets.labels.clone()),
        implicit,
        labels: alphabets.labels,
        inputs: letters(&alphabets.inputs),
        outputs: letters(&alphabets.outputs),
        rules: Some(rules),
    })
}
