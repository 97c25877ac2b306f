//! The rules of a policy: how they are read, and which is the first to apply.

use std::sync::Arc;

use super::terms::Terms;
use crate::format::rules::condition::Condition;
use crate::format::rules::eval::Evaluator;
use crate::format::rules::every_round::{self, Joined};
use crate::format::rules::letter::{Binders, Letter, LetterList};
use crate::format::rules::located::Located;
use crate::format::rules::rule::Size;
use crate::format::rules::scope::Scope;
use crate::format::rules::text::Text;
use crate::format::rules::token::one_line;
use crate::format::rules::update::{self, Updates};
use crate::format::rules::value::Value;
use crate::format::rules::{declare, formulas, parameters};
use crate::format::source::LineCounter;
use crate::format::table::Table;
use crate::format::{Fault, Options, Source};
use crate::model::text::printable;
use crate::model::{IdVec, LabelId, PolicyRule, RuleId};

/// The declarations and rules of one policy.
pub struct PolicyProgram {
    /// The cells of the policy's own variables at the start.
    pub initial: Vec<i64>,
    pub rules: IdVec<RuleId, PolicyRule>,
    /// In the order in which they are tried.
    cases: Vec<Case>,
}

/// What a rule says for one of the inputs and one of the outputs that it lists.
pub struct Case {
    pub rule: RuleId,
    /// `None` for any input.
    input: Option<Located<Letter>>,
    output: Located<Letter>,
    /// Each way to give values to the names that the letters bind, least first.
    instances: Vec<Vec<Value>>,
    when: Option<Condition>,
    updates: Updates,
    /// The names that its letters bind.
    binders: Vec<String>,
    every_round: Arc<Updates>,
}

impl PolicyProgram {
    /// Adds the policy's names to `terms`. `start` holds the model's variables at its start.
    pub fn read(
        source: &Source,
        root: &Table,
        terms: &mut Terms,
        start: &[i64],
    ) -> Result<Self, Fault> {
        terms.scope.start_policy();
        formulas::declare(root, &mut terms.scope)?;
        parameters::declare(root, &Options::default(), &mut terms.scope)?;
        let initial = declare::variables(root, &mut terms.scope, start)?.split_off(start.len());
        formulas::read_all(&terms.scope)?;
        let mut program = Self { initial, rules: IdVec::default(), cases: Vec::new() };
        let (mut lines, mut size) = (LineCounter::new(source), Size::default());
        for item in root.require("rules")?.list()? {
            let (table, line) = (item.table()?, lines.line_of(item.span().start));
            program.read_rule(&table, line, terms, &mut size)?;
        }
        let joined = program.cases.iter_mut().map(|case| Joined {
            line: program.rules[case.rule].line,
            binders: &case.binders,
            updates: &mut case.every_round,
        });
        every_round::join(root, &terms.scope, joined)?;
        Ok(program)
    }

    fn read_rule(
        &mut self,
        table: &Table,
        line: usize,
        terms: &Terms,
        size: &mut Size,
    ) -> Result<(), Fault> {
        table.allow(&[&["input", "when", "output", "then"]])?;
        let mut inputs = None;
        if table.get("input").is_some_and(|input| input.text() != Ok("*")) {
            inputs = Some(LetterList::read(table, "input", &terms.inputs)?);
        }
        let outputs = LetterList::read(table, "output", &terms.outputs)?;
        let text = rule_text(table, inputs.as_ref(), &outputs, self.rules.is_empty())?;
        let rule = self.rules.push(PolicyRule { line, text });
        let each_input = match &inputs {
            Some(list) => list.letters.iter().map(|text| Some((list, text))).collect(),
            None => vec![None],
        };
        for input in each_input {
            for output in &outputs.letters {
                let case = Case::read(table, rule, input, (&outputs, output), &terms.scope)?;
                size.add(case.instances.len()).map_err(|fault| fault.at(table.span()))?;
                self.cases.push(case);
            }
        }
        Ok(())
    }

    /// The first case that applies to `input`, with `evaluator` bound to its instance.
    pub fn first_case(
        &self,
        input: LabelId,
        evaluator: &mut Evaluator,
    ) -> Result<Option<&Case>, Fault> {
        for case in &self.cases {
            for instance in &case.instances {
                evaluator.tick()?;
                evaluator.bind(instance);
                evaluator.input = Some(input);
                if case.applies(input, evaluator)? {
                    return Ok(Some(case));
                }
            }
        }
        Ok(None)
    }

    /// The cells of all variables after `case`. Only the policy's own can differ.
    pub fn successor(&self, case: &Case, evaluator: &mut Evaluator) -> Result<Vec<i64>, Fault> {
        let mut next = evaluator.cells.to_vec();
        update::apply(&case.updates, &case.every_round, evaluator, &mut next)?;
        Ok(next)
    }
}

/// Such as `on request(p) when !cached[p]: evict(last), then last = p`.
fn rule_text(
    table: &Table,
    inputs: Option<&LetterList>,
    outputs: &LetterList,
    is_first: bool,
) -> Result<String, Fault> {
    let written = |key| table.parsed(key, |text| Ok(one_line(text)));
    let condition = match (inputs, written("when")?) {
        (Some(inputs), Some(guard)) => format!("on {} when {guard}", inputs.text),
        (Some(inputs), None) => format!("on {}", inputs.text),
        (None, Some(guard)) => format!("when {guard}"),
        (None, None) if is_first => "always".to_owned(),
        (None, None) => "otherwise".to_owned(),
    };
    let mut text = format!("{condition}: {}", outputs.text);
    if let Some(updates) = written("then")? {
        text += &format!(", then {updates}");
    }
    Ok(printable(&text).into_owned())
}

impl Case {
    fn read(
        table: &Table,
        rule: RuleId,
        input: Option<(&LetterList, &Text)>,
        (outputs, output): (&LetterList, &Text),
        scope: &Scope,
    ) -> Result<Self, Fault> {
        let mut binders = Binders::default();
        let input = match input {
            Some((inputs, text)) => Some(inputs.parse(text, scope, &mut binders)?),
            None => None,
        };
        let output = outputs.parse(output, scope, &mut binders)?;
        let instances = binders.instances().map_err(|fault| fault.at(table.span()))?;
        let when = Condition::read(table, "when", scope, &binders.names)?;
        let updates = update::read(table, "then", scope, &binders.names)?;
        let (binders, every_round) = (binders.names, Arc::default());
        Ok(Self { rule, input, output, instances, when, updates, binders, every_round })
    }

    /// As in a specification, a letter need have no value where the guard is false.
    fn applies(&self, input: LabelId, evaluator: &mut Evaluator) -> Result<bool, Fault> {
        let mut letter = Ok(input);
        if let Some(pattern) = &self.input {
            letter = pattern.run(|pattern| pattern.label(evaluator));
        }
        if letter.as_ref().is_ok_and(|&letter| letter != input) {
            return Ok(false);
        }
        if self.when.as_ref().is_some_and(|guard| guard.reads_letters) {
            let _ = self.output(evaluator);
        }
        if let Some(guard) = &self.when
            && !guard.holds(evaluator)?
        {
            return Ok(false);
        }
        letter.map(|_| true)
    }

    /// The output of the instance that `evaluator` is bound to. It becomes the value of `output`.
    pub fn output(&self, evaluator: &mut Evaluator) -> Result<LabelId, Fault> {
        let output = self.output.run(|letter| letter.label(evaluator))?;
        Ok(*evaluator.output.insert(output))
    }
}
