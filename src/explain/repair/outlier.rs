//! The natural edit of a cost that is out of line, such as 10 where 1 was meant.

use std::collections::BTreeMap;

use super::change::{Change, Origin, Repair};
use super::confirm;
use crate::explain::limits::OUTLIER_FACTOR;
use crate::format::edit::Edit;
use crate::model::number::common_denominator;
use crate::model::{Budget, Model, Number, Problem, RuleId, Search};

/// A repair of the rule that costs more than any other, if its cost is the same everywhere.
pub fn outlier(problem: &Problem, origin: &Origin, budget: &Budget) -> Search<Repair> {
    let Some((rule, old, next)) = dearest(&problem.model) else { return Search::Absent };
    let (tenth, others) = (&old / Number::from(10), problem.model.arena.weights());
    let has_digit_too_many = (&tenth * common_denominator(others.iter())).denominator().is_one();
    let weight = if has_digit_too_many {
        tenth
    } else if old <= &next * Number::from(OUTLIER_FACTOR) {
        next
    } else {
        return Search::Absent;
    };
    let change = weight - &old;
    let edit = Edit::RuleWeight { rule, change: change.clone() };
    let change = Change::RuleWeight { rule, change, outlier: Some(old) };
    Search::incomplete(confirm::of_rules(origin, &edit, change, budget))
}

/// That rule, its weight, and the lowest weight of another rule, which must be a cost too.
fn dearest(model: &Model) -> Option<(RuleId, Number, Number)> {
    let rules = model.rules.as_ref()?;
    let mut ranges = BTreeMap::new();
    for (_, edge) in model.arena.all_edges() {
        if let Some(rule) = rules.id_of(edge) {
            let weight = model.arena.weight(edge);
            let (lowest, highest) = ranges.entry(rule).or_insert((weight, weight));
            (*lowest, *highest) = (weight.min(*lowest), weight.max(*highest));
        }
    }
    let mut ranges = Vec::from_iter(ranges);
    ranges.sort_by_key(|&(_, range)| range);
    let [(rule, (lowest, highest)), (_, (next, _)), ..] = ranges[..] else { return None };
    if lowest == highest && lowest < next && *next < Number::ZERO {
        Some((rule, lowest.clone(), next.clone()))
    } else {
        None
    }
}
