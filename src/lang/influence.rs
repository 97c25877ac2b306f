//! Which names of a file bear on which, as far as its text shows.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::syntax::{self, Form, Syntax};
use crate::model::rules::{RulesFile, Text};

/// The names that the expression `text` reads or calls.
pub fn names_in(text: &Text) -> Vec<String> {
    syntax::expression(text).iter().flat_map(names).collect()
}

/// The `seeds`, and all names that decide their values: through formulas, through updates, and, if
/// `through_rounds`, through the guards and letters of the rules that make those updates. A bound
/// name that hides another may add that needlessly.
pub fn deciding_names(
    file: &RulesFile,
    seeds: Vec<String>,
    through_rounds: bool,
) -> BTreeSet<String> {
    let mut reads: FxHashMap<String, Vec<String>> = FxHashMap::default();
    for (head, _, body) in &file.declarations.formulas {
        let name = head.split('(').next().unwrap_or(head).trim();
        reads.insert(name.to_owned(), names_in(body));
    }
    for rule in file.rules.iter().filter(|_| through_rounds) {
        let letters = rule.input.iter().chain(&rule.output).flat_map(|list| &list.letters);
        let arguments = letters.flat_map(syntax::pattern).flatten();
        let mut to_fire: Vec<_> = arguments.flat_map(|argument| names(&argument)).collect();
        to_fire.extend(rule.when.iter().flat_map(names_in));
        let updates = rule.then.iter().chain(&file.every_round).flat_map(syntax::assignments);
        for update in updates.flatten() {
            let read = update.index.iter().chain([&update.value]).flat_map(names);
            reads.entry(update.variable.clone()).or_default().extend(read.chain(to_fire.clone()));
        }
    }
    let (mut found, mut pending) = (BTreeSet::new(), seeds);
    while let Some(name) = pending.pop() {
        pending.extend(reads.remove(&name).unwrap_or_default());
        found.insert(name);
    }
    found
}

fn names(tree: &Syntax) -> Vec<String> {
    let mut found: Vec<_> = tree.children().into_iter().flat_map(names).collect();
    if let Form::Name(name) | Form::Call(name, _) = &tree.form {
        found.push(name.clone());
    }
    found
}
