//! The repair that asks for less.

use super::change::{Change, Origin, Repair};
use crate::format::export::toml;
use crate::model::{Budget, Stop};
use crate::synth::{Optimum, Solution, simplest_looser};

/// The repair to the tightest bound that `optimum` has proved, and the solution for that bound.
pub fn bound(
    solution: &Solution,
    origin: Option<&Origin>,
    optimum: &Optimum,
    budget: &Budget,
) -> Result<Option<(Repair, Solution)>, Stop> {
    let Some(objective) = optimum.kept().map(simplest_looser) else { return Ok(None) };
    let problem = solution.referee.problem.with_objective(objective.clone());
    let mut repaired = solution.variant(problem.clone());
    if !repaired.is_realizable(budget)? {
        return Ok(None);
    }
    let text = objective.to_string();
    let edit = Some(format!("objective = {}", toml::string(&text)));
    let mut origin = origin.cloned();
    if let Some(origin) = &mut origin {
        origin.options.objective = Some(text);
    }
    Ok(Some((Repair { change: Change::Bound(objective), edit, problem, origin }, repaired)))
}
