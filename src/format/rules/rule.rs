//! Guarded rules and the entries of `forbid`: how they are read, and what they do in a state.

use std::sync::Arc;

use super::condition::Condition;
use super::declare::Family;
use super::eval::Evaluator;
use super::every_round::Joined;
use super::expr::Expr;
use super::letter::{Binders, Letter, LetterList};
use super::located::{Located, parse_key};
use super::parse::Parser;
use super::scope::Scope;
use super::text::Text;
use super::token::one_line;
use super::update::{self, Updates};
use super::value::Value;
use crate::format::table::Table;
use crate::format::{Fault, Span, limits};
use crate::model::text::printable;
use crate::model::{LabelId, Number, Rule, RuleId};

/// An input under a condition: an entry of `forbid`, or the part of a rule that says when it applies.
#[derive(Debug)]
pub struct Trigger {
    /// Of its table.
    pub line: usize,
    /// Each way to give values to the names that the letters bind.
    pub instances: Vec<Vec<Value>>,
    pub when: Option<Condition>,
    input: Located<Letter>,
}

impl Trigger {
    /// One for each input that an entry of `forbid` lists. Each is added to `size`.
    pub fn read_forbidden(
        table: &Table,
        line: usize,
        scope: &Scope,
        inputs: &[Arc<Family>],
        size: &mut Size,
    ) -> Result<Vec<Self>, Fault> {
        table.allow(&[&["input", "when"]])?;
        let inputs = LetterList::read(table, "input", inputs)?;
        let mut triggers = Vec::new();
        for input in &inputs.letters {
            let mut binders = Binders::default();
            let input = inputs.parse(input, scope, &mut binders)?;
            let trigger = Self::read(table, line, scope, input, &binders)?;
            size.add(trigger.instances.len()).map_err(|fault| fault.at(table.span()))?;
            triggers.push(trigger);
        }
        Ok(triggers)
    }

    fn read(
        table: &Table,
        line: usize,
        scope: &Scope,
        input: Located<Letter>,
        binders: &Binders,
    ) -> Result<Self, Fault> {
        let instances = binders.instances().map_err(|fault| fault.at(table.span()))?;
        let when = Condition::read(table, "when", scope, &binders.names)?;
        Ok(Self { line, instances, when, input })
    }

    /// The input of the instance that `evaluator` is bound to, if its condition holds.
    pub fn enabled_input(&self, evaluator: &mut Evaluator) -> Result<Option<LabelId>, Fault> {
        evaluator.tick()?;
        if self.reads_letters() {
            // Under a false guard a letter need have no value. Otherwise it fails again below.
            let _ = self.input(evaluator);
        }
        if let Some(condition) = &self.when
            && !condition.holds(evaluator)?
        {
            return Ok(None);
        }
        self.input(evaluator).map(Some)
    }

    fn reads_letters(&self) -> bool {
        self.when.as_ref().is_some_and(|when| when.reads_letters)
    }

    /// The input of the instance that `evaluator` is bound to. It becomes the value of `input`.
    pub fn input(&self, evaluator: &mut Evaluator) -> Result<LabelId, Fault> {
        let input = self.input.run(|letter| letter.label(evaluator))?;
        Ok(*evaluator.input.insert(input))
    }
}

/// Counts what the limits on rules bound.
#[derive(Default)]
pub struct Size {
    triggers: usize,
    instances: usize,
}

impl Size {
    /// Counts a rule with this many instances, and fails if that is too much.
    pub fn add(&mut self, instances: usize) -> Result<(), Fault> {
        self.triggers += 1;
        self.instances += instances;
        limits::enforce(self.instances, limits::INSTANCES, "instances of rules")?;
        limits::enforce(self.triggers, limits::RULES, "rules")
    }
}

/// What a rule says for one of the inputs and one of the outputs that it lists.
#[derive(Debug)]
pub struct Command {
    pub rule: RuleId,
    /// Of the rule's table.
    pub span: Span,
    pub trigger: Trigger,
    output: Located<Letter>,
    weight: Option<Located<Expr>>,
    updates: Updates,
    /// The names that its letters bind.
    binders: Vec<String>,
    every_round: Arc<Updates>,
}

/// One table of `rules`, whose expressions are still to be parsed.
pub struct RuleTable<'a> {
    table: &'a Table<'a>,
    line: usize,
    inputs: LetterList<'a>,
    outputs: LetterList<'a>,
}

