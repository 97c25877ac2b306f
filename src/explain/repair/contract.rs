//! The repair that makes a contract of a file whose `forbid` reads what Eve chose.

use super::change::{Change, Origin, Repair};
use super::confirm;
use crate::format::edit::{Edit, FinalAs};
use crate::model::{Budget, Measure, Problem, Stop};

/// The file as a contract, if that is realizable. Its `final` becomes a guarantee if Eve can keep
/// that, and otherwise says when the objective is judged.
pub fn as_contract(
    problem: &Problem,
    origin: &Origin,
    budget: &Budget,
) -> Result<Option<Repair>, Stop> {
    let Problem { model, goal } = problem;
    let steps_matter = goal.measure != Measure::Sum || goal.objective.rate().is_some();
    let counts_letters = steps_matter && model.kind.steps_per_round() > 1;
    let has_final = model.rules.as_ref().is_some_and(|rules| rules.file().final_when.is_some());
    let mut readings = vec![FinalAs::Always];
    // Without a bound, `critical` would only drop what `final` asks.
    if has_final && goal.objective.has_bound() {
        readings.push(FinalAs::Critical);
    }
    for final_as in readings {
        let edit = Edit::Contract { final_as, counts_letters };
        let change = Change::Contract { final_as: has_final.then_some(final_as) };
        if let Some(repair) = confirm::of_rules(model, origin, &edit, change, budget)? {
            return Ok(Some(repair));
        }
    }
    Ok(None)
}
