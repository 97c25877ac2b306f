//! The `then` of a rule, which leads to the next state.

use smallvec::SmallVec;

use super::eval::{Evaluator, Expr, Place};
use super::parse::Parser;
use super::value::Value;
use crate::format::Fault;
use crate::model::text::quoted;

/// Such as `x = x + 1`, or `for i in 1..n: a[i] = i`.
#[derive(Debug)]
pub struct Update {
    /// The range of a `for`.
    each: Option<[Expr; 2]>,
    place: Place,
    value: Expr,
}

/// The cells that have a new value. Most rules write few, which then need no allocation.
type WrittenCells = SmallVec<[usize; 8]>;

impl Update {
    pub fn parse(parser: &mut Parser) -> Result<Self, Fault> {
        let each = if parser.eat("for") { Some(parser.binding()?) } else { None };
        let name = parser.name()?;
        let place = parser.place(&name)?;
        if parser.is_inherited(place.variable) {
            return Err(Fault::new(format!("only the specification changes {}", quoted(&name)))
                .help("a policy's `then` updates its own `variables`"));
        }
        parser.eat("'");
        parser.expect("=")?;
        let value = parser.expression()?;
        if each.is_some() {
            parser.locals.pop();
        }
        Ok(Self { each, place, value })
    }

    fn assign(
        &self,
        evaluator: &mut Evaluator,
        next: &mut [i64],
        written: &mut WrittenCells,
    ) -> Result<(), Fault> {
        let variable = &evaluator.scope.variables[self.place.variable];
        let at = evaluator.locate(&self.place)?;
        let value = evaluator.eval(&self.value)?;
        let cell = evaluator.scope.cell(&variable.domain, &value, &variable.name)?;
        if !written.contains(&at) {
            written.push(at);
            next[at] = cell;
        } else if next[at] != cell {
            let name = quoted(&variable.name);
            return Err(Fault::new(format!("{name} is given two different values at once")));
        }
        Ok(())
    }
}

/// Writes `updates` to `next`, a copy of the evaluator's state. They all read the old state.
pub fn apply(updates: &[Update], evaluator: &mut Evaluator, next: &mut [i64]) -> Result<(), Fault> {
    let mut written = WrittenCells::new();
    for update in updates {
        let Some([low, high]) = &update.each else {
            update.assign(evaluator, next, &mut written)?;
            continue;
        };
        for index in evaluator.range(low, high)? {
            evaluator.locals.push(Value::Int(index));
            update.assign(evaluator, next, &mut written)?;
            evaluator.locals.pop();
        }
    }
    Ok(())
}
