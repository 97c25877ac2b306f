//! `wsynt states`.

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::Value as Json;

use super::job::Job;
use super::json::Text;
use super::report::{Failure, Report};
use crate::format::Fault;
use crate::model::rules::Value;
use crate::model::text::printable;
use crate::model::{Extended, Pace, Rules, VertexId};
use crate::play::map::kept;
use crate::synth::Solution;

/// What a state is charged for each of its variables while it waits to be written as JSON.
const BYTES_PER_JSON_VALUE: usize = 200;

/// The values of a state by name. An array is a list.
pub type Variables<'a> = IndexMap<&'a str, Json>;

#[derive(Serialize)]
struct States<'a> {
    states: Vec<State<'a>>,
}

#[derive(Serialize)]
struct State<'a> {
    variables: Variables<'a>,
    safe: bool,
    needs: Option<Text<Extended>>,
    needs_strictly: bool,
    critical: bool,
}

pub fn variables(rules: &Rules, at: VertexId) -> Variables<'_> {
    let mut all = Variables::new();
    for id in rules.variables().ids() {
        let value = match rules.value(at, id) {
            Value::Truth(truth) => truth.into(),
            Value::Number(number) => number.into(),
            // A permutation is written as a list of numbers.
            Value::Symbol(table) if table.starts_with('[') => {
                serde_json::from_str(table).unwrap_or(table.into())
            }
            Value::Symbol(name) => name.into(),
        };
        let variable = &rules.variables()[id];
        match &variable.element_of {
            None => _ = all.insert(&variable.name, value),
            Some((array, _)) => {
                if let Json::Array(elements) = all.entry(array).or_insert(Json::Array(Vec::new())) {
                    elements.push(value);
                }
            }
        }
    }
    all
}

pub fn states(job: &mut Job) -> Result<Report, Failure> {
    let (model, budget) = (&job.problem.model, &job.budget);
    let Some(rules) = &model.rules else {
        let fault = Fault::new("only a file with rules has variables to list");
        return Err(fault.help("`wsynt values` lists the vertices of any model").into());
    };
    let mut solution = Solution::of(&job.problem, budget)?;
    let outlook = solution.outlook(budget)?;
    budget.report("writing the states down");
    let is_strict =
        job.problem.goal.objective.threshold().is_some() && job.problem.goal.objective.is_strict();
    let mut heading: Vec<_> = rules.variables().iter().map(|it| it.name.as_str()).collect();
    heading.extend(["safe", "needs"].into_iter().chain(is_strict.then_some("strictly")));
    let (mut report, mut states) = (Report::plain(""), Vec::new());
    report.line(heading.join("\t"));
    for (index, state) in kept(model, rules).enumerate() {
        budget.check_at(index)?;
        let (safe, need) = (outlook.is_safe(state), outlook.need(state));
        let needs_strictly = need.as_ref().is_some_and(|need| need.strict);
        let needs = need.map(|need| need.slack);
        if job.wants_json {
            budget.check_memory(index * BYTES_PER_JSON_VALUE * heading.len())?;
            let (variables, critical) = (variables(rules, state), model.arena.is_critical(state));
            states.push(State {
                variables,
                safe,
                needs: needs.map(Text),
                needs_strictly,
                critical,
            });
            continue;
        }
        budget.check_memory(2 * report.text.len())?;
        let values = rules
            .variables()
            .ids()
            .map(|it| printable(&rules.value(state, it).to_string()).into_owned());
        let word = |truth| if truth { "yes" } else { "no" }.to_owned();
        let needs = needs.map_or("-".to_owned(), |needs| needs.to_string());
        let cells =
            values.chain([word(safe), needs]).chain(is_strict.then(|| word(needs_strictly)));
        report.line(cells.collect::<Vec<_>>().join("\t"));
    }
    report.fields(States { states });
    Ok(report)
}
