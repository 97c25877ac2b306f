//! Parameters: their defaults in the file, the user's settings, and expressions over them.

use super::resolve::Resolver;
use super::scope::{Meaning, Scope};
use super::value::Value;
use super::{limits, numeral, syntax};
use crate::model::rules::{DeclarationTexts, ParameterText, Text};
use crate::model::text::{quoted, suggestion};
use crate::model::{Fault, Number, enforce};

/// The parameters of a file with their values, each kind in the file's order.
#[derive(Debug, Default)]
pub struct Parameters {
    pub numbers: Vec<(String, Number)>,
    /// Each value is written as a setting would give it.
    pub tables: Vec<(String, String)>,
}

/// Defines the parameters in `scope`, and returns them. Each may use the ones before it.
pub fn declare(texts: &DeclarationTexts, scope: &mut Scope) -> Result<Parameters, Fault> {
    let settings =
        texts.settings.iter().map(|text| setting(text)).collect::<Result<Vec<_>, _>>()?;
    let (mut parameters, mut entries) = (Parameters::default(), 0);
    for (count, (name, default)) in (1..).zip(&texts.parameters) {
        let here = |fault: Fault| fault.near(&default.span());
        let set = settings.iter().rfind(|(set, _)| set == name).map(|(_, value)| value);
        let value = chosen(name, written(default, scope), set).map_err(here)?;
        if let Value::Table(_) = value {
            entries += value.size();
            enforce(entries, limits::TABLE_ENTRIES, "entries in tables").map_err(here)?;
            parameters.tables.push((name.to_owned(), scope.show(&value)));
        } else {
            parameters.numbers.push((name.to_owned(), value.number().map_err(here)?));
        }
        scope.define(name, Meaning::Constant(value)).map_err(here)?;
        enforce(count, limits::PARAMETERS, "parameters")?;
    }
    Ok(parameters)
}

/// The value that is `set`, or else the `default`, which then need have no value.
fn chosen(name: &str, default: Result<Value, Fault>, set: Option<&Value>) -> Result<Value, Fault> {
    let Some(set) = set else { return default };
    let (is, given) = match (default, set) {
        (Ok(Value::Table(_)), Value::Table(_)) | (Err(_), _) => return Ok(set.clone()),
        (Ok(Value::Table(_)), _) => ("a table", "a number"),
        (Ok(_), Value::Table(_)) => ("a number", "a table"),
        (Ok(_), _) => return Ok(set.clone()),
    };
    Err(Fault::new(format!("{} is {is}, but is set to {given}", quoted(name))))
}

fn written(text: &ParameterText, scope: &Scope) -> Result<Value, Fault> {
    let here = |fault: Fault| fault.near(&text.span());
    let items = match text {
        ParameterText::Expression(text) => return constant_in(text, scope).map_err(here),
        ParameterText::Truth(truth, _) => return Ok(Value::Bool(*truth)),
        ParameterText::List(items, _) => items,
    };
    let (mut entries, mut size): (Vec<Value>, usize) = (Vec::new(), 0);
    for item in items {
        let entry = written(item, scope)?;
        if let Some(first) = entries.first() {
            entry.require_shape_of(first).map_err(|fault| fault.near(&item.span()))?;
        }
        size += entry.size();
        enforce(size, limits::TABLE_ENTRIES, "entries in this table").map_err(here)?;
        entries.push(entry);
    }
    Value::table(entries).map_err(here)
}

/// Reads a number, or an expression over the parameters and formulas of `scope`.
pub fn constant_in(text: &Text, scope: &Scope) -> Result<Value, Fault> {
    let not_a_number = match numeral::number(&text.content) {
        Ok(number) => return Ok(number.into()),
        Err(fault) => fault,
    };
    let value = evaluated(text, scope);
    let has_constants = scope.names.values().any(|meaning| match meaning {
        Meaning::Constant(Value::Symbol(_)) | Meaning::Variable(_) | Meaning::Argument(_) => false,
        Meaning::Constant(_) | Meaning::Formula(_) => true,
    });
    let is_number = value.as_ref().is_ok_and(|value| value.number().is_ok());
    // Where only a number is likely to be meant, its error is the more helpful one.
    if !is_number && !has_constants && !text.content.contains(['(', '[']) {
        return Err(not_a_number);
    }
    value
}

fn evaluated(text: &Text, scope: &Scope) -> Result<Value, Fault> {
    Resolver::new(scope, &[]).constant(&syntax::expression(text)?)
}

/// Splits `name=value`. The value is a number or a table.
pub fn setting(text: &str) -> Result<(&str, Value), Fault> {
    let malformed = || Fault::new(format!("{} is not of the form name=value", quoted(text)));
    let (name, value) = text.split_once('=').ok_or_else(malformed)?;
    if value.trim_start().starts_with('[') {
        // A table that is copied from a file has its fractions in quotes.
        let table = evaluated(&Text::loose(&value.replace('"', "")), &Scope::default()).map_err(
            |fault| {
                let name = quoted(name);
                fault.help(format!(
                    "this is in the value set for {name}; a table is like [[0, 1/2], [3, 4]]"
                ))
            },
        )?;
        return Ok((name.trim(), table));
    }
    Ok((name.trim(), numeral::number(value)?.into()))
}

/// Fails unless `name` is among the `known` parameters.
pub fn check_parameter(name: &str, known: &[&str]) -> Result<(), Fault> {
    if known.is_empty() {
        return Err(Fault::new("this model has no parameters"));
    }
    if !known.contains(&name) {
        let advice = suggestion(name, known.iter().copied());
        return Err(Fault::new(format!("unknown parameter {}", quoted(name))).help(advice));
    }
    Ok(())
}
