//! The state and the step in C: the policy's rules choose the output, and the model's follow the state.

use std::cell::RefCell;

use indexmap::IndexSet;

use super::names::{Identifiers, comment};
use super::term::{Code, Refusal, Term};
use super::translate::{Translator, Unit, layout};
use crate::lang::declare::letters;
use crate::lang::domain::Domain;
use crate::lang::expr::{Node, Place};
use crate::lang::letter::Letter;
use crate::lang::policy::PolicyProgram;
use crate::lang::program::Program;
use crate::lang::rule::Command;
use crate::lang::scope::Variable;
use crate::lang::update::Update;
use crate::lang::value::Value;
use crate::model::LabelId;

/// The most instances of one rule of the policy that are written out.
const MOST_INSTANCES: usize = 256;

/// The parts of the file that depend on how the controller is written.
#[derive(Default)]
pub struct Body {
    /// The lines inside the struct, and inside the two functions.
    pub fields: Vec<String>,
    pub init: Vec<String>,
    pub step: Vec<String>,
}

/// `model` is the program of the model that `policy` is for, and `state` the name of the struct.
pub fn body(
    policy: &PolicyProgram,
    model: &Program,
    state: &str,
    unit: &RefCell<Unit>,
) -> Result<Body, Refusal> {
    let (scope, alphabets, mut body) =
        (&policy.terms.scope, &policy.terms.alphabets, Body::default());
    let mut identifiers = Identifiers::default();
    unit.borrow_mut().fields =
        scope.variables.iter().map(|it| identifiers.fresh(&it.name)).collect();
    let any = |name: &str, labels: Vec<LabelId>| {
        let numbers = labels.iter().map(|label| label.index() as i128);
        Code {
            text: name.to_owned(),
            low: numbers.clone().min().unwrap_or(0),
            high: numbers.max().unwrap_or(0),
        }
    };
    let input = any("input", letters(&alphabets.inputs));
    let mut own = Translator { unit, scope, alphabets, locals: Vec::new(), input, output: None };
    let cells = [&model.declared.initial[..], &policy.initial].concat();
    for (position, variable) in scope.variables.iter().enumerate() {
        body.fields.push(field(variable, &unit.borrow().fields[position]));
        let values = cells[variable.cells()].iter().map(|&cell| variable.domain.value(cell));
        let initial = own.constant(&Value::Table(values.collect::<Vec<_>>().into()))?.flat();
        let fields = own.place("s->", &Place { variable: position, index: None })?.flat();
        body.init.extend(
            fields.iter().zip(initial).map(|(field, it)| format!("{} = {};", field.text, it.text)),
        );
    }
    body.step.extend([
        format!("{state} next = *s;"),
        "int output = -1;".to_owned(),
        String::new(),
        comment("The policy: the first rule that applies gives the output."),
    ]);
    let mut branches = Vec::new();
    for command in &policy.commands {
        choose(command, own.clone(), &policy.rules[command.rule].text, &mut branches)?;
    }
    body.step.extend(chain(branches));
    body.step.extend([
        "if (output < 0) return -1;".to_owned(),
        String::new(),
        comment("The model: what this round does to its variables."),
    ]);

    let (output, summaries) = (any("output", letters(&alphabets.outputs)), model.summaries());
    let of_model = Translator { scope: &model.declared.scope, output: Some(output.clone()), ..own };
    let mut branches = Vec::new();
    for command in
        model.commands.rules.iter().filter(|_| !model.declared.scope.variables.is_empty())
    {
        let mut rule = of_model.clone();
        let mut applies = matches(&mut rule, command.input.as_ref(), &of_model.input)?;
        applies = applies.and(&matches(&mut rule, command.output.as_ref(), &output)?)?;
        let title = format!("line {}: {}", command.line, summaries[command.rule].title);
        branches.extend(branch(command, rule, applies, vec![comment(&title)])?);
    }
    body.step.extend(chain(branches));
    for (variable, field) in
        scope.variables.iter().zip(&unit.borrow().fields).filter(|(it, _)| it.is_sorted)
    {
        let Domain::Range(_) = variable.domain else {
            return Err("a sorted array holds something else than numbers");
        };
        body.step.push(format!("wsynt_sort(next.{field}, {});", variable.cells().len()));
    }
    body.step.extend(["*s = next;", "return output;"].map(str::to_owned));
    Ok(body)
}

fn field(variable: &Variable, name: &str) -> String {
    let (width, [low, high]) = layout(&variable.domain);
    let (kind, mut about) = match variable.domain {
        Domain::Bool => ("bool", variable.name.clone()),
        Domain::Symbols(_) => ("int", format!("{}: one of the constants above", variable.name)),
        Domain::Range(_) | Domain::Tables(_) => {
            ("int64_t", format!("{}: {low}..{high}", variable.name))
        }
    };
    let mut sizes = String::new();
    if let Some(indices) = &variable.indices {
        sizes = format!("[{}]", variable.cells().len());
        about += &format!("; [0] is its element {}", indices.start());
    }
    sizes.extend(matches!(variable.domain, Domain::Tables(_)).then(|| format!("[{width}]")));
    format!("{kind} {name}{sizes}; {}", comment(&about))
}

