//! The values of expressions, and exact arithmetic on them.

use std::sync::Arc;

use super::limits;
use crate::model::number::{abs, bit_size};
use crate::model::{Fault, Number, enforce};

/// What an expression evaluates to. Each number has one form, so equal values compare equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Int(i64),
    /// A number that is not an `Int`.
    Exact(Box<Number>),
    Bool(bool),
    /// A value of an enumeration, a letter or a state, as a position among the scope's symbols.
    Symbol(i64),
    /// Indexed from 1. Its entries all have one shape.
    Table(Arc<Vec<Value>>),
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        match i64::try_from(number.numerator()) {
            Ok(int) if number.is_int() => Self::Int(int),
            _ => Self::Exact(Box::new(number)),
        }
    }
}

/// Each reader fails if the value is of another type.
impl Value {
    #[cold]
    fn mismatch(&self, expected: &str) -> Fault {
        let found = match self {
            Self::Int(_) => "a number",
            Self::Exact(_) => "a fraction or a huge number",
            Self::Bool(_) => "true or false",
            Self::Symbol(_) => "a letter or a value of an enumeration",
            Self::Table(_) => "a table",
        };
        Fault::new(format!("expected {expected}, but found {found}"))
    }

    pub fn number(&self) -> Result<Number, Fault> {
        match self {
            Self::Int(int) => Ok((*int).into()),
            Self::Exact(number) => Ok((**number).clone()),
            Self::Bool(_) => {
                Err(self.mismatch("a number").help("to count it, write `(condition ? 1 : 0)`"))
            }
            _ => Err(self.mismatch("a number")),
        }
    }

    #[inline]
    pub fn int(&self) -> Result<i64, Fault> {
        if let Self::Int(int) = self { Ok(*int) } else { Err(self.mismatch("a whole number")) }
    }

    #[inline]
    pub fn truth(&self) -> Result<bool, Fault> {
        if let Self::Bool(truth) = self { Ok(*truth) } else { Err(self.mismatch("true or false")) }
    }

    pub fn entries(&self) -> Result<&[Self], Fault> {
        if let Self::Table(entries) = self { Ok(entries) } else { Err(self.mismatch("a table")) }
    }
}

impl Value {
    /// Fails if the table would be ragged or too large.
    pub fn table(entries: Vec<Self>) -> Result<Self, Fault> {
        for entry in &entries {
            entry.require_shape_of(&entries[0])?;
        }
        let table = Self::Table(Arc::new(entries));
        enforce(table.shape().count(), limits::TABLE_DEPTH, "levels in this table")?;
        enforce(table.size(), limits::TABLE_ENTRIES, "entries in this table")?;
        Ok(table)
    }

    /// The length of a table, that of its rows, and so on. Nothing for another value.
    fn shape(&self) -> impl Iterator<Item = usize> {
        let rows = std::iter::successors(self.row(), |row| row.first()?.row());
        rows.map(<[Self]>::len)
    }

    fn row(&self) -> Option<&[Self]> {
        if let Self::Table(entries) = self { Some(entries) } else { None }
    }

    /// How many values it holds. An empty table counts as one.
    pub fn size(&self) -> usize {
        self.shape().fold(1, |size, length| size.saturating_mul(length.max(1)))
    }

    /// Fails unless this can stand in one table with `first`.
    pub fn require_shape_of(&self, first: &Self) -> Result<(), Fault> {
        if self.shape().eq(first.shape()) {
            return Ok(());
        }
        let [this, first] = [self, first].map(|value| {
            let lengths: Vec<_> = value.shape().map(|length| length.to_string()).collect();
            match &lengths[..] {
                [] => "a single value".to_owned(),
                [length] => format!("a row of {length}"),
                _ => format!("a table of {}", lengths.join(" by ")),
            }
        });
        Err(Fault::new(format!("the table is ragged: it starts with {first}, and then has {this}"))
            .help("give all rows the same length"))
    }
}

/// A function of one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Floor,
    Ceil,
    Abs,
    /// Of the entries of a table.
    Sum,
    /// Of the entries of a table. Another value is its own least.
    Least,
    Greatest,
}

impl Function {
    pub fn apply(self, value: &Value) -> Result<Value, Fault> {
        let fold = |operator: Operator, start: &Value, entries: &[Value]| {
            entries.iter().try_fold(start.clone(), |so_far, entry| operator.apply(&so_far, entry))
        };
        match (self, value) {
            (Self::Floor | Self::Ceil, Value::Int(_)) => Ok(value.clone()),
            (Self::Abs, Value::Int(int)) if let Some(int) = int.checked_abs() => {
                Ok(Value::Int(int))
            }
            (Self::Floor, _) => Ok(Number::from(value.number()?.floor()).into()),
            (Self::Ceil, _) => Ok(Number::from(value.number()?.ceil()).into()),
            (Self::Abs, _) => Ok(abs(&value.number()?).into()),
            (Self::Sum, _) => fold(Operator::Add, &Value::Int(0), value.entries()?),
            (Self::Least | Self::Greatest, Value::Table(entries)) => {
                let first = entries.first().ok_or_else(|| Fault::new("this table is empty"))?;
                fold(
                    if self == Self::Least { Operator::Min } else { Operator::Max },
                    first,
                    entries,
                )
            }
            (Self::Least | Self::Greatest, _) => Ok(value.clone()),
        }
    }
}

