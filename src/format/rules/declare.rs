//! Declarations: parameters, variables with their initial values, and families of letters.

use std::ops::RangeInclusive;

use super::eval::{Evaluator, Value};
use super::parse::Parser;
use super::scope::{Domain, Meaning, Scope, Variable, size};
use super::token::{Token, is_name, tokens};
use crate::format::table::Table;
use crate::format::{Fault, Options, limits};
use crate::model::text::quoted;
use crate::model::{Interner, LabelId, Number};

/// Defines the parameters in `scope`. Each may use the ones before it.
pub fn parameters(
    root: &Table,
    options: &Options,
    scope: &mut Scope,
) -> Result<Vec<(String, Number)>, Fault> {
    let settings =
        options.settings.iter().map(|text| super::setting(text)).collect::<Result<Vec<_>, _>>()?;
    let mut parameters = Vec::new();
    let Some(table) = root.get("parameters") else { return Ok(parameters) };
    for (name, default) in table.table()?.entries() {
        let here = |fault: Fault| fault.at(default.span());
        let value = match settings.iter().rfind(|(set, _)| *set == name) {
            Some((_, value)) => value.clone(),
            None => super::constant(&default.expression()?, &parameters).map_err(here)?,
        };
        scope.define_number(name, value.clone()).map_err(here)?;
        parameters.push((name.to_owned(), value));
        limits::enforce(parameters.len(), limits::CELLS, "parameters")?;
    }
    Ok(parameters)
}

/// Defines the variables in `scope`, and returns the initial state.
pub fn variables(root: &Table, scope: &mut Scope) -> Result<Vec<i64>, Fault> {
    let mut cells = Vec::new();
    let Some(table) = root.get("variables") else { return Ok(cells) };
    for (name, declaration) in table.table()?.entries() {
        let usage = "a variable is like \"bool\", \"0..5 init 2\", \"{idle, busy}\" or \"array i in 1..3 of 0..9 init i\"";
        let declared = declaration.text().and_then(|text| variable(name, text, scope, &mut cells));
        declared.map_err(|fault| Fault {
            help: fault.help.clone().or(Some(usage.into())),
            ..fault.at(declaration.span())
        })?;
    }
    Ok(cells)
}

fn variable(name: &str, text: &str, scope: &mut Scope, cells: &mut Vec<i64>) -> Result<(), Fault> {
    declare_symbols(text, scope)?;
    let first_cell = cells.len();
    let mut parser = Parser::new(text, scope)?;
    let (indices, domain, initial) = parser.whole(|parser| {
        let (mut indices, mut binder) = (None, None);
        if parser.eat("array") {
            if parser.sees(1, "in") {
                binder = Some(parser.name()?);
                parser.expect("in")?;
            }
            indices = Some(range(parser)?);
            parser.expect("of")?;
        }
        let domain = domain(parser)?;
        parser.locals.extend(binder);
        Ok((indices, domain, parser.eat("init").then(|| parser.expression()).transpose()?))
    })?;
    let binders = parser.locals.len();
    let each = indices.clone().unwrap_or(0..=0);
    limits::enforce(
        size(&each).saturating_add(first_cell),
        limits::CELLS,
        "variables and array elements",
    )?;
    for index in each {
        let mut evaluator = Evaluator::new(scope, cells);
        evaluator.bind(&[Value::Int(index)][..binders]);
        let cell = match &initial {
            Some(initial) => scope.cell(&domain, &evaluator.eval(initial)?, name)?,
            None => domain.nth(0),
        };
        cells.push(cell);
    }
    scope.define(name, Meaning::Variable(scope.variables.len()))?;
    scope.variables.push(Variable { name: name.to_owned(), domain, indices, first_cell });
    Ok(())
}

/// Defines the names between braces, so that the parser can then treat `scope` as fixed.
fn declare_symbols(text: &str, scope: &mut Scope) -> Result<(), Fault> {
    let mut in_braces = false;
    for token in tokens(text)? {
        match token {
            Token::Sign(brace @ ("{" | "}")) => in_braces = brace == "{",
            Token::Name(name) if in_braces => drop(scope.symbol(&name)?),
            _ => {}
        }
    }
    Ok(())
}

