//! Evaluates a program again in one state, to show it and to say why it rejects there.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};

use super::eval::Evaluator;
use super::margin::{margin, total_margin};
use super::program::Program;
use super::rule::Command;
use crate::model::rules::{
    Breach, Clause, FalseGuard, Nearness, NoTransition, NotFinal, Reasons, Scene,
};
use crate::model::{Fault, LabelId, Number, VariableId};

impl Reasons for Program {
    fn state_name(&self, ranks: &[u64]) -> String {
        self.declared.scope.state_name(&self.declared.scope.cells_with_ranks(ranks))
    }

    fn why_not_final(&self, ranks: &[u64]) -> Option<NotFinal> {
        let cells = self.declared.scope.cells_with_ranks(ranks);
        let parts =
            self.final_when.as_ref()?.false_parts(&Evaluator::new(&self.declared.scope, &cells));
        if parts.is_empty() { None } else { Some(NotFinal { parts }) }
    }

    fn broken_guarantees(&self, ranks: &[u64]) -> Vec<Breach> {
        let cells = self.declared.scope.cells_with_ranks(ranks);
        self.always.breaches(&Evaluator::new(&self.declared.scope, &cells))
    }

    fn margin(&self, ranks: &[u64], guarantee: usize) -> Number {
        let cells = self.declared.scope.cells_with_ranks(ranks);
        margin(self.always.at(guarantee).expr(), &mut Evaluator::new(&self.declared.scope, &cells))
    }

    fn total_margin(&self, ranks: &[u64]) -> Number {
        let cells = self.declared.scope.cells_with_ranks(ranks);
        let evaluator = &mut Evaluator::new(&self.declared.scope, &cells);
        self.always.exprs().fold(Number::ZERO, |sum, expr| sum + total_margin(expr, evaluator))
    }

    fn guarantee(&self, ranks: &[u64], position: usize) -> Clause {
        let cells = self.declared.scope.cells_with_ranks(ranks);
        self.always.at(position).clause(&Evaluator::new(&self.declared.scope, &cells))
    }

    fn nearness(&self, ranks: &[u64], input: Option<LabelId>) -> Vec<Nearness> {
        let cells = self.declared.scope.cells_with_ranks(ranks);
        let mut evaluator = Evaluator::new(&self.declared.scope, &cells);
        let mut all = self.always.nearness(&evaluator);
        let ending = self.final_when.iter().filter(|_| !self.is_contract());
        all.extend(ending.map(|condition| condition.nearness(&evaluator)));
        if input.is_some() {
            evaluator.input = input;
            all.extend(self.assume.nearness(&evaluator));
        }
        all
    }

    fn is_broken(&self, ranks: &[u64]) -> bool {
        let cells = self.declared.scope.cells_with_ranks(ranks);
        let mut evaluator = Evaluator::new(&self.declared.scope, &cells);
        if self.is_contract() {
            self.always.has_false(&evaluator)
        } else {
            self.is_final(&mut evaluator) == Ok(false)
        }
    }

    fn scene(&self, ranks: &[u64]) -> Option<Result<Scene, Fault>> {
        let scope = &self.declared.scope;
        Some(self.painter.as_ref()?.draw(scope, &scope.cells_with_ranks(ranks)))
    }

    fn argument_names(&self, letter: LabelId) -> Vec<Option<String>> {
        let alphabets = &self.declared.alphabets;
        let mut families = alphabets.inputs.iter().chain(&alphabets.outputs);
        families
            .find(|it| it.labels.contains(&letter))
            .map(|it| it.element_names())
            .unwrap_or_default()
    }

    fn read_by_forbid(&self) -> Vec<VariableId> {
        let read: BTreeSet<_> =
            self.commands.forbid.iter().flat_map(Command::read_to_apply).collect();
        let cells = read.into_iter().flat_map(|at| self.declared.scope.variables[at].cells());
        cells.map(VariableId::new).collect()
    }

