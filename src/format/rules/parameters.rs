//! Parameters: their defaults in the file, the user's settings, and expressions over them.

use super::parse::Parser;
use super::scope::Scope;
use crate::format::table::Table;
use crate::format::{Fault, Options, limits, scalar};
use crate::model::Number;
use crate::model::text::{quoted, suggestion};

/// Defines the parameters in `scope`, and returns them. Each may use the ones before it.
pub fn declare(
    root: &Table,
    options: &Options,
    scope: &mut Scope,
) -> Result<Vec<(String, Number)>, Fault> {
    let settings =
        options.settings.iter().map(|text| setting(text)).collect::<Result<Vec<_>, _>>()?;
    let mut parameters = Vec::new();
    let Some(table) = root.get("parameters") else { return Ok(parameters) };
    for (name, default) in table.table()?.entries() {
        let here = |fault: Fault| fault.at(default.span());
        let value = match settings.iter().rfind(|(set, _)| *set == name) {
            Some((_, value)) => value.clone(),
            None => constant_in(&default.expression()?, scope).map_err(here)?,
        };
        scope.define_number(name, value.clone()).map_err(here)?;
        parameters.push((name.to_owned(), value));
        limits::enforce(parameters.len(), limits::PARAMETERS, "parameters")?;
    }
    Ok(parameters)
}

/// Reads a number, or an expression over `parameters`.
pub fn constant(text: &str, parameters: &[(String, Number)]) -> Result<Number, Fault> {
    let mut scope = Scope::default();
    for (name, value) in parameters {
        scope.define_number(name, value.clone())?;
    }
    constant_in(text, &scope)
}

fn constant_in(text: &str, scope: &Scope) -> Result<Number, Fault> {
    let number = scalar::number(text);
    // Where only a number is likely to be meant, its error is the more helpful one.
    if number.is_ok() || (scope.names.is_empty() && !text.contains('(')) {
        return number;
    }
    Parser::new(text, scope)?.whole(Parser::constant)?.number()
}

/// Splits `name=value`.
pub fn setting(text: &str) -> Result<(&str, Number), Fault> {
    let malformed = || Fault::new(format!("{} is not of the form name=value", quoted(text)));
    let (name, value) = text.split_once('=').ok_or_else(malformed)?;
    Ok((name.trim(), scalar::number(value)?))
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
