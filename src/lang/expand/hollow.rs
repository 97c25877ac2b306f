//! Warnings about a contract whose assumptions leave Adam less than its writer may think.

use indexmap::IndexSet;

use super::candidates::Candidates;
use crate::lang::declare::{Family, letters};
use crate::lang::domain::combinations;
use crate::lang::eval::Evaluator;
use crate::lang::limits::WARNINGS_SHOWN;
use crate::lang::program::Program;
use crate::model::rules::{Breach, NoTransition};
use crate::model::text::{listed, printable, quoted};
use crate::model::{Folded, IdVec, LabelId};

/// The warning that Adam has no input in the state `cells`, which these `rounds` lead to.
pub fn no_input_left(program: &Program, cells: &[i64], rounds: &[String]) -> String {
    let scope = &program.declared.scope;
    let mut evaluator = Evaluator::new(scope, cells);
    let (mut culprits, mut always_false) = (IndexSet::new(), None::<Vec<String>>);
    for input in letters(&program.declared.alphabets.inputs) {
        let breaches = program.false_assumptions(input, &mut evaluator);
        let titles: Vec<_> = breaches.iter().map(Breach::title).collect();
        always_false.get_or_insert_with(|| titles.clone()).retain(|it| titles.contains(it));
        match titles.into_iter().next() {
            Some(title) => _ = culprits.insert(title),
            None => {
                if let Some(NoTransition::Forbidden { line, .. }) =
                    program.why_forbidden(input, &mut evaluator)
                {
                    culprits.insert(format!("the entry of `forbid` on line {line}"));
                }
            }
        }
    }
    let alone = always_false.unwrap_or_default().into_iter().next();
    let verb = if culprits.len() == 1 { "rules" } else { "rule" };
    let cause = match alone {
        Some(title) if rounds.is_empty() => format!("{title} never holds"),
        Some(title) => format!("{title} holds for none"),
        None if culprits.is_empty() => "`inputs` is empty".to_owned(),
        None => format!("{} {verb} out all of them", listed(culprits, WARNINGS_SHOWN)),
    };
    if rounds.is_empty() {
        return format!("Adam has no input at the start: {cause}. So no round is ever played");
    }
    let way = Folded::from_items(rounds).describe(|round| printable(round).into_owned());
    format!(
        "Adam has no input after {way} (input/output), in the state {}: {cause}. A play that gets \
         there is over, and Eve has nothing more to do",
        quoted(&scope.state_name(cells))
    )
}

/// The warning about the inputs that no state allows, if there are any.
pub fn unusable_inputs(
    program: &Program,
    candidates: &Candidates,
    was_allowed: &IdVec<LabelId, bool>,
) -> Option<String> {
    let alphabets = &program.declared.alphabets;
    let mut unusable = Vec::new();
    for family in &alphabets.inputs {
        let is_shaped = uses_every_value(family, was_allowed);
        // An assumption such as `sum(add) = jug` only says which letters the family is meant to have.
        let is_meant =
            |input: &LabelId| !is_shaped || candidates.inputs.binary_search(input).is_ok();
        let never = family.labels.iter().filter(|&&input| !was_allowed[input]);
        unusable.extend(never.copied().filter(is_meant));
    }
    let (noun, verb) = match unusable.len() {
        0 => return None,
        1 => ("input", "is"),
        _ => ("inputs", "are"),
    };
    let names = listed(unusable.iter().map(|&it| quoted(&alphabets.labels[it])), WARNINGS_SHOWN);
    Some(format!("the {noun} {names} {verb} never allowed"))
}

/// Whether `family` has several arguments, and each value of each is in a letter that was allowed.
fn uses_every_value(family: &Family, was_allowed: &IdVec<LabelId, bool>) -> bool {
    let Ok(each) = combinations(&family.elements) else { return false };
    let allowed = || each.iter().zip(&family.labels).filter(|&(_, &input)| was_allowed[input]);
    let uses_all = |position: usize| {
        let used: IndexSet<_> = allowed().map(|(values, _)| &values[position]).collect();
        used.len() == family.elements[position].len()
    };
    family.elements.len() > 1 && (0..family.elements.len()).all(uses_all)
}
