//! Checked rules, of specifications and policies alike, and what they do in a state.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::condition::Condition;
use super::declare::{Alphabets, Family};
use super::domain::combinations;
use super::eval::Evaluator;
use super::expr::{Expr, Mention};
use super::letter::{Binders, Letter, Pattern};
use super::resolve::Resolver;
use super::scope::Scope;
use super::update::{self, Update, Updates};
use super::value::Value;
use super::{limits, syntax};
use crate::model::rules::{LettersText, RuleText, RulesFile, Text};
use crate::model::{Fault, LabelId, Number, RuleId, Span, enforce};

/// What a rule, or an entry of `forbid`, says for one of the inputs and one of the outputs that it
/// lists.
#[derive(Debug)]
pub struct Command {
    /// The position of its table in the list.
    pub rule: RuleId,
    pub line: usize,
    /// Of its table.
    pub span: Span,
    /// Each way to give values to the names that the letters bind, least first.
    pub instances: Vec<Vec<Value>>,
    pub when: Option<Condition>,
    /// `None` in a rule of a policy that is for any input.
    pub input: Option<Letter>,
    /// `None` in an entry of `forbid`.
    pub output: Option<Letter>,
    pub weight: Option<Expr>,
    updates: Updates,
    /// The names that its letters bind.
    binders: Vec<String>,
    every_round: Arc<Updates>,
}

/// The commands of one file, each list in the order of its tables.
#[derive(Debug)]
pub struct Commands {
    pub rules: Vec<Command>,
    pub forbid: Vec<Command>,
}

impl Commands {
    pub fn check(file: &RulesFile, scope: &Scope, alphabets: &Alphabets) -> Result<Self, Fault> {
        let (mut commands, mut instances) = (0, 0);
        let mut check_all = |tables: &[RuleText]| {
            let mut checked = Vec::new();
            for (position, table) in tables.iter().enumerate() {
                let here = |fault: Fault| fault.at(table.span.clone());
                let inputs = patterns(&table.input, &alphabets.inputs)?;
                let outputs = patterns(&table.output, &alphabets.outputs)?;
                commands += (inputs.len() * outputs.len()).max(1);
                enforce(commands, limits::RULES, "rules").map_err(here)?;
                for letters in inputs.iter().flat_map(|it| outputs.iter().map(move |to| [it, to])) {
                    let command = Command::check(RuleId::new(position), table, letters, scope);
                    checked.push(command.map_err(here)?);
                    instances += checked[checked.len() - 1].instances.len();
                    enforce(instances, limits::INSTANCES, "instances of rules").map_err(here)?;
                }
            }
            Ok::<_, Fault>(checked)
        };
        let mut rules = check_all(&file.rules)?;
        join_every_round(file.every_round.as_ref(), scope, &mut rules)?;
        Ok(Self { rules, forbid: check_all(&file.forbid)? })
    }
}

/// One `None` if there is no `list`.
fn patterns<'a>(
    list: &'a Option<LettersText>,
    alphabet: &'a [Arc<Family>],
) -> Result<Vec<Option<Pattern<'a>>>, Fault> {
    let Some(list) = list else { return Ok(vec![None]) };
    Ok(Pattern::all(list, alphabet)?.into_iter().map(Some).collect())
}

/// Gives each command the updates of `every_round`, which may read the names that its letters bind.
fn join_every_round(
    text: Option<&Text>,
    scope: &Scope,
    commands: &mut [Command],
) -> Result<(), Fault> {
    let check = |binders: &[String]| Updates::check(text, scope, binders).map(Arc::new);
    // Updates that need no bound name mean the same in every rule, whatever names it hides.
    let plain = check(&[]);
    let (mut by_binders, mut first_failure) = (FxHashMap::default(), None);
    for Command { line, binders, every_round, .. } in commands {
        // The bound names still take their places, before those of the updates' own loops.
        let hidden = || vec![String::new(); binders.len()];
        let names = if plain.is_ok() { hidden() } else { binders.clone() };
        let checked = by_binders.entry(names).or_insert_with_key(|names| check(names));
        match checked {
            Ok(updates) => *every_round = updates.clone(),
            Err(fault) if fault.stop.is_some() => return Err(fault.clone()),
            Err(fault) => _ = first_failure.get_or_insert_with(|| (*line, fault.clone())),
        }
    }
    match first_failure {
        Some((line, fault)) if by_binders.values().any(Result::is_ok) => Err(fault.help(format!(
            "these updates join every rule's, and the one on line {line} does not bind this name"
        ))),
        Some((_, fault)) => Err(fault),
        None if by_binders.is_empty() => plain.map(drop),
        None => Ok(()),
    }
}

