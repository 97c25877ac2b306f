//! The repair that asks for an average in the long run, where `avg` asks for it on every prefix.

use super::change::{Change, Origin, Repair};
use super::honesty::trick;
use crate::format::export::toml;
use crate::model::{Budget, Goal, Measure, Objective, Problem, Quantity, Stop};
use crate::synth::{Optimum, Solution, optimize};

/// `rate >= t` under `sum`, if `solution` has a threshold `t` under `avg` and that is realizable.
/// `None` also if Eve keeps every rate, for then no loop is judged and the rate asks nothing.
pub fn long_run(
    solution: &Solution,
    origin: Option<&Origin>,
    budget: &Budget,
) -> Result<Option<Repair>, Stop> {
    let Problem { model, goal } = &solution.referee.problem;
    let (Measure::Avg, Some(bound)) = (&goal.measure, goal.objective.threshold()) else {
        return Ok(None);
    };
    let objective = Objective::Rate { bound: bound.clone() };
    let goal = Goal { measure: Measure::Sum, objective: objective.clone() };
    let Ok(problem) = Problem::new(model.clone(), goal) else { return Ok(None) };
    let mut repaired = solution.variant(problem.clone());
    if !repaired.is_realizable(budget)? || trick(&mut repaired, budget)?.is_some() {
        return Ok(None);
    }
    match optimize(&problem, Quantity::Rate, budget) {
        Optimum::Exact(_) => {}
        Optimum::Open { stop, .. } => return Err(stop),
        Optimum::Unbounded | Optimum::NoBound => return Ok(None),
    }
    let (measure, text) = (problem.goal.measure.name(), objective.to_string());
    let edit = format!("measure = {}, objective = {}", toml::string(measure), toml::string(&text));
    let mut origin = origin.cloned();
    if let Some(Origin { options, .. }) = &mut origin {
        (options.measure, options.objective) = (Some(measure.to_owned()), Some(text));
    }
    Ok(Some(Repair { change: Change::LongRun(objective), edit: Some(edit), problem, origin }))
}
