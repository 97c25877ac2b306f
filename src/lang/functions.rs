//! The built-in functions. A new one is a row of [`FUNCTIONS`], and an operation if none fits.

use super::expr::Quantifier;
use super::value::{Function, Operator};

/// The ways in which a function may be called, each with the operation that it then stands for.
#[derive(Clone, Copy)]
pub struct BuiltIn {
    pub name: &'static str,
    /// `name(x)`.
    pub of_one: Option<Function>,
    /// `name(x, y)`. With more arguments, it is applied from the left.
    pub of_two: Option<Operator>,
    pub takes_more: bool,
    /// `name(i in 1..n: body)`.
    pub over_range: Option<Quantifier>,
}

const fn named(name: &'static str) -> BuiltIn {
    BuiltIn { name, of_one: None, of_two: None, takes_more: false, over_range: None }
}

const fn of_one(name: &'static str, function: Function) -> BuiltIn {
    BuiltIn { of_one: Some(function), ..named(name) }
}

const fn over_range(name: &'static str, quantifier: Quantifier) -> BuiltIn {
    BuiltIn { over_range: Some(quantifier), ..named(name) }
}

const fn extreme(name: &'static str, one: Function, two: Operator, range: Quantifier) -> BuiltIn {
    BuiltIn { of_one: Some(one), of_two: Some(two), takes_more: true, ..over_range(name, range) }
}

pub const FUNCTIONS: &[BuiltIn] = &[
    extreme("min", Function::Least, Operator::Min, Quantifier::Min),
    extreme("max", Function::Greatest, Operator::Max, Quantifier::Max),
    of_one("floor", Function::Floor),
    of_one("ceil", Function::Ceil),
    of_one("abs", Function::Abs),
    BuiltIn { of_two: Some(Operator::Power), ..named("pow") },
    BuiltIn { of_one: Some(Function::Sum), ..over_range("sum", Quantifier::Sum) },
    over_range("count", Quantifier::Count),
    over_range("exists", Quantifier::Exists),
    over_range("forall", Quantifier::Forall),
    over_range("first", Quantifier::First),
    over_range("argmin", Quantifier::ArgMin),
    over_range("argmax", Quantifier::ArgMax),
];

impl BuiltIn {
    /// Its calls, such as `` `abs(x)` ``.
    pub fn usage(&self) -> String {
        let forms = [
            self.of_one.map(|_| "x"),
            self.of_two.map(|_| if self.takes_more { "x, y, ..." } else { "x, y" }),
            self.over_range.map(|_| "i in 1..n: ..."),
        ];
        let calls = forms.into_iter().flatten().map(|form| format!("`{}({form})`", self.name));
        calls.collect::<Vec<_>>().join(" or ")
    }
}
