//! The expressions that a policy may read, each with its value at every choice.
//!
//! The plain ones are the input's family and arguments, and the variables. `quotes` adds more. From
//! those come sums, distances, cyclic successors and comparisons.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::letters::{Sort, Symbols};
use super::limits::{BYTES_PER_INTRICACY, LARGEST_COMBINED, MOST_COMBINED_TERMS};
use crate::lang::syntax::{Infix, Syntax};

/// The value of a term that reads an argument, at an input of another family.
pub const UNDEFINED: i64 = i64::MIN;

/// A position among the terms.
pub type TermIndex = usize;

/// How a term is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A variable that is no array, or the family of the input.
    Plain,
    /// An argument of the input.
    Argument,
    /// An element of an array, at a constant index.
    Cell,
    /// A formula, or an element of an array at an argument.
    Named,
    /// A longer piece of the specification.
    Quoted,
    /// Such a piece at one index of an array that comes with the input.
    Entry,
    /// The value for an output's argument that is first or best by some piece of the specification.
    Pick,
    Sum,
    Distance,
    /// One more than a term, or its lowest value after its highest.
    Successor,
    /// The first term minus the second. It is written as a comparison of the two.
    Difference(TermIndex, TermIndex),
}

/// An expression over the variables and the input.
#[derive(Clone)]
pub struct Term {
    pub syntax: Syntax,
    /// How hard it is to read, from 0.
    pub intricacy: usize,
    pub sort: Sort,
    pub shape: Shape,
    /// The family of inputs whose arguments it reads.
    pub family: Option<usize>,
    /// One for each choice.
    pub values: Vec<i64>,
    pub lowest: i64,
    pub highest: i64,
}

impl Term {
    pub fn new(
        syntax: Syntax,
        (sort, shape): (Sort, Shape),
        family: Option<usize>,
        values: Vec<i64>,
    ) -> Self {
        let defined = values.iter().copied().filter(|&value| value != UNDEFINED);
        let (lowest, highest) = (defined.clone().min().unwrap_or(0), defined.max().unwrap_or(0));
        let intricacy = match shape {
            Shape::Plain | Shape::Argument | Shape::Named => 0,
            Shape::Cell | Shape::Entry | Shape::Sum | Shape::Difference(..) => 1,
            Shape::Quoted | Shape::Pick => 1 + syntax.to_string().len() / BYTES_PER_INTRICACY,
            Shape::Distance | Shape::Successor => 2,
        };
        Self { syntax, intricacy, sort, shape, family, values, lowest, highest }
    }

    /// Itself plus `other`, or minus it if `sign` is -1. Both must be small.
    fn plus(&self, sign: i64, other: &Self, shape: Shape) -> Self {
        let operator = if sign < 0 { Infix::Subtract } else { Infix::Add };
        let syntax = self.syntax.clone().join(operator, other.syntax.clone());
        let value = |(&a, &b): (&i64, &i64)| {
            if a == UNDEFINED || b == UNDEFINED { UNDEFINED } else { a + sign * b }
        };
        let values = self.values.iter().zip(&other.values).map(value).collect();
        Self::new(syntax, (self.sort, shape), self.family.or(other.family), values)
    }

    /// The term `syntax`, whose value is the `function` of this one's.
    fn map(&self, syntax: Syntax, shape: Shape, function: impl Fn(i64) -> i64) -> Self {
        let value = |&value: &i64| if value == UNDEFINED { UNDEFINED } else { function(value) };
        Self::new(syntax, (self.sort, shape), self.family, self.values.iter().map(value).collect())
    }

    /// Whether it is one of the terms that together tell all choices apart.
    pub fn is_basic(&self) -> bool {
        matches!(self.shape, Shape::Plain | Shape::Argument | Shape::Cell)
    }

    /// Whether both are variables or formulas, and their values do not suggest one unit. To add such a pair, or to
    /// compare it with an offset, can fit the data and mean nothing. If the file does so, it is quoted.
    pub fn is_unrelated_to(&self, other: &Self) -> bool {
        [self, other].iter().all(|term| matches!(term.shape, Shape::Plain | Shape::Named))
            && (self.lowest, self.highest) != (other.lowest, other.highest)
    }

    /// Whether sums of a few such terms are far from overflowing.
    pub fn is_small(&self) -> bool {
        -LARGEST_COMBINED <= self.lowest && self.highest <= LARGEST_COMBINED
    }
}

/// Collects terms, without those that are constant or an earlier one plus a constant.
pub struct Terms {
    pub all: Vec<Term>,
    pub symbols: Symbols,
    /// Terms that are not basic are left out once there are this many.
    room: usize,
    fingerprints: FxHashSet<u64>,
}

