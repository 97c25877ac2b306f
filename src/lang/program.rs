//! All that a file with rules says, checked and ready to be evaluated in any state.

use std::sync::Arc;

use super::condition::Condition;
use super::contract::{Requirements, refuse_letters, refuse_output};
use super::declare::Declarations;
use super::eval::Evaluator;
use super::rule::Commands;
use super::scene::Painter;
use super::syntax::one_line;
use crate::model::rules::{LettersText, RequirementKind, RuleText, RulesFile, Text};
use crate::model::text::{printable, quoted};
use crate::model::{Budget, Fault, Folded, IdVec, Rule, RuleId};

/// What a file with rules describes.
#[derive(Clone, Copy, Debug)]
pub enum Role {
    /// Rules clash if they give the same input and output.
    Spec,
    /// Rules clash if they give the same input.
    Strategy,
}

/// The declarations and rules of one file.
#[derive(Debug)]
pub struct Program {
    pub(super) file: Arc<RulesFile>,
    pub(super) role: Role,
    pub(super) declared: Declarations,
    /// `final` or `critical`. `None` if it holds in every state.
    pub(super) final_when: Option<Condition>,
    pub(super) commands: Commands,
    pub(super) assume: Requirements,
    pub(super) always: Requirements,
    pub(super) painter: Option<Painter>,
}

impl Program {
    /// Its scope keeps to `budget`.
    pub fn check(file: RulesFile, role: Role, budget: &Budget) -> Result<Self, Fault> {
        let mut declared = Declarations::check(&file.declarations, Some(budget.clone()))?;
        declared.scope.saturates = file.saturates;
        let condition = |text| Condition::check(text, &declared.scope, &[]);
        let final_when = file.final_when.as_ref().map(condition).transpose()?;
        let commands = Commands::check(&file, &declared.scope, &declared.alphabets)?;
        let texts = file.contract.clone().unwrap_or_default();
        let assume =
            Requirements::check(RequirementKind::Assumption, &texts.assume, &declared.scope)?;
        let always =
            Requirements::check(RequirementKind::Guarantee, &texts.always, &declared.scope)?;
        if file.contract.is_some() {
            final_when.iter().try_for_each(|critical| refuse_letters(critical, "`critical`"))?;
            let mut guards = commands.forbid.iter().flat_map(|entry| &entry.when);
            guards.try_for_each(|guard| refuse_output(guard, "an entry of `forbid`"))?;
        }
        let painter = |scene| Painter::check(scene, &declared.scope, &declared.initial);
        let painter = file.scene.as_ref().map(painter).transpose()?;
        Ok(Self {
            file: Arc::new(file),
            role,
            declared,
            final_when,
            commands,
            assume,
            always,
            painter,
        })
    }

    /// Whether the file has a formula called `name` that no expression uses.
    pub fn has_unused_formula(&self, name: &str) -> bool {
        let mut formulas = self.declared.scope.formulas();
        formulas.any(|formula| formula.name == name && formula.is_used.get().is_none())
    }

    pub(super) fn is_contract(&self) -> bool {
        self.file.contract.is_some()
    }

    /// Whether the evaluator's state is final, or in a contract critical.
    pub(super) fn is_final(&self, evaluator: &mut Evaluator) -> Result<bool, Fault> {
        self.final_when.as_ref().map_or(Ok(true), |condition| condition.holds(evaluator))
    }

    /// The rules as people see them.
    pub(super) fn summaries(&self) -> IdVec<RuleId, Rule> {
        self.file.rules.iter().map(summary).collect()
    }
}

/// A text as it is shown: printable, and on one line.
pub fn shown(text: &Option<Text>) -> Option<String> {
    Some(printable(&one_line(&text.as_ref()?.content)).into_owned())
}

fn summary(rule: &RuleText) -> Rule {
    let [when, weight, then] = [&rule.when, &rule.weight, &rule.then].map(shown);
    let sides: Vec<_> = rule.input.iter().chain(&rule.output).map(LettersText::joined).collect();
    let letters = printable(&sides.join(" / ")).into_owned();
    let mut text = letters.clone();
    for (key, value) in [("when", &when), ("weight", &weight), ("then", &then)] {
        if let Some(value) = value {
            text += &format!(", {key} {value}");
        }
    }
    let title = match when {
        Some(guard) => format!("{letters} when {guard}"),
        None => letters.clone(),
    };
    Rule { line: rule.line, letters, title, weight: weight.unwrap_or("0".to_owned()), text }
}

/// The note for a fault in `state`, which these rounds lead to. The last may be only an input.
pub fn way_to(state: &str, rounds: &[String]) -> String {
    let state = quoted(state);
    if rounds.is_empty() {
        return format!("this happens in the initial state {state}");
    }
    let way = Folded::from_items(rounds).describe(|round| printable(round).into_owned());
    format!("this happens in the state {state}, on the way (input/output): {way}")
}