/// An operator that evaluates both its sides. The other comparisons become these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Min,
    Max,
    Power,
    Equal,
    Less,
    AtMost,
}

impl Operator {
    /// The exact result. A remainder has the sign of the divisor.
    #[inline]
    pub fn apply(self, left: &Value, right: &Value) -> Result<Value, Fault> {
        match (self, left, right) {
            (_, &Value::Int(a), &Value::Int(b)) if let Some(int) = self.on_ints(a, b) => {
                Ok(if self.is_comparison() { Value::Bool(int != 0) } else { Value::Int(int) })
            }
            (Self::Equal, Value::Bool(a), Value::Bool(b)) => Ok(Value::Bool(a == b)),
            (Self::Equal, Value::Symbol(a), Value::Symbol(b)) => Ok(Value::Bool(a == b)),
            (Self::Equal, Value::Table(a), Value::Table(b)) => Ok(Value::Bool(a == b)),
            _ => self.on_numbers(left.number()?, right.number()?),
        }
    }

    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Equal | Self::Less | Self::AtMost)
    }

    /// The exact result, if machine arithmetic can tell it. A truth is 0 or 1.
    #[inline(always)]
    pub fn on_ints(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            // With a positive divisor, neither can overflow.
            Self::Divide if b > 0 && a % b == 0 => Some(a / b),
            Self::Remainder if b > 0 => Some(a.rem_euclid(b)),
            Self::Divide | Self::Remainder => None,
            Self::Min => Some(a.min(b)),
            Self::Max => Some(a.max(b)),
            Self::Power => a.checked_pow(u32::try_from(b).ok()?),
            Self::Equal => Some((a == b).into()),
            Self::Less => Some((a < b).into()),
            Self::AtMost => Some((a <= b).into()),
        }
    }

    fn on_numbers(self, left: Number, right: Number) -> Result<Value, Fault> {
        let number = match self {
            Self::Divide | Self::Remainder if right.is_zero() => {
                return Err(Fault::new("this divides by zero"));
            }
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Remainder => &left - &right * (&left / &right).floor(),
            Self::Min => left.min(right),
            Self::Max => left.max(right),
            Self::Power => power(left, &right)?,
            Self::Equal => return Ok(Value::Bool(left == right)),
            Self::Less => return Ok(Value::Bool(left < right)),
            Self::AtMost => return Ok(Value::Bool(left <= right)),
        };
        // A bit is about 3/10 of a digit.
        enforce(bit_size(&number) * 3 / 10, limits::DIGITS, "digits in a result")?;
        Ok(number.into())
    }
}

/// Fails before it computes a result that is far too long.
fn power(base: Number, exponent: &Number) -> Result<Number, Fault> {
    if !exponent.is_int() {
        return Err(Fault::new(format!("the exponent {exponent} is not a whole number"))
            .help("a root is seldom exact"));
    }
    if base.is_zero() && *exponent < Number::ZERO {
        return Err(Fault::new("this divides by zero"));
    }
    if exponent.is_zero() {
        return Ok(Number::ONE);
    }
    if base.is_zero() || abs(&base).is_one() {
        let is_even = (exponent / Number::from(2)).is_int();
        return Ok(if is_even { abs(&base) } else { base });
    }
    // The numerator or the denominator is now at least 2, and has at least half of the bits. So
    // each factor adds at least 1/4 of the base's bits, and a bit is more than 1/4 of a digit.
    let times = isize::try_from(exponent.numerator()).unwrap_or(isize::MAX);
    let fewest_digits = bit_size(&base).saturating_mul(times.unsigned_abs()) / 16;
    enforce(fewest_digits, limits::DIGITS, "digits in a result")?;
    Ok(base.pow(times))
}

#[cfg(test)]
mod tests {
    use super::Operator::*;
    use super::*;

    #[test]
    fn machine_arithmetic_agrees_with_exact_arithmetic() {
        let ints = [i64::MIN, i64::MIN + 1, -7, -2, -1, 0, 1, 2, 6, 1 << 32, i64::MAX];
        for operator in
            [Add, Subtract, Multiply, Divide, Remainder, Min, Max, Power, Equal, Less, AtMost]
        {
            for a in ints {
                for b in ints {
                    let fast = operator.apply(&Value::Int(a), &Value::Int(b));
                    assert_eq!(
                        fast,
                        operator.on_numbers(a.into(), b.into()),
                        "{a} {operator:?} {b}"
                    );
                }
            }
        }
    }
}
