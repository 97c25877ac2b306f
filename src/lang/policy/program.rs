//! The rules of a policy: how they are checked, and which is the first to apply.

use rustc_hash::FxHashMap;

use super::terms::Terms;
use crate::lang::eval::Evaluator;
use crate::lang::program::shown;
use crate::lang::rule::{Command, Commands};
use crate::lang::{declare, formulas, parameters};
use crate::model::rules::{LettersText, RuleText, RulesFile};
use crate::model::text::printable;
use crate::model::{Budget, Fault, IdVec, LabelId, Model, PolicyRule, RuleId};

/// The declarations and rules of one policy for one model.
pub struct PolicyProgram<'a> {
    /// The model's names, and then the policy's.
    pub(super) terms: Terms<'a>,
    /// The cells of the policy's own variables at the start.
    pub(super) initial: Vec<i64>,
    pub(super) rules: IdVec<RuleId, PolicyRule>,
    /// In the order in which they are tried.
    pub(super) commands: Vec<Command>,
    /// The positions of a command and of one of its instances, by the input that it is for. Under
    /// `None` are those for which that depends on the state, or that are for any input.
    instances: FxHashMap<Option<LabelId>, Vec<(usize, usize)>>,
}

impl<'a> PolicyProgram<'a> {
    /// Its scope keeps to `budget`.
    pub fn check(file: &RulesFile, model: &'a Model, budget: &Budget) -> Result<Self, Fault> {
        let mut terms = Terms::of(model);
        let (texts, start) = (&file.declarations, terms.cells(model.initial));
        terms.scope.budget = Some(budget.clone());
        terms.scope.start_policy();
        formulas::declare(texts, &mut terms.scope)?;
        parameters::declare(texts, &mut terms.scope)?;
        let initial = declare::variables(texts, &mut terms.scope, &start)?.split_off(start.len());
        formulas::check_all(&terms.scope)?;
        let commands = Commands::check(file, &terms.scope, &terms.alphabets)?.rules;
        let (mut stateless, mut instances) =
            (Evaluator::new(&terms.scope, &[]), FxHashMap::default());
        for (position, command) in commands.iter().enumerate() {
            for (instance, locals) in command.instances.iter().enumerate() {
                stateless.tick()?;
                stateless.bind(locals);
                let list: &mut Vec<_> =
                    instances.entry(command.fixed_input(&mut stateless)).or_default();
                list.push((position, instance));
            }
        }
        let rules = file.rules.iter().enumerate().map(|(at, rule)| summary(rule, at == 0));
        Ok(Self { terms, initial, rules: rules.collect(), commands, instances })
    }

    /// The first command that applies to `input`, with `evaluator` bound to its instance.
    pub(super) fn first_command(
        &self,
        input: LabelId,
        evaluator: &mut Evaluator,
    ) -> Result<Option<&Command>, Fault> {
        let [mut own, mut any] = [Some(input), None]
            .map(|key| self.instances.get(&key).into_iter().flatten().copied().peekable());
        // Both lists are in the order in which they are tried.
        while let Some((position, instance)) =
            own.next_if(|next| any.peek().is_none_or(|other| next < other)).or_else(|| any.next())
        {
            let command = &self.commands[position];
            evaluator.bind(&command.instances[instance]);
            if command.applies_to(input, evaluator)? {
                return Ok(Some(command));
            }
        }
        Ok(None)
    }

    /// The cells of the policy's own variables after `command`.
    pub(super) fn memory_after(
        &self,
        command: &Command,
        evaluator: &mut Evaluator,
    ) -> Result<Box<[i64]>, Fault> {
        let mut next = evaluator.cells.to_vec();
        command.successor(evaluator, &mut next)?;
        Ok(next[next.len() - self.initial.len()..].into())
    }
}

/// Such as `on request(p) when !cached[p]: evict(last), then last = p`.
fn summary(rule: &RuleText, is_first: bool) -> PolicyRule {
    let [input, output] =
        [&rule.input, &rule.output].map(|it| it.as_ref().map(LettersText::joined));
    let condition = match (input, shown(&rule.when)) {
        (Some(input), Some(guard)) => format!("on {input} when {guard}"),
        (Some(input), None) => format!("on {input}"),
        (None, Some(guard)) => format!("when {guard}"),
        (None, None) if is_first => "always".to_owned(),
        (None, None) => "otherwise".to_owned(),
    };
    let mut text = format!("{condition}: {}", output.unwrap_or_default());
    if let Some(updates) = shown(&rule.then) {
        text += &format!(", then {updates}");
    }
    PolicyRule { line: rule.line, text: printable(&text).into_owned() }
}