/// Whether `letter` fits the `pattern` of a rule, whose new names are bound to its arguments.
fn matches(
    rule: &mut Translator,
    pattern: Option<&Letter>,
    letter: &Code,
) -> Result<Code, Refusal> {
    let Some(Letter { family, arguments: written, .. }) = pattern else {
        return Ok(Code::truth(true));
    };
    let (mut fits, mut arguments) =
        (rule.is_among(letter, &family.labels)?, rule.arguments(letter, family)?);
    if arguments.len() != written.len() {
        arguments = Term::Table(arguments).flat().into_iter().map(Term::Scalar).collect();
    }
    if arguments.len() != written.len() {
        return Err("a letter has both a permutation and the elements of an array");
    }
    for ((expr, _), argument) in written.iter().zip(arguments) {
        match expr.node {
            Node::Local(local) if local == rule.locals.len() => rule.locals.push(argument),
            _ => fits = fits.and(&rule.term(expr)?.equals(&argument)?)?,
        }
    }
    Ok(fits)
}

/// A condition, and the lines that follow if it holds.
type Branch = (Code, Vec<String>);

/// Adds a branch for each value of the names that the output of a policy's rule binds, least first.
fn choose(
    command: &Command,
    mut rule: Translator,
    text: &str,
    branches: &mut Vec<Branch>,
) -> Result<(), Refusal> {
    let input = rule.input.clone();
    let applies = matches(&mut rule, command.input.as_ref(), &input)?;
    let bound = rule.locals.len();
    let rests: IndexSet<_> = command.instances.iter().map(|it| &it[bound..]).collect();
    let (Some(output), true) = (&command.output, rests.len() <= MOST_INSTANCES) else {
        return Err("a rule chooses among too many outputs");
    };
    for rest in rests {
        let mut instance = rule.clone();
        instance
            .locals
            .extend(rest.iter().map(|it| rule.constant(it)).collect::<Result<Vec<_>, _>>()?);
        let arguments = instance.terms(output.arguments.iter().map(|(expr, _)| expr))?;
        let letter = instance.letter(&output.family, &arguments)?;
        let lines = vec![
            comment(text),
            format!(
                "output = {}{};",
                if letter.constant().is_some() { "" } else { "(int)" },
                letter.text
            ),
        ];
        instance.output = Some(letter);
        branches.extend(branch(command, instance, applies.clone(), lines)?);
    }
    Ok(())
}

/// `None` if the guard of `command` never holds.
fn branch(
    command: &Command,
    mut rule: Translator,
    mut applies: Code,
    mut lines: Vec<String>,
) -> Result<Option<Branch>, Refusal> {
    if let Some(guard) = &command.when {
        applies = applies.and(&rule.scalar(guard.expr())?)?;
    }
    if applies.constant() == Some(0) {
        return Ok(None);
    }
    for update in command.updates() {
        let Some([low, high]) = &update.each else {
            lines.extend(assignments(update, &mut rule)?);
            continue;
        };
        for (is_in, index) in rule.indices(low, high)? {
            rule.locals.push(Term::Scalar(index));
            lines.extend(chain(vec![(is_in, assignments(update, &mut rule)?)]));
            rule.locals.pop();
        }
    }
    Ok(Some((applies, lines)))
}

fn assignments(update: &Update, rule: &mut Translator) -> Result<Vec<String>, Refusal> {
    let (fields, values) =
        (rule.place("next.", &update.place)?.flat(), rule.term(&update.value)?.flat());
    let is_symbol =
        matches!(rule.scope.variables[update.place.variable].domain, Domain::Symbols(_));
    let assignment = |(field, value): (&Code, &Code)| {
        let cast = if is_symbol && value.constant().is_none() { "(int)" } else { "" };
        Ok(format!("{} = {cast}{};", field.text, value.within(field.low, field.high)?.text))
    };
    fields.iter().zip(&values).map(assignment).collect()
}

/// `if`, `else if` and `else`.
fn chain(branches: Vec<Branch>) -> Vec<String> {
    let mut all: Vec<String> = Vec::new();
    for (holds, lines) in branches.into_iter().filter(|(holds, _)| holds.constant() != Some(0)) {
        let is_last = holds.constant().is_some();
        if is_last && all.is_empty() {
            return lines;
        }
        let start = all.pop().map_or(String::new(), |end| end + " else ");
        let bracketed =
            if holds.text.starts_with('(') { holds.text } else { format!("({})", holds.text) };
        all.push(if is_last { start + "{" } else { format!("{start}if {bracketed} {{") });
        all.extend(lines.iter().map(|line| format!("    {line}")).chain(["}".to_owned()]));
        if is_last {
            break;
        }
    }
    all
}
