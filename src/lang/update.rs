//! The `then` of a rule and `every_round`, which lead to the next state.

use smallvec::SmallVec;

use super::domain::Domain;
use super::eval::Evaluator;
use super::expr::{Expr, Node, Place, combine};
use super::resolve::{Resolver, needs_index};
use super::scope::Scope;
use super::syntax::{self, Assignment};
use super::value::Value;
use crate::model::rules::Text;
use crate::model::text::{counted, quoted};
use crate::model::{Fault, Span};

/// All updates under one key.
#[derive(Debug, Default)]
pub struct Updates(pub Vec<Update>);

/// Such as `x += 1`, or `for i in 1..n: a[i] = i`.
#[derive(Debug)]
pub struct Update {
    /// The range of a `for`.
    pub each: Option<[Expr; 2]>,
    /// An array without an index takes a table.
    pub place: Place,
    /// Of the variable's name.
    span: Option<Span>,
    pub value: Expr,
}

/// The next state, and the cells that have a new value. Most rules write few.
struct Next<'a> {
    cells: &'a mut [i64],
    written: SmallVec<[usize; 8]>,
}

impl Updates {
    /// They may use the `binders` of letters. Without a `text` there are none.
    pub fn check(text: Option<&Text>, scope: &Scope, binders: &[String]) -> Result<Self, Fault> {
        let Some(text) = text else { return Ok(Self::default()) };
        let (mut resolver, mut updates) = (Resolver::new(scope, binders), Vec::new());
        for assignment in &syntax::assignments(text)? {
            let check = |resolver: &mut Resolver| Update::check(assignment, resolver);
            let update = match &assignment.each {
                Some(over) => (resolver.within(over, check))
                    .map(|(each, update)| Update { each: Some(each), ..update }),
                None => check(&mut resolver),
            };
            updates.push(update.map_err(|fault| fault.near(&assignment.span))?);
        }
        Ok(Self(updates))
    }
}

/// Overwrites `next` with the state after all these updates. They all read the old state.
pub fn apply<'a>(
    all: impl Iterator<Item = &'a Update>,
    evaluator: &mut Evaluator,
    next: &mut [i64],
) -> Result<(), Fault> {
    next.copy_from_slice(evaluator.cells);
    let mut next = Next { cells: next, written: SmallVec::new() };
    for update in all {
        next.write_each(update, evaluator).map_err(|fault| fault.near(&update.span))?;
    }
    evaluator.scope.sort_arrays(next.cells);
    Ok(())
}

impl Update {
    /// All of `assignment` but its `for`.
    fn check(assignment: &Assignment, resolver: &mut Resolver) -> Result<Self, Fault> {
        let Assignment { variable: name, span, index, change, value, .. } = assignment;
        let (scope, variable) = (resolver.scope, resolver.variable(name)?);
        if scope.inherited.is_some_and(|inherited| variable < inherited.variables) {
            return Err(Fault::new(format!("only the specification changes {}", quoted(name)))
                .help("a policy's `then` updates its own `variables`"));
        }
        let index = match (index, &scope.variables[variable].indices) {
            (Some(index), Some(_)) => Some(Box::new(resolver.expression(index)?)),
            (Some(_), None) => {
                return Err(Fault::new(format!("{} is no array", quoted(name)))
                    .help(format!("give it its whole new value: `{name} = ...`")));
            }
            (None, Some(_)) if change.is_some() => return Err(needs_index(name)),
            (None, _) => None,
        };
        let (place, mut value) = (Place { variable, index }, resolver.expression(value)?);
        if let Some((operator, at)) = change {
            value = combine(*operator, at, Expr::new(Node::Read(place.clone()), span), value);
        }
        Ok(Self { each: None, place, span: span.clone(), value })
    }
}

impl Next<'_> {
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
            let cell = match (&variable.domain, value) {
                (Domain::Range(range), Value::Int(int)) if scope.saturates => {
                    *int.clamp(range.start(), range.end())
                }
                (domain, _) => (scope.cell(domain, value, &variable.name))
                    .map_err(|fault| advised(fault, domain, value))?,
            };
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

/// `fault`, which says that `value` is not in `domain`, with what to write if it is only too far out.
fn advised(fault: Fault, domain: &Domain, value: &Value) -> Fault {
    let (Domain::Range(range), Value::Int(int)) = (domain, value) else { return fault };
    let (function, end) =
        if int > range.end() { ("min", range.end()) } else { ("max", range.start()) };
    fault.help(format!(
        "if it stops there, write `{function}(..., {end})`; if going past is a failure, widen the \
         range and rule the new values out in `always`; or give the rule a `when`"
    ))
}
