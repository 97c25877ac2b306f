//! The values of expressions, and exact arithmetic on them.

use crate::format::{Fault, limits};
use crate::model::Number;
use crate::model::number::bit_size;

/// What an expression evaluates to. Each number has one form, so equal values compare equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Int(i64),
    /// A number that is not an `Int`.
    Exact(Box<Number>),
    Bool(bool),
    /// A value of an enumeration, a letter or a state, as a position among the scope's symbols.
    Symbol(i64),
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
    fn mismatch(&self, expected: &str) -> Fault {
        let found = match self {
            Self::Int(_) => "a number",
            Self::Exact(_) => "a fraction or a huge number",
            Self::Bool(_) => "true or false",
            Self::Symbol(_) => "a letter or a value of an enumeration",
        };
        Fault::new(format!("expected {expected}, but found {found}"))
    }

    pub fn number(&self) -> Result<Number, Fault> {
        match self {
            Self::Int(int) => Ok((*int).into()),
            Self::Exact(number) => Ok((**number).clone()),
            _ => Err(self.mismatch("a number")),
        }
    }

    pub fn int(&self) -> Result<i64, Fault> {
        if let Self::Int(int) = self { Ok(*int) } else { Err(self.mismatch("a whole number")) }
    }

    pub fn truth(&self) -> Result<bool, Fault> {
        if let Self::Bool(truth) = self { Ok(*truth) } else { Err(self.mismatch("true or false")) }
    }

    /// The greatest whole number that is not above this number.
    pub fn floor(self) -> Result<Self, Fault> {
        match self {
            Self::Int(_) => Ok(self),
            _ => Ok(Number::from(self.number()?.floor()).into()),
        }
    }
}

/// An operator that evaluates both its sides. The parser turns the other comparisons into these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Min,
    Max,
    Equal,
    Less,
    AtMost,
}

impl Operator {
    /// The exact result. A remainder has the sign of the divisor.
    #[inline]
    pub fn apply(self, left: &Value, right: &Value) -> Result<Value, Fault> {
        match (self, left, right) {
            (_, &Value::Int(a), &Value::Int(b)) if let Some(value) = self.on_ints(a, b) => {
                Ok(value)
            }
            (Self::Equal, Value::Bool(a), Value::Bool(b)) => Ok(Value::Bool(a == b)),
            (Self::Equal, Value::Symbol(a), Value::Symbol(b)) => Ok(Value::Bool(a == b)),
            _ => self.on_numbers(left.number()?, right.number()?),
        }
    }

    /// What [`Operator::on_numbers`] gives, if machine arithmetic can tell.
    #[inline]
    fn on_ints(self, a: i64, b: i64) -> Option<Value> {
        Some(match self {
            Self::Add => Value::Int(a.checked_add(b)?),
            Self::Subtract => Value::Int(a.checked_sub(b)?),
            Self::Multiply => Value::Int(a.checked_mul(b)?),
            // With a positive divisor, neither can overflow.
            Self::Divide if b > 0 && a % b == 0 => Value::Int(a / b),
            Self::Remainder if b > 0 => Value::Int(a.rem_euclid(b)),
            Self::Divide | Self::Remainder => return None,
            Self::Min => Value::Int(a.min(b)),
            Self::Max => Value::Int(a.max(b)),
            Self::Equal => Value::Bool(a == b),
            Self::Less => Value::Bool(a < b),
            Self::AtMost => Value::Bool(a <= b),
        })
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
            Self::Equal => return Ok(Value::Bool(left == right)),
            Self::Less => return Ok(Value::Bool(left < right)),
            Self::AtMost => return Ok(Value::Bool(left <= right)),
        };
        // A bit is about 3/10 of a digit.
        limits::enforce(bit_size(&number) * 3 / 10, limits::DIGITS, "digits in a result")?;
        Ok(number.into())
    }
}

#[cfg(test)]
mod tests {
    use super::Operator::*;
    use super::*;

    #[test]
    fn machine_arithmetic_agrees_with_exact_arithmetic() {
        let ints = [i64::MIN, i64::MIN + 1, -7, -2, -1, 0, 1, 2, 6, 1 << 32, i64::MAX];
        for operator in [Add, Subtract, Multiply, Divide, Remainder, Min, Max, Equal, Less, AtMost]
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