impl<'a> RuleTable<'a> {
    pub fn read(
        table: &'a Table<'a>,
        line: usize,
        inputs: &'a [Arc<Family>],
        outputs: &'a [Arc<Family>],
    ) -> Result<Self, Fault> {
        table.allow(&[&["input", "output", "when", "weight", "then"]])?;
        let inputs = LetterList::read(table, "input", inputs)?;
        let outputs = LetterList::read(table, "output", outputs)?;
        limits::enforce(inputs.letters.len() * outputs.letters.len(), limits::RULES, "rules")
            .map_err(|fault| fault.at(table.span()))?;
        Ok(Self { table, line, inputs, outputs })
    }

    /// The rule as people see it.
    pub fn summary(&self) -> Result<Rule, Fault> {
        let written =
            |key| self.table.parsed(key, |text| Ok(printable(&one_line(text)).into_owned()));
        let (when, weight, then) = (written("when")?, written("weight")?, written("then")?);
        let letters =
            printable(&format!("{} / {}", self.inputs.text, self.outputs.text)).into_owned();
        let mut text = letters.clone();
        for (key, value) in [("when", &when), ("weight", &weight), ("then", &then)] {
            if let Some(value) = value {
                text += &format!(", {key} {value}");
            }
        }
        let title = match when {
            Some(guard) => format!("{letters} when {guard}"),
            None => letters,
        };
        Ok(Rule { line: self.line, title, weight: weight.unwrap_or("0".to_owned()), text })
    }

    /// One command for each input and output that the rule lists. Each is added to `size`.
    pub fn commands(
        &self,
        rule: RuleId,
        scope: &Scope,
        size: &mut Size,
    ) -> Result<Vec<Command>, Fault> {
        let mut commands = Vec::new();
        for input in &self.inputs.letters {
            for output in &self.outputs.letters {
                let command = self.command(rule, input, output, scope)?;
                size.add(command.trigger.instances.len())
                    .map_err(|fault| fault.at(self.table.span()))?;
                commands.push(command);
            }
        }
        Ok(commands)
    }

    fn command(
        &self,
        rule: RuleId,
        input: &Text,
        output: &Text,
        scope: &Scope,
    ) -> Result<Command, Fault> {
        let mut binders = Binders::default();
        let input = self.inputs.parse(input, scope, &mut binders)?;
        let output = self.outputs.parse(output, scope, &mut binders)?;
        let trigger = Trigger::read(self.table, self.line, scope, input, &binders)?;
        let weight = parse_key(self.table, "weight", |text| {
            Parser::with_locals(text, scope, &binders.names)?.whole(Parser::expression)
        })?;
        let updates = update::read(self.table, "then", scope, &binders.names)?;
        let (span, binders, every_round) = (self.table.span(), binders.names, Arc::default());
        Ok(Command { rule, span, trigger, output, weight, updates, binders, every_round })
    }
}

impl Command {
    /// The command as `every_round` joins it.
    pub fn joined(&mut self) -> Joined<'_> {
        Joined { line: self.trigger.line, binders: &self.binders, updates: &mut self.every_round }
    }
}

/// Each method speaks of the instance that `evaluator` is bound to.
impl Command {
    /// Gives `input` and `output` their values, if the guard reads them and they have any.
    pub fn prepare_guard(&self, evaluator: &mut Evaluator) {
        if self.trigger.reads_letters() {
            let _ = self.trigger.input(evaluator);
            let _ = self.output(evaluator);
        }
    }

    /// It becomes the value of `output`.
    pub fn output(&self, evaluator: &mut Evaluator) -> Result<LabelId, Fault> {
        let output = self.output.run(|letter| letter.label(evaluator))?;
        Ok(*evaluator.output.insert(output))
    }

    pub fn weight(&self, evaluator: &mut Evaluator) -> Result<Number, Fault> {
        match &self.weight {
            Some(weight) => weight.run(|weight| {
                evaluator.eval(weight)?.number().map_err(|fault| fault.near(&weight.span))
            }),
            None => Ok(Number::ZERO),
        }
    }

    /// Overwrites `next` with the next state.
    pub fn successor(&self, evaluator: &mut Evaluator, next: &mut [i64]) -> Result<(), Fault> {
        update::apply(&self.updates, &self.every_round, evaluator, next)
    }
}
