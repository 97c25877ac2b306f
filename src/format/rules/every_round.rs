//! `every_round`: updates that join each rule's, and may read the names that its letters bind.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::scope::Scope;
use super::update::{self, Updates};
use crate::format::Fault;
use crate::format::table::Table;

const KEY: &str = "every_round";

/// What `every_round` needs to know of a rule.
pub struct Joined<'a> {
    pub line: usize,
    /// The names that the rule's letters bind.
    pub binders: &'a [String],
    /// Where the updates are put, as read for this rule.
    pub updates: &'a mut Arc<Updates>,
}

/// Reads the updates for each of `rules`. Rules that bind the same names share one reading.
pub fn join<'a>(
    root: &Table,
    scope: &Scope,
    rules: impl Iterator<Item = Joined<'a>>,
) -> Result<(), Fault> {
    let read = |binders| update::read(root, KEY, scope, binders).map(Arc::new);
    // Updates that need no bound name mean the same in every rule, whatever names it hides.
    let plain = read(&[]);
    let mut readings = FxHashMap::default();
    let mut first_failure = None;
    for Joined { line, binders, updates } in rules {
        let reading = match &plain {
            Ok(_) => &plain,
            Err(_) => readings.entry(binders).or_insert_with(|| read(binders)),
        };
        match reading {
            Ok(reading) => *updates = reading.clone(),
            Err(fault) if fault.stop.is_some() => return Err(fault.clone()),
            Err(fault) => _ = first_failure.get_or_insert_with(|| (line, fault.clone())),
        }
    }
    match first_failure {
        Some((line, fault)) if readings.values().any(Result::is_ok) => Err(fault.help(format!(
            "these updates join every rule's, and the one on line {line} does not bind this name"
        ))),
        Some((_, fault)) => Err(fault),
        None if readings.is_empty() => plain.map(drop),
        None => Ok(()),
    }
}
