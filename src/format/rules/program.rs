//! All that a file with rules says, parsed and ready to be evaluated in any state.

use std::any::Any;
use std::sync::Arc;

use super::condition::Condition;
use super::declare::{self, Family};
use super::eval::Evaluator;
use super::every_round;
use super::formulas;
use super::parameters::{self, Parameters};
use super::rule::{Command, RuleTable, Size, Trigger};
use super::scope::Scope;
use super::strays;
use super::text::Text;
use crate::format::source::LineCounter;
use crate::format::table::Table;
use crate::format::{Fault, Options, Source};
use crate::model::{Budget, IdVec, Interner, LabelId, Model, Number, Rule, RuleId};

/// The declarations and rules of one file.
#[derive(Debug)]
pub struct Program {
    pub scope: Scope,
    pub parameters: Parameters,
    /// The cells of the initial state.
    pub initial: Vec<i64>,
    pub labels: Interner<LabelId>,
    pub inputs: Vec<Arc<Family>>,
    pub outputs: Vec<Arc<Family>>,
    /// `None` if every state is final.
    pub final_when: Option<Condition>,
    pub rules: IdVec<RuleId, Rule>,
    /// In the order of their rules.
    pub commands: Vec<Command>,
    pub forbidden: Vec<Trigger>,
}

/// Reads a number, or an expression over the parameters and formulas of `model`.
pub fn constant(text: &str, model: &Model) -> Result<Number, Fault> {
    let empty = Scope::default();
    let scope = Program::of(model).map_or(&empty, |program| &program.scope);
    parameters::constant_in(&Text::loose(text), scope)?.number()
}

impl Program {
    /// The program that `model` was expanded from, if it was.
    pub fn of(model: &Model) -> Option<&Self> {
        (model.rules.as_ref()?.reasons() as &dyn Any).downcast_ref()
    }

    /// Its scope keeps to `budget`.
    pub fn read(
        source: &Source,
        root: &Table,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self, Fault> {
        Self::read_keys(source, root, options, budget)
            .map_err(|fault| strays::explained(fault, root))
    }

    fn read_keys(
        source: &Source,
        root: &Table,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self, Fault> {
        let mut scope = Scope { budget: Some(budget.clone()), ..Scope::default() };
        let mut labels = Interner::default();
        formulas::declare(root, &mut scope)?;
        let parameters = parameters::declare(root, options, &mut scope)?;
        let initial = declare::variables(root, &mut scope, &[])?;
        let inputs = declare::alphabet(root, "inputs", &mut scope, &mut labels)?;
        let outputs = declare::alphabet(root, "outputs", &mut scope, &mut labels)?;
        scope.add_letters(labels.names(), &declare::letters(&inputs), &declare::letters(&outputs));
        formulas::read_all(&scope)?;
        let mut program = Self {
            parameters,
            initial,
            inputs,
            outputs,
            final_when: Condition::read(root, "final", &scope, &[])?,
            scope,
            labels,
            rules: IdVec::default(),
            commands: Vec::new(),
            forbidden: Vec::new(),
        };
        let mut size = Size::default();
        program.read_rules(source, root, &mut size)?;
        every_round::join(root, &program.scope, program.commands.iter_mut().map(Command::joined))?;
        program.read_forbid(source, root, &mut size)?;
        Ok(program)
    }

    fn read_rules(&mut self, source: &Source, root: &Table, size: &mut Size) -> Result<(), Fault> {
        let mut lines = LineCounter::new(source);
        for item in root.require("rules")?.list()? {
            let (table, line) = (item.table()?, lines.line_of(item.span().start));
            let table = RuleTable::read(&table, line, &self.inputs, &self.outputs)?;
            let rule = self.rules.push(table.summary()?);
            self.commands.extend(table.commands(rule, &self.scope, size)?);
        }
        Ok(())
    }

    fn read_forbid(&mut self, source: &Source, root: &Table, size: &mut Size) -> Result<(), Fault> {
        let Some(entries) = root.get("forbid") else { return Ok(()) };
        let mut lines = LineCounter::new(source);
        for item in entries.list()? {
            let (table, line) = (item.table()?, lines.line_of(item.span().start));
            let triggers = Trigger::read_forbidden(&table, line, &self.scope, &self.inputs, size)?;
            self.forbidden.extend(triggers);
        }
        Ok(())
    }

    /// Whether a word may end in the evaluator's state.
    pub fn is_final(&self, evaluator: &mut Evaluator) -> Result<bool, Fault> {
        match &self.final_when {
            Some(condition) => condition.holds(evaluator),
            None => Ok(true),
        }
    }
}