impl Terms {
    pub fn new(symbols: Symbols, room: usize) -> Self {
        Self { all: Vec::new(), symbols, room, fingerprints: FxHashSet::default() }
    }

    pub fn add(&mut self, term: Term) {
        // A pick is used as it is, so a shift of it is something else.
        let shift = if term.shape == Shape::Pick { 0 } else { term.lowest };
        let shifted = |&value: &i64| (value != UNDEFINED).then(|| value.wrapping_sub(shift));
        let values: Vec<_> = term.values.iter().map(shifted).collect();
        let is_new = self.fingerprints.insert(FxBuildHasher.hash_one((term.sort, values)));
        let is_wanted = term.is_basic() || (is_new && self.has_room());
        if is_wanted && term.lowest < term.highest {
            self.all.push(term);
        }
    }

    /// Adds `terms`, and says whether one of them was kept.
    pub fn extend(&mut self, terms: impl IntoIterator<Item = Term>) -> bool {
        let before = self.all.len();
        terms.into_iter().for_each(|term| self.add(term));
        self.all.len() > before
    }

    pub fn has_room(&self) -> bool {
        self.all.len() < self.room
    }

    /// Adds the terms that are made of two of those so far, the simplest first.
    pub fn combine(&mut self) {
        let simple = self.having(|term| term.intricacy == 0 && term.sort != Sort::Family);
        let cells = self.having(|term| term.shape == Shape::Cell && term.sort == Sort::Number);
        let entries = self.having(|term| term.shape == Shape::Entry && term.sort == Sort::Number);
        for (left, right) in pairs(&entries) {
            self.add_sum(left, 1, right, Shape::Sum);
        }
        for (left, right) in pairs(&simple) {
            self.add_difference(left, right);
        }
        let numbers: Vec<_> =
            simple.iter().copied().filter(|&term| self.all[term].sort == Sort::Number).collect();
        for (left, right) in pairs(&numbers) {
            if !self.all[left].is_unrelated_to(&self.all[right]) {
                self.add_sum(left, 1, right, Shape::Sum);
            }
            if self.all[left].shape == Shape::Argument && self.have_one_range(left, right) {
                let difference = self.all[left].plus(-1, &self.all[right], Shape::Sum);
                let distance = Syntax::call("abs", [difference.syntax.clone()]);
                self.add(difference.map(distance, Shape::Distance, i64::abs));
            }
        }
        for &term in &numbers {
            self.add_successor(term);
        }
        let distances = self.having(|term| term.shape == Shape::Distance);
        for (left, right) in pairs(&distances).chain(pairs(&cells)) {
            self.add_difference(left, right);
        }
        for &cell in &cells {
            for &number in &numbers {
                self.add_difference(cell, number);
            }
        }
    }

    /// The first few terms that pass `test`.
    fn having(&self, test: impl Fn(&Term) -> bool) -> Vec<TermIndex> {
        let fits = |&index: &TermIndex| self.all[index].is_small() && test(&self.all[index]);
        (0..self.all.len()).filter(fits).take(MOST_COMBINED_TERMS).collect()
    }

    /// Whether the values of one lie among those of the other, as for two places on a line.
    fn have_one_range(&self, left: TermIndex, right: TermIndex) -> bool {
        let within = |a: &Term, b: &Term| b.lowest <= a.lowest && a.highest <= b.highest;
        within(&self.all[left], &self.all[right]) || within(&self.all[right], &self.all[left])
    }

    fn add_difference(&mut self, left: TermIndex, right: TermIndex) {
        let (a, b) = (&self.all[left], &self.all[right]);
        let overlap = a.lowest <= b.highest && b.lowest <= a.highest;
        if a.sort == b.sort && a.sort != Sort::Truth && overlap {
            self.add_sum(left, -1, right, Shape::Difference(left, right));
        }
    }

    fn add_sum(&mut self, left: TermIndex, sign: i64, right: TermIndex, shape: Shape) {
        if self.has_room() {
            self.add(self.all[left].plus(sign, &self.all[right], shape));
        }
    }

    fn add_successor(&mut self, index: TermIndex) {
        let term @ &Term { lowest, highest, .. } = &self.all[index];
        let syntax = match lowest {
            0 => term.syntax.clone().plus(1).join(Infix::Remainder, Syntax::number(highest + 1)),
            1 => term.syntax.clone().join(Infix::Remainder, Syntax::number(highest)).plus(1),
            _ => return,
        };
        let next = |value| if value == highest { lowest } else { value + 1 };
        self.add(term.map(syntax, Shape::Successor, next));
    }
}

/// Each two of `terms`, the earlier one first.
fn pairs(terms: &[TermIndex]) -> impl Iterator<Item = (TermIndex, TermIndex)> {
    (0..terms.len()).flat_map(move |second| (0..second).map(move |nth| (terms[nth], terms[second])))
}
