//! Expressions on machine integers. A truth is 0 or 1, and a symbol is its cell.

use std::sync::Arc;

use crate::lang::value::Operator;

/// An expression in which only the state is still unknown.
#[derive(Clone, Debug)]
pub enum Code {
    Constant(i64),
    /// The cell at this position in the state, plus an offset that is known not to overflow.
    Cell(usize, i64),
    /// Whether the cell at this position lies between these two, which are included.
    Between(usize, i64, i64),
    /// The value that an enclosing [`Code::Let`] has put aside.
    Slot(usize),
    Binary(Operator, Box<[Code; 2]>),
    /// The quotient, rounded down.
    FloorDivide(Box<[Code; 2]>),
    Not(Box<Code>),
    Abs(Box<Code>),
    /// Condition, then, else.
    Choice(Box<[Code; 3]>),
    /// Whether all hold. It stops at the first that does not.
    All(Box<[Code]>),
    /// Puts the first value in a slot, and gives the second.
    Let(usize, Box<[Code; 2]>),
    /// The cell at this position.
    CellAt(Box<Position>),
    /// The entry of a constant table at this position.
    EntryAt(Arc<[i64]>, Box<Position>),
    /// The evaluator must be asked.
    GiveUp,
}

/// A position in the state or in a table, which some indices decide. The last changes fastest.
#[derive(Clone, Debug)]
pub struct Position {
    pub first: usize,
    pub indices: Vec<Index>,
}

/// An index, and the values that it may take.
#[derive(Clone, Debug)]
pub struct Index {
    pub code: Code,
    pub low: i64,
    pub count: usize,
}

impl Code {
    /// Whether it always has a value, and takes no time. It may then be copied or left out.
    pub fn is_leaf(&self) -> bool {
        matches!(self, Self::Constant(_) | Self::Cell(..) | Self::Between(..) | Self::Slot(_))
    }
}

/// Runs code in one state.
pub struct Machine<'a> {
    pub cells: &'a [i64],
    /// As many as the compiler has asked for.
    pub slots: &'a mut [i64],
}

impl Machine<'_> {
    /// The value of `code`. `None` if the evaluator must be asked.
    #[inline(always)]
    pub fn run(&mut self, code: &Code) -> Option<i64> {
        // Most operands are leaves, which are not worth a call.
        match *code {
            Code::Constant(value) => Some(value),
            Code::Cell(at, offset) => Some(self.cells[at] + offset),
            Code::Between(at, low, high) => Some((low..=high).contains(&self.cells[at]).into()),
            _ => self.compute(code),
        }
    }

    #[inline(always)]
    pub fn holds(&mut self, code: &Code) -> Option<bool> {
        Some(self.run(code)? != 0)
    }

    fn compute(&mut self, code: &Code) -> Option<i64> {
        match code {
            Code::Constant(_) | Code::Cell(..) | Code::Between(..) => self.run(code),
            Code::Slot(slot) => Some(self.slots[*slot]),
            Code::Binary(operator, sides) => {
                let (left, right) = (self.run(&sides[0])?, self.run(&sides[1])?);
                operator.on_ints(left, right)
            }
            Code::FloorDivide(sides) => {
                let (left, right) = (self.run(&sides[0])?, self.run(&sides[1])?);
                (right > 0).then(|| left.div_euclid(right))
            }
            Code::Not(inner) => Some(i64::from(!self.holds(inner)?)),
            Code::Abs(inner) => self.run(inner)?.checked_abs(),
            Code::Choice(parts) => {
                let branch = if self.holds(&parts[0])? { &parts[1] } else { &parts[2] };
                self.run(branch)
            }
            Code::All(parts) => {
                for part in parts {
                    if !self.holds(part)? {
                        return Some(0);
                    }
                }
                Some(1)
            }
            Code::Let(slot, parts) => {
                self.slots[*slot] = self.run(&parts[0])?;
                self.run(&parts[1])
            }
            Code::CellAt(position) => self.locate(position).map(|at| self.cells[at]),
            Code::EntryAt(table, position) => self.locate(position).map(|at| table[at]),
            Code::GiveUp => None,
        }
    }

    /// `None` if an index is out of range.
    pub fn locate(&mut self, position: &Position) -> Option<usize> {
        let mut offset = 0;
        for Index { code, low, count } in &position.indices {
            let rank = usize::try_from(self.run(code)?.checked_sub(*low)?).ok()?;
            offset = offset * count + Some(rank).filter(|rank| rank < count)?;
        }
        Some(position.first + offset)
    }
}
