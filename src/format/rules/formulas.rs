//! The `formulas` of a file: expressions with a name, and with arguments or not.

use std::sync::{Arc, OnceLock};

use super::parse::Parser;
use super::scope::{Formula, Meaning, Scope};
use super::strays;
use super::text::Text;
use crate::format::table::{Table, Value};
use crate::format::{Fault, limits};
use crate::model::text::quoted;

/// Defines the formulas in `scope`. They are not read yet, as they may use names that come later.
pub fn declare(root: &Table, scope: &mut Scope) -> Result<(), Fault> {
    let Some(table) = root.get("formulas") else { return Ok(()) };
    let table = table.table()?;
    for (count, (head, value)) in (1..).zip(table.entries()) {
        limits::enforce(count, limits::FORMULAS, "formulas")?;
        let here = |fault: Fault| fault.near(&table.span_of_key(head));
        strays::check_formula(head, root).map_err(here)?;
        declare_one(head, value, scope).map_err(here)?;
    }
    Ok(())
}

fn declare_one(head: &str, value: Value, scope: &mut Scope) -> Result<(), Fault> {
    let (name, arguments) = signature(head, scope).map_err(|fault| {
        fault.help("a formula is like `gap = \"a - b\"` or `\"cost(i, j)\" = \"abs(i - j)\"`")
    })?;
    for (position, argument) in arguments.iter().enumerate() {
        if arguments[..position].contains(argument) {
            return Err(Fault::new(format!("{} is declared twice", quoted(argument))));
        }
    }
    let formula = Formula { name, arguments, text: Text::of(value)?, body: OnceLock::new() };
    scope.define(&formula.name.clone(), Meaning::Formula(Arc::new(formula)))
}

/// The name and the arguments in `name` or `name(a, b)`.
fn signature(head: &str, scope: &Scope) -> Result<(String, Vec<String>), Fault> {
    Parser::new(head, scope)?.whole(|parser| {
        let (name, mut arguments) = (parser.name()?, Vec::new());
        if parser.eat("(") && !parser.eat(")") {
            arguments = parser.list(Parser::name)?;
            parser.expect(")")?;
        }
        Ok((name, arguments))
    })
}

/// Reads each formula that is still unread, once all names are declared. So one that is never used
/// is checked too, and none of a specification's can see the names of a policy.
pub fn read_all(scope: &Scope) -> Result<(), Fault> {
    let parser = Parser::new("", scope)?;
    for formula in scope.formulas() {
        parser.body_of(formula)?;
    }
    Ok(())
}
