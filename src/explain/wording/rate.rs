//! What is said of averages in the long run.

use super::phrases;
use crate::explain::plays::Lap;
use crate::explain::repair::{Change, Repair};
use crate::model::number::with_decimal;
use crate::model::{Number, Problem};

/// What follows the cause when a rate is too high: the average of Adam's lap, and the highest rate.
pub fn shortfall(lap: Option<&Lap>, highest: Option<&Number>, problem: &Problem) -> String {
    let mut text = String::new();
    if let Some((lap, bound)) = lap.zip(problem.goal.objective.rate()) {
        let is_forced = highest == Some(&lap.average());
        text += &format!(
            " {} a {}: {}.",
            if is_forced { "Against her best answers," } else { "In one play," },
            phrases::lap(&problem.model, lap),
            phrases::versus(problem, &lap.average(), bound)
        );
    }
    if let Some(highest) = highest {
        text += &format!(" The highest rate that she can keep is {}.", with_decimal(highest));
    }
    text
}

/// How far a rate that Eve keeps is from her `highest`.
pub fn closest(highest: &Number, problem: &Problem) -> Option<String> {
    let spare = highest - problem.goal.objective.rate()?;
    Some(format!(
        "Adam can hold Eve to the rate {} and to no lower one, so the bound has {} a {} to spare.",
        with_decimal(highest),
        with_decimal(&spare),
        problem.model.kind.step_noun()
    ))
}

/// That `avg` fails only because it judges every prefix, if a repair has shown this.
pub fn only_prefixes(repairs: &[Repair]) -> Option<String> {
    repairs.iter().find_map(|repair| match &repair.change {
        Change::LongRun(objective) => Some(format!(
            "`avg` judges every prefix of a play, however short. In the long run Eve can keep this \
             average, as she never falls behind it by more than a fixed credit: `{objective}` is \
             realizable."
        )),
        _ => None,
    })
}
