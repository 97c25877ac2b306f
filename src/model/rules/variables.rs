//! The variables of a specification, and their values in each state.
//!
//! A value is stored as its *rank*: its position among the values of its variable, from 0.

use std::fmt;
use std::ops::RangeInclusive;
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
    pub fn highest_rank(&self) -> u64 {
        match self {
            Self::Truths => 1,
            Self::Range(range) => range.end().abs_diff(*range.start()),
            Self::Symbols(names) => names.len() as u64 - 1,
        }
    }

    pub fn with_rank(&self, rank: u64) -> Value<'_> {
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

/// Where a rank is in a row. It takes as few bits as its variable allows, all in one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Field {
    word: usize,
    shift: u32,
    mask: u64,
    highest: u64,
}

/// A table with a row of one word or more for each state.
#[derive(Debug, PartialEq, Eq)]
pub struct Valuations {
    variables: IdVec<VariableId, Variable>,
    fields: IdVec<VariableId, Field>,
    words_per_row: usize,
    words: Vec<u64>,
}

impl Valuations {
    /// A table with no rows.
    pub fn new(variables: IdVec<VariableId, Variable>) -> Self {
        let (mut fields, mut word, mut used) = (IdVec::default(), 0, 0);
        for variable in variables.iter() {
            let highest = variable.values.highest_rank();
            let bits = (u64::BITS - highest.leading_zeros()).max(1);
            if used + bits > u64::BITS {
                (word, used) = (word + 1, 0);
            }
            fields.push(Field { word, shift: used, mask: u64::MAX >> (u64::BITS - bits), highest });
            used += bits;
        }
        Self { variables, fields, words_per_row: word + 1, words: Vec::new() }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.words.len() / self.words_per_row
    }

    pub fn words_per_row(&self) -> usize {
        self.words_per_row
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.words.as_slice())
    }

    /// How many different rows there can be, unless that is more than a machine word holds.
    pub fn combinations(&self) -> Option<usize> {
        let times =
            |product: u64, field: &Field| product.checked_mul(field.highest.checked_add(1)?);
        self.fields.iter().try_fold(1, times)?.try_into().ok()
    }

    /// The position of `row` among all [combinations](Self::combinations), which must be countable.
    #[inline]
    pub fn position(&self, row: &[u64]) -> usize {
        let with_digit = |above, field: &Field| above * (field.highest + 1) + field.read(row);
        self.fields.iter().rev().fold(0, with_digit) as usize
    }

    /// Overwrites `row` with one rank for each variable.
    #[inline]
    pub fn pack(&self, ranks: impl Iterator<Item = u64>, row: &mut [u64]) {
        let (mut word, mut bits) = (0, 0);
        for (field, rank) in self.fields.iter().zip(ranks) {
            debug_assert!(rank <= field.mask);
            if field.word != word {
                row[word] = bits;
                (word, bits) = (field.word, 0);
            }
            bits |= rank << field.shift;
        }
        row[word] = bits;
    }

    pub fn push(&mut self, row: &[u64]) {
        self.words.extend_from_slice(row);
    }

    #[inline]
    pub fn row(&self, state: usize) -> &[u64] {
        &self.words[state * self.words_per_row..][..self.words_per_row]
    }

    /// Whether this is the row of `state`. For a word or two, a loop beats the library's call.
    #[inline]
    pub fn has_row(&self, state: usize, row: &[u64]) -> bool {
        self.row(state).iter().zip(row).all(|(own, other)| own == other)
    }

    /// One for each variable.
    pub fn ranks(&self, state: usize) -> impl Iterator<Item = u64> {
        let row = self.row(state);
        self.fields.iter().map(|field| field.read(row))
    }

    /// A row in which exactly the bits of these `variables` are set.
    pub(super) fn mask(&self, variables: &[VariableId]) -> Vec<u64> {
        let mut mask = vec![0; self.words_per_row];
        for field in variables.iter().map(|&variable| self.fields[variable]) {
            mask[field.word] |= field.mask << field.shift;
        }
        mask
    }

    pub(super) fn rank_in(&self, row: &[u64], variable: VariableId) -> u64 {
        self.fields[variable].read(row)
    }

    pub(super) fn variables(&self) -> &IdVec<VariableId, Variable> {
        &self.variables
    }

    pub(super) fn value(&self, state: usize, variable: VariableId) -> Value<'_> {
        self.variables[variable].values.with_rank(self.rank_in(self.row(state), variable))
    }
}

impl Field {
    fn read(self, row: &[u64]) -> u64 {
        row[self.word] >> self.shift & self.mask
    }
}