fn range(parser: &mut Parser) -> Result<RangeInclusive<i64>, Fault> {
    let bracketed = parser.eat("[");
    let low = parser.constant()?.int()?;
    parser.expect("..")?;
    let high = parser.constant()?.int()?;
    if bracketed {
        parser.expect("]")?;
    }
    if low > high {
        Err(Fault::new(format!("the range {low}..{high} is empty")))
    } else {
        Ok(low..=high)
    }
}

fn domain(parser: &mut Parser) -> Result<Domain, Fault> {
    if parser.eat("bool") {
        return Ok(Domain::Bool);
    }
    if !parser.eat("{") {
        return range(parser).map(Domain::Range);
    }
    let cells = parser.list(|parser| match parser.constant()? {
        Value::Symbol(cell) => Ok(cell),
        _ => Err(Fault::new("an enumeration lists names")),
    })?;
    parser.expect("}").map(|()| Domain::Symbols(cells))
}

/// A letter such as `hit`, or a family such as `evict(1..pages)`.
pub struct Family {
    pub name: String,
    pub arguments: Vec<Domain>,
    /// Its letters, with the last argument changing fastest.
    pub labels: Vec<LabelId>,
}

/// The name of the family that `text` applies, if it has the shape `name(...)`.
pub fn family_name(text: &str) -> Option<&str> {
    text.split_once('(').map(|(name, _)| name.trim()).filter(|name| is_name(name))
}

/// Every combination of one value from each domain, with the last changing fastest.
pub fn combinations(domains: &[&Domain]) -> Result<Vec<Vec<Value>>, Fault> {
    let count = domains.iter().fold(1usize, |count, domain| count.saturating_mul(domain.len()));
    limits::enforce(
        count.saturating_mul(domains.len()),
        limits::INSTANCES,
        "combinations of arguments",
    )?;
    let nth = |mut number: usize| {
        let mut values: Vec<_> = Vec::new();
        for domain in domains.iter().rev() {
            values.insert(0, domain.value(domain.nth(number % domain.len())));
            number /= domain.len();
        }
        values
    };
    Ok((0..count).map(nth).collect())
}

pub fn alphabet(
    root: &Table,
    key: &str,
    scope: &mut Scope,
    labels: &mut Interner<LabelId>,
) -> Result<Vec<Family>, Fault> {
    let mut families: Vec<Family> = Vec::new();
    for item in root.require(key)?.list()? {
        let family = family(item.name()?, scope, labels).map_err(|fault| fault.at(item.span()))?;
        if families.iter().any(|other| other.name == family.name) {
            return Err(item.fault(format!("{} is declared twice", quoted(&family.name))));
        }
        families.push(family);
        limits::enforce(families.len(), limits::CELLS, "letters and families")?;
        limits::enforce(labels.names().len(), limits::INSTANCES, "letters")?;
    }
    Ok(families)
}

fn family(text: &str, scope: &mut Scope, labels: &mut Interner<LabelId>) -> Result<Family, Fault> {
    let Some(name) = family_name(text) else {
        return Ok(Family {
            name: text.to_owned(),
            arguments: Vec::new(),
            labels: vec![labels.intern(text)],
        });
    };
    declare_symbols(text, scope)?;
    let arguments = Parser::new(text, scope)?.whole(|parser| {
        parser.name()?;
        parser.expect("(")?;
        let arguments = parser.list(domain)?;
        parser.expect(")").map(|()| arguments)
    })?;
    let letter = |values: Vec<Value>| {
        let values: Vec<_> = values.iter().map(|value| scope.show(value)).collect();
        labels.intern(&format!("{name}({})", values.join(",")))
    };
    let labels =
        combinations(&arguments.iter().collect::<Vec<_>>())?.into_iter().map(letter).collect();
    Ok(Family { name: name.to_owned(), arguments, labels })
}
