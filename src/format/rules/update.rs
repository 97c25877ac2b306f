//! The `then` of a rule and `every_round`, which lead to the next state.

use smallvec::SmallVec;

use super::eval::Evaluator;
use super::expr::{Expr, Node, Place, combine};
use super::located::{Located, parse_key};
use super::parse::Parser;
use super::scope::{Meaning, Scope};
use super::value::Value;
use crate::format::table::Table;
use crate::format::{Fault, Span};
use crate::model::text::{counted, quoted};

/// All updates under one key.
pub type Updates = Option<Located<Vec<Update>>>;

/// Such as `x += 1`, or `for i in 1..n: a[i] = i`.
#[derive(Debug)]
pub struct Update {
    /// The range of a `for`.
    each: Option<[Expr; 2]>,
    /// An array without an index takes a table.
    place: Place,
    /// Of the variable's name.
    span: Option<Span>,
    value: Expr,
}

/// The next state, and the cells that have a new value. Most rules write few.
struct Next<'a> {
    cells: &'a mut [i64],
    written: SmallVec<[usize; 8]>,
}

/// The updates under `key`, which may use the `binders` of letters.
pub fn read(table: &Table, key: &str, scope: &Scope, binders: &[String]) -> Result<Updates, Fault> {
    parse_key(table, key, |text| {
        Parser::with_locals(text, scope, binders)?.whole(|parser| parser.list(Update::parse))
    })
}

/// Overwrites `next` with the state after a rule's updates and those of `every_round`. They all
/// read the old state.
pub fn apply(
    then: &Updates,
    every_round: &Updates,
    evaluator: &mut Evaluator,
    next: &mut [i64],
) -> Result<(), Fault> {
    next.copy_from_slice(evaluator.cells);
    let mut next = Next { cells: next, written: SmallVec::new() };
    next.write_all(then, evaluator)?;
    next.write_all(every_round, evaluator)?;
    evaluator.scope.sort_arrays(next.cells);
    Ok(())
}

impl Update {
    fn parse(parser: &mut Parser) -> Result<Self, Fault> {
        let each = if parser.eat("for") { Some(parser.binding()?) } else { None };
        let name = parser.name()?;
        let span = parser.last.clone();
        let place = target(parser, &name).map_err(|fault| fault.near(&span))?;
        parser.eat("'");
        let value = match [("+=", "+"), ("-=", "-")].into_iter().find(|(sign, _)| parser.eat(sign))
        {
            Some((_, sign)) => {
                let (old, at) = (Expr::new(Node::Read(place.clone()), &span), parser.last.clone());
                combine(sign, &at, old, parser.expression()?)
            }
            None => {
                let advice = "an update is like `x = y`, `x += 1` or `x -= 1`";
                parser.expect("=").map_err(|fault| fault.help(advice))?;
                parser.expression()?
            }
        };
        if each.is_some() {
            parser.locals.pop();
        }
        Ok(Self { each, place, span, value })
    }
}

/// What an update that starts with `name` changes.
fn target(parser: &mut Parser, name: &str) -> Result<Place, Fault> {
    let place = match parser.scope.names.get(name) {
        Some(&Meaning::Variable(variable)) if parser.sees(0, "=") => {
            Place { variable, index: None }
        }
        _ => parser.place(name)?,
    };
    if parser.is_inherited(place.variable) {
        return Err(Fault::new(format!("only the specification changes {}", quoted(name)))
            .help("a policy's `then` updates its own `variables`"));
    }
    Ok(place)
}

impl Next<'_> {
    fn write_all(&mut self, updates: &Updates, evaluator: &mut Evaluator) -> Result<(), Fault> {
        let Some(updates) = updates else { return Ok(()) };
        updates.run(|updates| {
            for update in updates {
                self.write_each(update, evaluator).map_err(|fault| fault.near(&update.span))?;
            }
            Ok(())
        })
    }

    fn write_each(&mut self, update: &Update, evaluator: &mut Evaluator) -> Result<(), Fault> {
        let Some([low, high]) = &update.each else { return self.assign(update, evaluator) };
        for index in evaluator.range(low, high)? {
            evaluator.tick()?;
            evaluator.locals.push(Value::Int(index));
            self.assign(update, evaluator)?;
            evaluator.locals.pop();
        }
        Ok(())
    }

    fn assign(&mut self, update: &Update, evaluator: &mut Evaluator) -> Result<(), Fault> {
        let (scope, Update { place, value, .. }) = (evaluator.scope, update);
        let variable = &scope.variables[place.variable];
        let (at, value) = (evaluator.locate(place)?, evaluator.eval(value)?);
        let mut values = std::slice::from_ref(&value);
        if variable.indices.is_some() && place.index.is_none() {
            values = value.entries()?;
            if values.len() != variable.cells().len() {
                let (name, wanted) = (quoted(&variable.name), variable.cells().len());
                let wanted = counted(wanted, "element");
                return Err(Fault::new(format!("{name} has {wanted}, not {}", values.len())));
            }
        }
        for (at, value) in (at..).zip(values) {
            let cell = scope.cell(&variable.domain, value, &variable.name)?;
            if !self.written.contains(&at) {
                self.written.push(at);
                self.cells[at] = cell;
            } else if self.cells[at] != cell {
                let name = quoted(&variable.name);
                return Err(Fault::new(format!("{name} is given two different values at once")));
            }
        }
        Ok(())
    }
}
