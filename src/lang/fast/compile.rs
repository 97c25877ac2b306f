//! Works out all of an expression that does not depend on the state, and leaves the rest as code.
//!
//! Each case mirrors the same case of `eval`. What has no faithful form on machine integers becomes
//! [`Partial::Unknown`], and so code that gives up if it is ever reached.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::code::{Code, Index, Position};
use super::partial::{FlatTable, Partial, Sort, all, flat, known, not, table};
use crate::lang::domain::{Domain, size};
use crate::lang::eval::Evaluator;
use crate::lang::expr::{Call, Expr, Node, Place, Quantifier};
use crate::lang::limits::LOOP_STEPS;
use crate::lang::scope::Scope;
use crate::lang::value::{Function, Operator, Value};
use crate::model::{LabelId, Number};

/// The steps that compiling one instance may take. Code is run by a recursion no deeper than that.
const STEPS_PER_INSTANCE: usize = 2000;
/// Those of all instances together, which bounds the time and keeps the code under 100 MB.
const STEPS_IN_ALL: usize = 2_000_000;
// Each step that the evaluator counts is a step here too, in every branch that it might take. So
// code that gives a value has not passed the evaluator's limit.
const _: () = assert!(STEPS_PER_INSTANCE <= LOOP_STEPS);

/// The weight of an instance of a rule.
#[derive(Debug)]
pub enum Weight {
    /// The same in every state, and no machine integer.
    Exact(Number),
    Whole(Code),
}

/// Compiles the expressions of one instance after another.
pub struct Compiler<'a> {
    /// It has no state, and knows this round's letters.
    evaluator: Evaluator<'a>,
    /// One for each cell.
    domains: Vec<&'a Domain>,
    pub(super) locals: Vec<Partial>,
    /// Where the locals of the innermost formula start.
    frame: usize,
    steps_left: usize,
    all_steps_left: usize,
    /// The slots that this instance has taken, and the most that any has.
    slots: usize,
    most_slots: usize,
    /// By the address of the table, which the entry keeps alive.
    tables: FxHashMap<*const Vec<Value>, (Value, Option<FlatTable>)>,
}

