//! Keys of the file that were written below a `[header]`, where TOML gives them to that table.

use super::keys::{KEYS, SPEC_KEYS};
use crate::format::table::{Table, Value};
use crate::format::{Fault, MODEL_KEYS};
use crate::lang::Program;
use crate::model::text::quoted;

/// The keys whose expressions are valid formulas too, so that nothing else would go wrong.
const SILENT_KEYS: [&str; 2] = ["every_round", "final"];
const CONTRACT_KEYS: [&str; 3] = ["assume", "always", "critical"];

fn advice(key: &str) -> String {
    format!("if you mean the file's own {}, move it above the first [header]", quoted(key))
}

/// Fails if a formula called `name` is most likely a key that `root` was meant to have.
pub fn check_formula(name: &str, root: &Table) -> Result<(), Fault> {
    if SILENT_KEYS.contains(&name) && !root.has(name) {
        let message = format!("{} is read as a formula here, and has no effect", quoted(name));
        return Err(Fault::new(message).help(advice(name)));
    }
    Ok(())
}

/// The same for an assumption or a guarantee called `name`.
pub fn check_requirement(name: &str, root: &Table) -> Result<(), Fault> {
    if [&SILENT_KEYS[..], &CONTRACT_KEYS].concat().contains(&name) && !root.has(name) {
        let message = format!("{} is read as the name of a condition here", quoted(name));
        return Err(Fault::new(message).help(advice(name)));
    }
    Ok(())
}

/// Warnings about unused formulas that are called like a key of a contract. They are no errors, as
/// files had such formulas before there were contracts.
pub fn doubtful_formulas(program: &Program, root: &Table) -> Vec<String> {
    let doubtful =
        CONTRACT_KEYS.iter().filter(|key| !root.has(key) && program.has_unused_formula(key));
    let warning = |key: &&str| {
        format!("{} is read as a formula, and has no effect; {}", quoted(key), advice(key))
    };
    doubtful.map(warning).collect()
}

/// `fault`, with the likely cause if it lies in an entry that is called like a key that `root` lacks.
pub fn explained(fault: Fault, root: &Table) -> Fault {
    let Some(place) = fault.span.clone() else { return fault };
    let is_missing_key =
        |key| [MODEL_KEYS, KEYS, SPEC_KEYS].concat().contains(&key) && !root.has(key);
    for table in root.entries().filter_map(|(_, value)| last_table(value)) {
        for (key, value) in table.entries().filter(|&(key, _)| is_missing_key(key)) {
            let start = table.span_of_key(key).unwrap_or(value.span()).start;
            if (start..value.span().end).contains(&place.start) {
                return fault.help(advice(key));
            }
        }
    }
    fault
}

/// The table that `value` is, or the last of the list that it is.
fn last_table(value: Value) -> Option<Table> {
    match value.list() {
        Ok(items) => items.last()?.table().ok(),
        Err(_) => value.table().ok(),
    }
}
