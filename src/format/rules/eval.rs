//! Expressions, and their exact evaluation in a state.

use std::ops::RangeInclusive;

use super::scope::{Scope, size};
use crate::format::{Fault, limits};
use crate::model::Number;
use crate::model::number::bit_size;
use crate::model::text::quoted;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Int(i64),
    /// A number that is not an `Int`.
    Exact(Box<Number>),
    Bool(bool),
    Symbol(i64),
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        let small = number.is_int().then(|| i64::try_from(number.numerator()).ok()).flatten();
        small.map_or_else(|| Self::Exact(Box::new(number)), Self::Int)
    }
}

impl Value {
    fn mismatch(&self, expected: &str) -> Fault {
        let found = match self {
            Self::Int(_) => "a number",
            Self::Exact(_) => "a fraction or a huge number",
            Self::Bool(_) => "true or false",
            Self::Symbol(_) => "a value of an enumeration",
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
}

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Sum,
    Count,
    Exists,
    Forall,
}

/// A variable, or an element of an array.
#[derive(Clone, Debug)]
pub struct Place {
    pub variable: usize,
    pub index: Option<Box<Expr>>,
}

#[derive(Clone, Debug)]
pub enum Expr {
    Constant(Value),
    /// A name bound by a letter, a quantifier or `for`.
    Local(usize),
    Read(Place),
    Not(Box<Expr>),
    Floor(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    /// Condition, then, else. It also stands for `&`, `|` and `=>`, which skip their right side.
    Choice(Box<[Expr; 3]>),
    /// Low, high, body.
    Quantified(Quantifier, Box<[Expr; 3]>),
}

/// The steps that the loops of one rule may take in one state, so that nesting cannot hang.
const FUEL: usize = 1_000_000;

pub struct Evaluator<'a> {
    pub scope: &'a Scope,
    pub cells: &'a [i64],
    pub locals: Vec<Value>,
    steps: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(scope: &'a Scope, cells: &'a [i64]) -> Self {
        Self { scope, cells, locals: Vec::new(), steps: 0 }
    }

    pub fn bind(&mut self, locals: &[Value]) {
        self.locals.clear();
        self.locals.extend_from_slice(locals);
        self.steps = 0;
    }

    pub fn eval(&mut self, expr: &Expr) -> Result<Value, Fault> {
        Ok(match expr {
            Expr::Constant(value) => value.clone(),
            Expr::Local(local) => self.locals[*local].clone(),
            Expr::Read(place) => {
                let cell = self.locate(place)?;
                let unset =
                    || Fault::new("a variable has no value here; use parameters and numbers");
                self.scope.variables[place.variable]
                    .domain
                    .value(*self.cells.get(cell).ok_or_else(unset)?)
            }
            Expr::Not(inner) => Value::Bool(!self.eval(inner)?.truth()?),
            Expr::Floor(inner) => Number::from(self.eval(inner)?.number()?.floor()).into(),
            Expr::Binary(operator, sides) => {
                apply(*operator, self.eval(&sides[0])?, self.eval(&sides[1])?)?
            }
            Expr::Choice(parts) => {
                let branch = if self.eval(&parts[0])?.truth()? { 1 } else { 2 };
                self.eval(&parts[branch])?
            }
            Expr::Quantified(quantifier, parts) => self.quantify(*quantifier, parts)?,
        })
    }

    /// The position of `place` among the cells.
    pub fn locate(&mut self, place: &Place) -> Result<usize, Fault> {
        let variable = &self.scope.variables[place.variable];
        let (Some(index), Some(indices)) = (&place.index, &variable.indices) else {
            return Ok(variable.first_cell);
        };
        let index = self.eval(index)?.int()?;
        if !indices.contains(&index) {
            let (name, low, high) = (quoted(&variable.name), indices.start(), indices.end());
            return Err(Fault::new(format!(
                "the index {index} is out of range for {name}, which has {low}..{high}"
            )));
        }
        Ok(variable.first_cell + (index - indices.start()) as usize)
    }

    pub fn range(&mut self, low: &Expr, high: &Expr) -> Result<RangeInclusive<i64>, Fault> {
        let range = self.eval(low)?.int()?..=self.eval(high)?.int()?;
        self.steps = self.steps.saturating_add(size(&range));
        limits::enforce(self.steps, FUEL, "steps in the loops of this expression").map(|()| range)
    }

    fn quantify(
        &mut self,
        quantifier: Quantifier,
        [low, high, body]: &[Expr; 3],
    ) -> Result<Value, Fault> {
        let mut total = Value::Int(0);
        for index in self.range(low, high)? {
            self.locals.push(Value::Int(index));
            let item = self.eval(body)?;
            self.locals.pop();
            match quantifier {
                Quantifier::Sum => total = apply(Operator::Add, total, item)?,
                Quantifier::Count => {
                    total = apply(Operator::Add, total, Value::Int(item.truth()?.into()))?
                }
                _ if item.truth()? == (quantifier == Quantifier::Exists) => return Ok(item),
                _ => {}
            }
        }
        let counts = matches!(quantifier, Quantifier::Sum | Quantifier::Count);
        Ok(if counts { total } else { Value::Bool(quantifier == Quantifier::Forall) })
    }
}

fn apply(operator: Operator, left: Value, right: Value) -> Result<Value, Fault> {
    let small = match (operator, &left, &right) {
        (Operator::Add, Value::Int(a), Value::Int(b)) => a.checked_add(*b).map(Value::Int),
        (Operator::Subtract, Value::Int(a), Value::Int(b)) => a.checked_sub(*b).map(Value::Int),
        (Operator::Less, Value::Int(a), Value::Int(b)) => Some(Value::Bool(a < b)),
        (Operator::AtMost, Value::Int(a), Value::Int(b)) => Some(Value::Bool(a <= b)),
        (Operator::Equal, ..)
            if std::mem::discriminant(&left) == std::mem::discriminant(&right) =>
        {
            Some(Value::Bool(left == right))
        }
        _ => None,
    };
    if let Some(value) = small {
        return Ok(value);
    }
    let (left, right) = (left.number()?, right.number()?);
    let number = match operator {
        Operator::Divide | Operator::Remainder if right.is_zero() => {
            return Err(Fault::new("this divides by zero"));
        }
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide => left / right,
        Operator::Remainder => &left - &right * (&left / &right).floor(),
        Operator::Min => left.min(right),
        Operator::Max => left.max(right),
        Operator::Equal => return Ok(Value::Bool(left == right)),
        Operator::Less => return Ok(Value::Bool(left < right)),
        Operator::AtMost => return Ok(Value::Bool(left <= right)),
    };
    limits::enforce(bit_size(&number) * 3 / 10, limits::DIGITS, "digits in a result")?;
    Ok(number.into())
}
