//! How Eve stands, in words. Every number is exact, so a bound that is too long to show is left out.

use std::collections::BTreeMap;

use super::standing::Standing;
use crate::model::number::brief;
use crate::model::text::quoted;
use crate::model::{Extended, Measure, Number, VertexId};
use crate::referee::Referee;

/// A description names this many rivals, so that it fits in three lines of a narrow screen.
const RIVALS_DESCRIBED: usize = 3;

/// Such as `energy 0..5`, or ``a rival at `bought` is at most 3 ahead``. Empty if nothing is known.
pub fn sentence(standing: &Standing, referee: &Referee) -> String {
    let gauge = Gauge::of(referee);
    match standing {
        Standing::Between(low, high) => between(gauge, shown(low), shown(high)),
        Standing::AtLeast(bounds) => by_vertex(gauge, bounds, referee),
    }
}

/// What a slack is shown as.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Gauge {
    Energy,
    /// Minus the slack.
    RelativeGap,
    /// A rival's total minus Eve's: the slack at the start minus that of now.
    Lead,
}

impl Gauge {
    fn of(referee: &Referee) -> Self {
        let rule = &referee.rule;
        let weighs_alike = rule.own_factor == Number::ONE && rule.rival_factor == Number::ONE;
        match referee.problem.goal.measure {
            Measure::Sum if weighs_alike => Self::Lead,
            Measure::Sum | Measure::Avg => Self::Energy,
            Measure::Dsum(_) => Self::RelativeGap,
        }
    }
}

fn shown(bound: &Extended) -> Option<&Number> {
    bound.finite().filter(|number| !brief(number).starts_with('~'))
}

fn between(gauge: Gauge, low: Option<&Number>, high: Option<&Number>) -> String {
    let (name, low, high) = match gauge {
        Gauge::Energy | Gauge::Lead => ("energy", low.cloned(), high.cloned()),
        Gauge::RelativeGap => ("relative gap", high.map(|high| -high), low.map(|low| -low)),
    };
    match (low, high) {
        (Some(low), Some(high)) if low == high => format!("{name} {low}"),
        (Some(low), Some(high)) => format!("{name} {low} to {high}"),
        (Some(low), None) => format!("{name} >= {low}"),
        (None, Some(high)) => format!("{name} <= {high}"),
        (None, None) => String::new(),
    }
}

/// Names the vertices that are worst for Eve, and gives one bound for all the others.
fn by_vertex(gauge: Gauge, bounds: &BTreeMap<VertexId, Extended>, referee: &Referee) -> String {
    let mut worst_first: Vec<_> = bounds.iter().collect();
    worst_first.sort_by_key(|&(_, least)| least);
    // Those without a bound cannot be counted among the others.
    let has_all_bounds = worst_first.iter().all(|(_, least)| shown(least).is_some());
    let bounded = worst_first.into_iter().filter_map(|(&at, least)| Some((at, shown(least)?)));
    let bounded: Vec<_> = bounded.collect();
    let mut clauses = Vec::new();
    for &(at, least) in bounded.iter().take(RIVALS_DESCRIBED) {
        let name = quoted(&referee.model().vertices[at]);
        clauses.push(clause(gauge, referee, least, Some(&name), clauses.is_empty()));
    }
    if has_all_bounds && let Some(&(_, least)) = bounded.get(RIVALS_DESCRIBED) {
        clauses.push(clause(gauge, referee, least, None, false));
    }
    clauses.join(", ")
}

/// The bound `least` for the vertex called `name`, or for all others. Later clauses are shorter.
fn clause(
    gauge: Gauge,
    referee: &Referee,
    least: &Number,
    name: Option<&str>,
    is_first: bool,
) -> String {
    let rival = match name {
        Some(name) if is_first => format!("a rival at {name}"),
        Some(name) => format!("one at {name}"),
        None => "any other".to_owned(),
    };
    let (subject, bound) = match gauge {
        Gauge::Lead => {
            let verb = if is_first { "is " } else { "" };
            return format!("{rival} {verb}{}", lead(&referee.rule.start - least));
        }
        Gauge::Energy => ("energy ", format!(">= {least}")),
        Gauge::RelativeGap => ("relative gap ", format!("<= {}", -least)),
    };
    let place = match name {
        _ if referee.has_rivals() => format!("against {rival}"),
        Some(name) => format!("if at {name}"),
        None => "elsewhere".to_owned(),
    };
    format!("{}{bound} {place}", if is_first { subject } else { "" })
}

fn lead(most: Number) -> String {
    match most.cmp(&Number::ZERO) {
        std::cmp::Ordering::Greater => format!("at most {most} ahead"),
        std::cmp::Ordering::Equal => "not ahead".to_owned(),
        std::cmp::Ordering::Less => format!("at least {} behind", -most),
    }
}
