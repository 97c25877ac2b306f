//! Specifications with parameters, variables and guarded rules, expanded to their reachable states.

mod declare;
mod eval;
mod expand;
mod parse;
mod rule;
mod scope;
mod token;

pub use expand::{Role, expand};

use super::{Fault, scalar};
use crate::model::Number;
use crate::model::text::quoted;
use scope::Scope;

pub const KEYS: &[&str] = &["parameters", "variables", "inputs", "outputs", "final", "rules"];

/// Reads a number, or an expression over `parameters`.
pub fn constant(text: &str, parameters: &[(String, Number)]) -> Result<Number, Fault> {
    scalar::number(text).or_else(|not_a_number| {
        if parameters.is_empty() {
            return Err(not_a_number);
        }
        let mut scope = Scope::default();
        for (name, value) in parameters {
            scope.define_number(name, value.clone())?;
        }
        parse::Parser::new(text, &scope)?.whole(parse::Parser::constant)?.number()
    })
}

/// Splits `name=value`.
pub fn setting(text: &str) -> Result<(&str, Number), Fault> {
    let malformed = || Fault::new(format!("{} is not of the form name=value", quoted(text)));
    let (name, value) = text.split_once('=').ok_or_else(malformed)?;
    Ok((name.trim(), scalar::number(value)?))
}
