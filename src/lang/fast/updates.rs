//! The updates of one instance of a rule, as code.

use super::code::{Code, Machine, Position};
use super::compile::Compiler;
use super::partial::{Partial, Sort};
use crate::lang::domain::Domain;
use crate::lang::update::Update;
use crate::lang::value::Value;

/// A new value for one cell.
#[derive(Debug)]
struct Write<'a> {
    position: Position,
    value: Code,
    domain: &'a Domain,
    /// Whether an earlier write may be to the same cell.
    may_collide: bool,
}

/// All cells that an instance writes, with its loops written out.
#[derive(Debug)]
pub struct Writes<'a>(Vec<Write<'a>>);

impl<'a> Compiler<'a> {
    /// `None` if some of the updates have no code.
    pub fn writes<'u>(&mut self, updates: impl Iterator<Item = &'u Update>) -> Option<Writes<'a>> {
        let mut writes = Writes(Vec::new());
        for update in updates {
            let Some([low, high]) = &update.each else {
                self.assign(update, &mut writes)?;
                continue;
            };
            for index in self.range(low, high)? {
                self.locals.push(Partial::Known(Value::Int(index)));
                self.assign(update, &mut writes)?;
                self.locals.pop();
            }
        }
        Some(writes)
    }

    fn assign(&mut self, update: &Update, writes: &mut Writes<'a>) -> Option<()> {
        let variable = &self.scope().variables[update.place.variable];
        let (sort, position) = (Sort::of(&variable.domain)?, self.position(&update.place));
        let mut values = vec![self.partial(&update.value)];
        if variable.indices.is_some() && update.place.index.is_none() {
            self.spend(variable.cells().len())?;
            values = values.pop()?.entries().filter(|all| all.len() == variable.cells().len())?;
        }
        for (offset, value) in values.into_iter().enumerate() {
            let position = Position { first: position.first + offset, ..position.clone() };
            let may_collide = writes.0.iter().map(|write| &write.position).any(|earlier| {
                let are_fixed = earlier.indices.is_empty() && position.indices.is_empty();
                variable.cells().contains(&earlier.first)
                    && (!are_fixed || earlier.first == position.first)
            });
            let (value, domain) = (value.code(sort), &variable.domain);
            writes.0.push(Write { position, value, domain, may_collide });
        }
        Some(())
    }
}

impl Writes<'_> {
    /// Overwrites `next` with the next state, apart from the order in sorted arrays. `None` if the
    /// evaluator must be asked.
    #[inline]
    pub fn apply(&self, machine: &mut Machine, next: &mut [i64]) -> Option<()> {
        next.copy_from_slice(machine.cells);
        for (count, Write { position, value, domain, may_collide }) in self.0.iter().enumerate() {
            let at = if position.indices.is_empty() {
                position.first
            } else {
                machine.locate(position)?
            };
            let cell = machine.run(value).filter(|&cell| domain.has_cell(cell))?;
            if *may_collide && next[at] != cell {
                let mut earlier = self.0[..count].iter();
                if earlier.any(|write| machine.locate(&write.position) == Some(at)) {
                    return None;
                }
            }
            next[at] = cell;
        }
        Some(())
    }
}
