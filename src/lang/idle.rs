//! Warnings about rules that never fire and variables that never change.

use super::limits::WARNINGS_SHOWN;
use super::scope::Scope;
use crate::model::text::{listed, quoted};
use crate::model::{IdVec, RuleId};

/// What has done nothing so far.
pub struct Idle {
    has_fired: IdVec<RuleId, bool>,
    /// The position of each variable that is still as it started, and its cells.
    unchanged: Vec<(usize, Box<[i64]>)>,
}

impl Idle {
    /// Watches this many `rules`, and the file's own variables. `initial` holds all variables.
    pub fn new(rules: usize, scope: &Scope, initial: &[i64]) -> Self {
        let first = scope.inherited.map_or(0, |inherited| inherited.variables);
        let mut unchanged = Vec::new();
        for (position, variable) in scope.variables.iter().enumerate().skip(first) {
            if variable.domain.len() > 1 {
                unchanged.push((position, initial[variable.cells()].into()));
            }
        }
        Self { has_fired: IdVec::filled(false, rules), unchanged }
    }

    pub fn note_rule(&mut self, rule: RuleId) {
        self.has_fired[rule] = true;
    }

    /// Whether a further state could still show a change.
    pub fn has_unchanged(&self) -> bool {
        !self.unchanged.is_empty()
    }

    pub fn note_state(&mut self, scope: &Scope, cells: &[i64]) {
        self.unchanged.retain(|(at, start)| cells[scope.variables[*at].cells()] == **start);
    }

    /// At most one for the rules, which `describe` names, and one for the variables. `owner` is
    /// the word that goes before "rule" and "variable".
    pub fn warnings(
        &self,
        owner: &str,
        scope: &Scope,
        describe: impl Fn(RuleId) -> String,
    ) -> Vec<String> {
        let rules = self.has_fired.ids().filter(|&rule| !self.has_fired[rule]).map(describe);
        let variables = self.unchanged.iter().map(|(at, _)| quoted(&scope.variables[*at].name));
        let kinds: [(_, _, Vec<_>); 2] =
            [("rule", "fire", rules.collect()), ("variable", "change", variables.collect())];
        let mut warnings = Vec::new();
        for (noun, verb, names) in kinds {
            match &names[..] {
                [] => {}
                [name] => warnings.push(format!("{owner} {noun} {name} never {verb}s")),
                _ => {
                    let names = listed(names, WARNINGS_SHOWN);
                    warnings.push(format!("{owner} {noun}s {names} never {verb}"));
                }
            }
        }
        warnings
    }
}