impl Command {
    /// The positions of the variables that its input and its guard read.
    pub fn read_to_apply(&self) -> impl Iterator<Item = usize> {
        let of_input = self.input.iter().flat_map(|letter| &letter.mentions);
        let mentions = of_input.chain(self.when.iter().flat_map(Condition::mentions));
        mentions.filter_map(|(_, mention)| match mention {
            Mention::Variable(variable) => Some(*variable),
            _ => None,
        })
    }

    /// Its own, and then those of `every_round`.
    pub fn updates(&self) -> impl Iterator<Item = &Update> {
        self.updates.0.iter().chain(&self.every_round.0)
    }

    fn check(
        rule: RuleId,
        table: &RuleText,
        letters: [&Option<Pattern>; 2],
        scope: &Scope,
    ) -> Result<Self, Fault> {
        let mut binders = Binders::default();
        let [input, output] = letters.map(|pattern| {
            pattern.as_ref().map(|pattern| pattern.check(scope, &mut binders)).transpose()
        });
        let (input, output, names) = (input?, output?, binders.names);
        let weight = |text| Resolver::new(scope, &names).expression(&syntax::expression(text)?);
        let guard = |text| Condition::check(text, scope, &names);
        Ok(Self {
            rule,
            line: table.line,
            span: table.span.clone(),
            instances: combinations(&binders.domains)?,
            when: table.when.as_ref().map(guard).transpose()?,
            input,
            output,
            weight: table.weight.as_ref().map(weight).transpose()?,
            updates: Updates::check(table.then.as_ref(), scope, &names)?,
            binders: names,
            every_round: Arc::default(),
        })
    }
}

/// Each method speaks of the instance that `evaluator` is bound to.
impl Command {
    /// Its input, if its guard holds. Under a false guard a letter need have no value.
    pub fn enabled_input(&self, evaluator: &mut Evaluator) -> Result<Option<LabelId>, Fault> {
        evaluator.tick()?;
        self.prepare_guard(evaluator);
        if self.guard_holds(evaluator)? { self.input(evaluator).map(Some) } else { Ok(None) }
    }

    /// Its input, if it has one that is the same in every state. `stateless` has no state.
    pub fn fixed_input(&self, stateless: &mut Evaluator) -> Option<LabelId> {
        self.input.as_ref()?.label(stateless).ok()
    }

    /// Whether it has this `input`, and its guard holds.
    pub fn applies_to(&self, input: LabelId, evaluator: &mut Evaluator) -> Result<bool, Fault> {
        evaluator.tick()?;
        evaluator.input = Some(input);
        let own = self.input(evaluator);
        if own.as_ref().is_ok_and(|&own| own != input) {
            return Ok(false);
        }
        self.prepare_guard(evaluator);
        if self.guard_holds(evaluator)? { own.map(|_| true) } else { Ok(false) }
    }

    /// Gives `input` and `output` their values, if the guard reads them and they have any.
    pub fn prepare_guard(&self, evaluator: &mut Evaluator) {
        if self.when.as_ref().is_some_and(|guard| guard.reads_letters) {
            let _ = self.input(evaluator);
            if self.output.is_some() {
                let _ = self.output(evaluator);
            }
        }
    }

    fn guard_holds(&self, evaluator: &mut Evaluator) -> Result<bool, Fault> {
        self.when.as_ref().map_or(Ok(true), |guard| guard.holds(evaluator))
    }

    /// It becomes the value of `input`.
    pub fn input(&self, evaluator: &mut Evaluator) -> Result<LabelId, Fault> {
        if let Some(letter) = &self.input {
            evaluator.input = Some(letter.label(evaluator)?);
        }
        Ok(evaluator.input.expect("a rule for any input is asked about one"))
    }

    /// It becomes the value of `output`.
    pub fn output(&self, evaluator: &mut Evaluator) -> Result<LabelId, Fault> {
        let output = self.output.as_ref().expect("only `forbid` has none").label(evaluator)?;
        Ok(*evaluator.output.insert(output))
    }

    pub fn weight(&self, evaluator: &mut Evaluator) -> Result<Number, Fault> {
        let Some(weight) = &self.weight else { return Ok(Number::ZERO) };
        evaluator.read_as(weight, Value::number).map_err(|fault| fault.near(&weight.span))
    }

    /// Overwrites `next` with the next state.
    pub fn successor(&self, evaluator: &mut Evaluator, next: &mut [i64]) -> Result<(), Fault> {
        update::apply(self.updates(), evaluator, next)
    }
}
