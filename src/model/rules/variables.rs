//! The variables of a specification, and their values in each state.
//!
//! A value is stored as its *rank*: its position among the values of its variable, from 0.

use std::fmt;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use crate::model::{IdVec, VariableId};

/// A variable, or one element of an array.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    /// As in an expression: `temp`, or `cached[2]`.
    pub name: String,
    /// For an element of an array, the name of that and the index.
    pub element_of: Option<(String, i64)>,
    pub values: Values,
}

/// The values that a variable is declared to take.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Values {
    /// False, and then true.
    Truths,
    Range(RangeInclusive<i64>),
    Symbols(Arc<[String]>),
}

impl Values {
    fn highest_rank(&self) -> u64 {
        match self {
            Self::Truths => 1,
            Self::Range(range) => range.end().abs_diff(*range.start()),
            Self::Symbols(names) => names.len() as u64 - 1,
        }
    }

    fn with_rank(&self, rank: u64) -> Value<'_> {
        debug_assert!(rank <= self.highest_rank());
        match self {
            Self::Truths => Value::Truth(rank == 1),
            // The sum is at most the end of the range, so it does not wrap.
            Self::Range(range) => Value::Number(range.start().wrapping_add_unsigned(rank)),
            Self::Symbols(names) => Value::Symbol(&names[rank as usize]),
        }
    }
}

/// The value of a variable. It is shown as it is written in an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value<'a> {
    Truth(bool),
    Number(i64),
    Symbol(&'a str),
}

impl Value<'_> {
    /// The value as a number, if an expression may compare it with `<`.
    pub fn number(self) -> Option<i64> {
        match self {
            Self::Number(number) => Some(number),
            Self::Truth(_) | Self::Symbol(_) => None,
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Truth(truth) => truth.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Symbol(name) => name.fmt(f),
        }
    }
}

/// A table with a row for each state. A rank takes as few bytes as its variable allows.
#[derive(Debug, PartialEq, Eq)]
pub struct Valuations {
    variables: IdVec<VariableId, Variable>,
    /// The bytes of each variable within a row, lowest first.
    columns: IdVec<VariableId, Range<usize>>,
    row_bytes: usize,
    bytes: Vec<u8>,
}

impl Valuations {
    /// A table with no rows.
    pub fn new(variables: IdVec<VariableId, Variable>) -> Self {
        let (mut columns, mut row_bytes) = (IdVec::default(), 0);
        for variable in variables.iter() {
            let bits = u64::BITS - variable.values.highest_rank().leading_zeros();
            let width = bits.div_ceil(8) as usize;
            columns.push(row_bytes..row_bytes + width);
            row_bytes += width;
        }
        Self { variables, columns, row_bytes, bytes: Vec::new() }
    }

    /// Adds a row with one rank for each variable.
    pub fn push(&mut self, ranks: impl Iterator<Item = u64>) {
        for (variable, rank) in self.variables.ids().zip(ranks) {
            // So the bytes that are left out are 0.
            debug_assert!(rank <= self.variables[variable].values.highest_rank());
            self.bytes.extend_from_slice(&rank.to_le_bytes()[..self.columns[variable].len()]);
        }
    }

    pub(super) fn variables(&self) -> &IdVec<VariableId, Variable> {
        &self.variables
    }

    pub(super) fn value(&self, row: u32, variable: VariableId) -> Value<'_> {
        self.variables[variable].values.with_rank(self.rank(row, variable))
    }

    /// One for each variable.
    pub(super) fn ranks(&self, row: u32) -> Vec<u64> {
        self.variables.ids().map(|variable| self.rank(row, variable)).collect()
    }

    fn rank(&self, row: u32, variable: VariableId) -> u64 {
        let stored = &self.bytes[row as usize * self.row_bytes..][self.columns[variable].clone()];
        let mut bytes = [0; 8];
        bytes[..stored.len()].copy_from_slice(stored);
        u64::from_le_bytes(bytes)
    }
}