    fn forbidden_inputs(&self, ranks: &[u64]) -> Vec<LabelId> {
        let cells = self.declared.scope.cells_with_ranks(ranks);
        let (mut evaluator, mut inputs) = (Evaluator::new(&self.declared.scope, &cells), vec![]);
        for entry in &self.commands.forbid {
            for instance in &entry.instances {
                evaluator.bind(instance);
                inputs.extend(entry.enabled_input(&mut evaluator).unwrap_or_default());
            }
        }
        inputs.sort_unstable();
        inputs.dedup();
        inputs
    }

    fn why_no_transition(
        &self,
        ranks: &[u64],
        input: LabelId,
        output: Option<LabelId>,
    ) -> Option<NoTransition> {
        let cells = self.declared.scope.cells_with_ranks(ranks);
        let mut evaluator = Evaluator::new(&self.declared.scope, &cells);
        if let Some(forbidden) = self.why_forbidden(input, &mut evaluator) {
            return Some(forbidden);
        }
        if let Some(breach) = self.false_assumptions(input, &mut evaluator).into_iter().next() {
            return Some(NoTransition::NotAssumed(breach));
        }
        if self.is_contract() && output.is_none() {
            // An input that is allowed has its edge, even if Eve has no answer to it.
            return None;
        }
        let guards = self.false_guards(input, output, &mut evaluator)?;
        if guards.is_empty() {
            let name = |letter: LabelId| self.declared.alphabets.labels[letter].to_owned();
            return Some(NoTransition::NoRule { input: name(input), output: output.map(name) });
        }
        Some(NoTransition::FalseGuards(guards))
    }
}

impl Program {
    /// The assumptions that rule out `input`.
    pub(super) fn false_assumptions(
        &self,
        input: LabelId,
        evaluator: &mut Evaluator,
    ) -> Vec<Breach> {
        evaluator.bind(&[]);
        evaluator.input = Some(input);
        self.assume.breaches(evaluator)
    }

    /// The first entry of `forbid` that takes `input` away.
    pub(super) fn why_forbidden(
        &self,
        input: LabelId,
        evaluator: &mut Evaluator,
    ) -> Option<NoTransition> {
        for entry in &self.commands.forbid {
            for instance in &entry.instances {
                evaluator.bind(instance);
                if entry.enabled_input(evaluator) == Ok(Some(input)) {
                    return Some(NoTransition::Forbidden {
                        line: entry.line,
                        input: self.declared.alphabets.labels[input].to_owned(),
                        when: entry.when.as_ref().map(|when| when.clause(evaluator)),
                    });
                }
            }
        }
        None
    }

    /// What fails in each rule that has these letters. `None` if one of them applies.
    fn false_guards(
        &self,
        input: LabelId,
        output: Option<LabelId>,
        evaluator: &mut Evaluator,
    ) -> Option<Vec<FalseGuard>> {
        let mut parts_by_rule: IndexMap<_, IndexSet<_>> = IndexMap::new();
        for command in &self.commands.rules {
            for instance in &command.instances {
                evaluator.bind(instance);
                if !has_letters(command, input, output, evaluator) {
                    continue;
                }
                // The letters have used some of the steps that loops may take.
                evaluator.bind(instance);
                command.prepare_guard(evaluator);
                let parts = match &command.when {
                    Some(guard) => guard.false_parts(evaluator),
                    None => Vec::new(),
                };
                if parts.is_empty() {
                    return None;
                }
                parts_by_rule.entry(command.rule).or_default().extend(parts);
            }
        }
        let guards = parts_by_rule.into_iter().map(|(rule, parts)| FalseGuard {
            rule,
            line: self.file.rules[rule.index()].line,
            parts: parts.into_iter().collect(),
        });
        Some(guards.collect())
    }
}

/// Under a false guard a letter may have no value, as in `show(n + 1)`. It then matches nothing.
fn has_letters(
    command: &Command,
    input: LabelId,
    output: Option<LabelId>,
    evaluator: &mut Evaluator,
) -> bool {
    command.input(evaluator) == Ok(input)
        && output.is_none_or(|output| command.output(evaluator) == Ok(output))
}
