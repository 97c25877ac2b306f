//! Reads the TOML of files with rules. What their texts mean is the business of `lang`.

mod contract;
mod keys;
mod scene;
mod strays;

pub use keys::{KEYS, POLICY_KEYS, SPEC_KEYS};

use super::source::LineCounter;
use super::table::{Table, Value, read_document};
use super::{Fault, FileError, Options, Source};
use crate::lang::{self, CFile, PolicyProgram, Program, Role};
use crate::model::rules::{
    DeclarationTexts, LettersText, ParameterText, RuleText, RulesFile, Text,
};
use crate::model::{Budget, IdVec, Model, Problem, Transducer, VertexId};

/// The model that the rules in `root` describe.
pub fn expand(
    source: &Source,
    root: &Table,
    options: &Options,
    role: Role,
    budget: &Budget,
) -> Result<Model, Fault> {
    let check = || {
        let mut file = read(source, root, Entry::Rule)?;
        file.declarations.settings.clone_from(&options.settings);
        let (inputs, mut lines) = (root.require("inputs")?.list()?, LineCounter::new(source));
        file.input_lines = inputs.iter().map(|input| lines.line_of(input.span().start)).collect();
        file.declarations.inputs = letters(inputs)?;
        file.declarations.outputs = letters(root.require("outputs")?.list()?)?;
        contract::read(source, root, &mut file)?;
        file.scene = root.get("scene").map(scene::read).transpose()?;
        Program::check(file, role, budget)
    };
    let program = check().map_err(|fault| strays::explained(fault, root))?;
    let doubts = strays::doubtful_formulas(&program, root);
    let mut model =
        lang::expand(program, options.method, options.max_states, &options.names, budget)?;
    if let Some(rules) = &mut model.rules {
        rules.warnings.extend(doubts);
    }
    Ok(model)
}

/// The transducer that plays in `model` as the policy in `root` says.
pub fn compile_policy(
    source: &Source,
    root: &Table,
    model: &Model,
    budget: &Budget,
) -> Result<Transducer, Fault> {
    let policy = PolicyProgram::check(&read(source, root, Entry::PolicyRule)?, model, budget)?;
    Ok(Transducer { name: root.text("name")?, ..lang::follow(&policy, budget)? })
}

/// The policy `text`, a whole file, as C. Its names all begin like `name`.
pub fn policy_as_c(
    text: &str,
    problem: &Problem,
    name: &str,
    budget: &Budget,
) -> Result<CFile, Fault> {
    let (source, model) = (Source::from_text("policy.toml", text), &problem.model);
    let file = read_document(&source.text, budget, |root| read(&source, root, Entry::PolicyRule))?;
    let about = model.name.as_ref().map(|name| format!("{name}. ")).unwrap_or_default();
    let title = format!("{about}A controller for the objective `{}`.", problem.goal.objective);
    lang::as_c(&PolicyProgram::check(&file, model, budget)?, name, &title, budget)
}

/// For each vertex of `model`, whether the file names it and the typed `condition` holds there.
pub fn states_where(
    condition: &str,
    model: &Model,
    budget: &Budget,
) -> Result<IdVec<VertexId, bool>, FileError> {
    let source = Source::from_text("condition", condition);
    let text = Text::placed(&source.text, &source.text, 0);
    lang::states_where(&text, model, budget).map_err(|fault| fault.within(&source))
}

/// The kinds of table in `rules` and `forbid`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    Rule,
    PolicyRule,
    Forbid,
}

/// All but the alphabets, which a policy lacks.
fn read(source: &Source, root: &Table, rules: Entry) -> Result<RulesFile, Fault> {
    let mut declarations = DeclarationTexts::default();
    if let Some(formulas) = root.get("formulas") {
        let formulas = formulas.table()?;
        for (head, body) in formulas.entries() {
            let span = formulas.span_of_key(head);
            strays::check_formula(head, root).map_err(|fault| fault.near(&span))?;
            declarations.formulas.push((head.to_owned(), span, body.placed_text()?));
            // Each place is sought among all keys, so this cannot wait for `lang`.
            lang::check_formula_count(declarations.formulas.len())?;
        }
    }
    for (name, value) in entries(root, "parameters")? {
        declarations.parameters.push((name.to_owned(), parameter(value)?));
    }
    for (name, value) in entries(root, "variables")? {
        value.text().map_err(|fault| fault.help(lang::VARIABLE_USAGE))?;
        declarations.variables.push((name.to_owned(), value.placed_text()?));
    }
    Ok(RulesFile {
        declarations,
        final_when: text_under(root, "final")?,
        rules: rule_list(source, root.require("rules")?, rules)?,
        every_round: text_under(root, "every_round")?,
        forbid: match root.get("forbid") {
            Some(list) => rule_list(source, list, Entry::Forbid)?,
            None => Vec::new(),
        },
        ..RulesFile::default()
    })
}

/// Those of the table under `key`. None if there is no such key.
fn entries<'a>(root: &Table<'a>, key: &str) -> Result<Vec<(&'a str, Value<'a>)>, Fault> {
    root.get(key).map_or(Ok(Vec::new()), |value| Ok(value.table()?.entries().collect()))
}

fn text_under(table: &Table, key: &str) -> Result<Option<Text>, Fault> {
    table.get(key).map(Value::placed_text).transpose()
}

fn letters(items: Vec<Value>) -> Result<Vec<Text>, Fault> {
    let letter = |item: Value| Ok(Text::placed(item.name()?, item.spelling(), item.span().start));
    items.into_iter().map(letter).collect()
}

/// A number, an expression, or a list of these.
fn parameter(value: Value) -> Result<ParameterText, Fault> {
    let Ok(items) = value.list() else { return value.placed_text().map(ParameterText::Expression) };
    let entry = |item: Value| match item.truth() {
        Ok(truth) => Ok(ParameterText::Truth(truth, item.span())),
        Err(_) => parameter(item),
    };
    Ok(ParameterText::List(items.into_iter().map(entry).collect::<Result<_, _>>()?, value.span()))
}

fn rule_list(source: &Source, list: Value, kind: Entry) -> Result<Vec<RuleText>, Fault> {
    let mut lines = LineCounter::new(source);
    let rule = |item: Value| rule(&item.table()?, lines.line_of(item.span().start), kind);
    list.list()?.into_iter().map(rule).collect()
}

fn rule(table: &Table, line: usize, kind: Entry) -> Result<RuleText, Fault> {
    table.allow(&[match kind {
        Entry::Rule => &["input", "output", "when", "weight", "then"],
        Entry::PolicyRule => &["input", "when", "output", "then"],
        Entry::Forbid => &["input", "when"],
    }])?;
    let letters_under = |key| {
        let value = table.require(key)?;
        let letters = letters(value.list().unwrap_or(vec![value]))?;
        Ok::<_, Fault>(Some(LettersText { letters, span: value.span() }))
    };
    let is_for_any_input =
        kind == Entry::PolicyRule && table.get("input").is_none_or(|input| input.text() == Ok("*"));
    Ok(RuleText {
        line,
        span: table.span(),
        input: if is_for_any_input { None } else { letters_under("input")? },
        output: if kind == Entry::Forbid { None } else { letters_under("output")? },
        when: text_under(table, "when")?,
        weight: text_under(table, "weight")?,
        then: text_under(table, "then")?,
    })
}