impl<'a> Compiler<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        Self {
            evaluator: Evaluator::new(scope, &[]),
            domains: scope.domains_by_cell().collect(),
            locals: Vec::new(),
            frame: 0,
            steps_left: 0,
            all_steps_left: STEPS_IN_ALL,
            slots: 0,
            most_slots: 0,
            tables: FxHashMap::default(),
        }
    }

    /// Starts on another instance, with these bound names and letters.
    pub fn bind(&mut self, locals: &[Value], input: Option<LabelId>, output: Option<LabelId>) {
        self.locals = locals.iter().cloned().map(Partial::Known).collect();
        (self.evaluator.input, self.evaluator.output, self.slots) = (input, output, 0);
        self.steps_left = STEPS_PER_INSTANCE.min(self.all_steps_left);
    }

    /// Whether all further code would only give up.
    pub fn is_exhausted(&self) -> bool {
        self.all_steps_left == 0
    }

    /// How many slots a machine needs for all code so far.
    pub fn most_slots(&self) -> usize {
        self.most_slots
    }

    pub(super) fn scope(&self) -> &'a Scope {
        self.evaluator.scope
    }

    /// Code for whether all these `conditions` hold.
    pub fn conjunction<'e>(&mut self, conditions: impl IntoIterator<Item = &'e Expr>) -> Code {
        let truths: Vec<_> = conditions.into_iter().map(|it| self.partial(it)).collect();
        all(truths).code(Sort::Truth)
    }

    pub fn weight(&mut self, weight: Option<&Expr>) -> Weight {
        match weight.map_or(Partial::Known(Value::Int(0)), |weight| self.partial(weight)) {
            Partial::Known(Value::Exact(number)) => Weight::Exact(*number),
            weight => Weight::Whole(weight.code(Sort::Int)),
        }
    }

    /// `None` if that is more than is left.
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(steps)?;
        self.all_steps_left -= steps;
        Some(())
    }

    pub(super) fn partial(&mut self, expr: &Expr) -> Partial {
        self.spend(1).and_then(|()| self.node(expr)).unwrap_or(Partial::Unknown)
    }

    fn node(&mut self, expr: &Expr) -> Option<Partial> {
        match &expr.node {
            Node::Constant(_) | Node::Now(_) | Node::Argument(_) | Node::InFamily(..) => {
                self.evaluator.eval(expr).ok().map(Partial::Known)
            }
            Node::Local(local) => Some(self.locals[self.frame + local].clone()),
            Node::Read(place) => self.read(place),
            Node::Array(variable) => self.array(*variable),
            Node::Letter(family, arguments) => self.letter(family, arguments),
            Node::Not(inner) => Some(not(self.partial(inner))),
            Node::Apply(function, inner) => self.apply(*function, inner),
            Node::Binary(operator, sides) => {
                let (left, right) = (self.partial(&sides[0]), self.partial(&sides[1]));
                self.binary(*operator, left, right)
            }
            Node::Choice(parts) => Some(self.choice(parts)),
            Node::Quantified(quantifier, parts) => self.quantified(*quantifier, parts),
            Node::Table(entries) => table(entries.iter().map(|it| self.partial(it)).collect()),
            Node::Entry(..) => self.entry(expr),
            Node::Call(call) => self.call(call),
        }
    }

    /// Where `place` is in the state.
    pub(super) fn position(&mut self, place: &Place) -> Position {
        let variable = &self.scope().variables[place.variable];
        let mut position = Position { first: variable.first_cell, indices: Vec::new() };
        if let (Some(index), Some(range)) = (&place.index, &variable.indices) {
            match self.partial(index).code(Sort::Int) {
                Code::Constant(index) if range.contains(&index) => {
                    position.first += (index - range.start()) as usize;
                }
                code => {
                    position.indices.push(Index { code, low: *range.start(), count: size(range) })
                }
            }
        }
        position
    }

    fn read(&mut self, place: &Place) -> Option<Partial> {
        let sort = Sort::of(&self.scope().variables[place.variable].domain)?;
        let position = self.position(place);
        let is_fixed = position.indices.is_empty();
        let code =
            if is_fixed { Code::Cell(position.first, 0) } else { Code::CellAt(position.into()) };
        Some(Partial::Computed(sort, code))
    }

    fn array(&mut self, variable: usize) -> Option<Partial> {
        let variable = &self.scope().variables[variable];
        let sort = Sort::of(&variable.domain)?;
        self.spend(variable.cells().len())?;
        Some(Partial::Row(
            variable.cells().map(|at| Partial::Computed(sort, Code::Cell(at, 0))).collect(),
        ))
    }

    fn letter(&mut self, family: &str, arguments: &[Expr]) -> Option<Partial> {
        let values =
            known(arguments.iter().map(|argument| self.partial(argument)).collect()).ok()?;
        self.scope().find_symbol(&self.scope().letter_name(family, &values)).map(Partial::Known)
    }

    fn apply(&mut self, function: Function, inner: &Expr) -> Option<Partial> {
        if let (Function::Floor, Node::Binary(Operator::Divide, sides)) = (function, &inner.node) {
            let (left, right) = (self.partial(&sides[0]), self.partial(&sides[1]));
            if let (Partial::Known(left), Partial::Known(right)) = (&left, &right) {
                let quotient = Operator::Divide.apply(left, right).ok()?;
                return function.apply(&quotient).ok().map(Partial::Known);
            }
            let sides = [left, right].map(|side| side.code(Sort::Int));
            return Some(Partial::Computed(Sort::Int, Code::FloorDivide(sides.into())));
        }
        let whole = |code| Some(Partial::Computed(Sort::Int, code));
        match (function, self.partial(inner)) {
            (_, Partial::Known(value)) => {
                self.spend(value.size())?;
                function.apply(&value).ok().map(Partial::Known)
            }
            (Function::Floor | Function::Ceil, inner) => whole(inner.code(Sort::Int)),
            (Function::Abs, inner) => whole(Code::Abs(inner.code(Sort::Int).into())),
            (Function::Sum, table) => self.fold(Operator::Add, table.entries()?),
            (Function::Least, table) => self.fold(Operator::Min, table.entries()?),
            (Function::Greatest, table) => self.fold(Operator::Max, table.entries()?),
        }
    }

    /// The sum, the least or the greatest of some numbers.
    fn fold(&mut self, operator: Operator, items: Vec<Partial>) -> Option<Partial> {
        self.spend(items.len())?;
        let mut items = items.into_iter();
        // Adding to 0 makes sure that even a lone item is a number.
        let first = self.binary(Operator::Add, Partial::Known(Value::Int(0)), items.next()?)?;
        items.try_fold(first, |so_far, item| self.binary(operator, so_far, item))
    }

    fn binary(&mut self, operator: Operator, left: Partial, right: Partial) -> Option<Partial> {
        if let (Partial::Known(left), Partial::Known(right)) = (&left, &right) {
            self.spend(left.size())?;
            return operator.apply(left, right).ok().map(Partial::Known);
        }
        let operands = if operator == Operator::Equal { left.sort()? } else { Sort::Int };
        let sort = if operator.is_comparison() { Sort::Truth } else { Sort::Int };
        let code = match (operator, [left.code(operands), right.code(operands)]) {
            (Operator::Add, [Code::Constant(0), other] | [other, Code::Constant(0)]) => other,
            (_, sides) if let Some(leaf) = self.leaf(operator, &sides) => leaf,
            (_, sides) => Code::Binary(operator, sides.into()),
        };
        Some(Partial::Computed(sort, code))
    }

    /// The same operation as a leaf, if it joins a cell and a constant.
    fn leaf(&self, operator: Operator, sides: &[Code; 2]) -> Option<Code> {
        let (at, offset, constant, is_cell_first) = match *sides {
            [Code::Cell(at, offset), Code::Constant(constant)] => (at, offset, constant, true),
            [Code::Constant(constant), Code::Cell(at, offset)] => (at, offset, constant, false),
            _ => return None,
        };
        let shifted = |offset: i64| {
            let Domain::Range(range) = self.domains[at] else { return None };
            range.start().checked_add(offset).and(range.end().checked_add(offset))?;
            Some(Code::Cell(at, offset))
        };
        // The value of the cell at which both sides are equal.
        let equal = constant.checked_sub(offset)?;
        let gap = i64::from(operator == Operator::Less);
        match (operator, is_cell_first) {
            (Operator::Add, _) => shifted(offset.checked_add(constant)?),
            (Operator::Subtract, true) => shifted(offset.checked_sub(constant)?),
            (Operator::Equal, _) => Some(Code::Between(at, equal, equal)),
            (Operator::Less | Operator::AtMost, true) => {
                Some(Code::Between(at, i64::MIN, equal.checked_sub(gap)?))
            }
            (Operator::Less | Operator::AtMost, false) => {
                Some(Code::Between(at, equal.checked_add(gap)?, i64::MAX))
            }
            _ => None,
        }
    }

    fn choice(&mut self, [condition, then, otherwise]: &[Expr; 3]) -> Partial {
        match self.partial(condition) {
            Partial::Known(Value::Bool(holds)) => {
                self.partial(if holds { then } else { otherwise })
            }
            condition => {
                let (then, otherwise) = (self.partial(then), self.partial(otherwise));
                // `a & b` is written as a choice. What is no truth makes this code give up.
                if let Partial::Known(Value::Bool(false)) = otherwise {
                    return all(vec![condition, then]);
                }
                let Some(sort) = then.sort().or(otherwise.sort()) else { return Partial::Unknown };
                let parts = [condition.code(Sort::Truth), then.code(sort), otherwise.code(sort)];
                Partial::Computed(sort, Code::Choice(parts.into()))
            }
        }
    }

    /// The indices of a loop, if they are the same in every state.
    pub(super) fn range(&mut self, low: &Expr, high: &Expr) -> Option<RangeInclusive<i64>> {
        let (Partial::Known(low), Partial::Known(high)) = (self.partial(low), self.partial(high))
        else {
            return None;
        };
        let range = low.int().ok()?..=high.int().ok()?;
        self.spend(size(&range)).map(|()| range)
    }

    fn quantified(&mut self, kind: Quantifier, [low, high, body]: &[Expr; 3]) -> Option<Partial> {
        let (range, mut items) = (self.range(low, high)?, Vec::new());
        for index in range.clone() {
            self.locals.push(Partial::Known(Value::Int(index)));
            items.push(self.partial(body));
            self.locals.pop();
        }
        let zero = Partial::Known(Value::Int(0));
        match kind {
            Quantifier::Sum => self.fold(Operator::Add, [vec![zero], items].concat()),
            Quantifier::Count => {
                let count = |item: Partial| Partial::Computed(Sort::Int, item.code(Sort::Truth));
                self.fold(
                    Operator::Add,
                    [zero].into_iter().chain(items.into_iter().map(count)).collect(),
                )
            }
            Quantifier::Min => self.fold(Operator::Min, items),
            Quantifier::Max => self.fold(Operator::Max, items),
            Quantifier::Forall => Some(all(items)),
            Quantifier::Exists => Some(not(all(items.into_iter().map(not).collect()))),
            Quantifier::Table if *range.start() == 1 => table(items),
            Quantifier::Table | Quantifier::First | Quantifier::ArgMin | Quantifier::ArgMax => None,
        }
    }

    /// `expr`, which is a table with one index or more.
    fn entry(&mut self, mut expr: &Expr) -> Option<Partial> {
        let mut indices = Vec::new();
        while let Node::Entry(parts, _) = &expr.node {
            indices.push(self.partial(&parts[1]));
            expr = &parts[0];
        }
        let mut table = self.partial(expr);
        while let Some(&Partial::Known(Value::Int(index))) = indices.last() {
            let at = usize::try_from(index.checked_sub(1)?).ok()?;
            table = match table {
                Partial::Known(table) => Partial::Known(table.entries().ok()?.get(at)?.clone()),
                row if row.is_certain() => row.entries()?.into_iter().nth(at)?,
                _ => return None,
            };
            indices.pop();
        }
        if indices.is_empty() {
            return Some(table);
        }
        let Partial::Known(Value::Table(table)) = table else { return None };
        let flattened = self.tables.entry(Arc::as_ptr(&table));
        let (sort, entries, lengths) =
            flattened.or_insert_with(|| (Value::Table(table.clone()), flat(&table))).1.clone()?;
        if lengths.len() != indices.len() {
            return None;
        }
        let index =
            |(index, count): (Partial, _)| Index { code: index.code(Sort::Int), low: 1, count };
        let indices = indices.into_iter().rev().zip(lengths).map(index).collect();
        Some(Partial::Computed(sort, Code::EntryAt(entries, Position { first: 0, indices }.into())))
    }

    /// The evaluator works out each argument first, whether or not the formula reads it.
    fn call(&mut self, call: &Call) -> Option<Partial> {
        let (mut locals, mut put_aside) = (Vec::new(), Vec::new());
        for argument in &call.arguments {
            locals.push(match self.partial(argument) {
                certain if certain.is_certain() => certain,
                Partial::Computed(sort, code) => {
                    put_aside.push((self.slots, code));
                    self.slots += 1;
                    self.most_slots = self.most_slots.max(self.slots);
                    Partial::Computed(sort, Code::Slot(self.slots - 1))
                }
                _ => return None,
            });
        }
        let outer = std::mem::replace(&mut self.frame, self.locals.len());
        self.locals.extend(locals);
        let body = self.partial(&call.body.expr);
        self.locals.truncate(self.frame);
        self.frame = outer;
        if put_aside.is_empty() {
            return Some(body);
        }
        let sort = body.sort()?;
        let wrap = |body, (slot, value)| Code::Let(slot, Box::new([value, body]));
        Some(Partial::Computed(sort, put_aside.into_iter().fold(body.code(sort), wrap)))
    }
}
