//! C expressions, each with a range that holds its value.
//!
//! Every variable is kept within its declared range, whatever the inputs are. So the ranges follow
//! by interval arithmetic, and one that fits 64 bits proves that nothing overflows. What our language
//! calls an error, such as a division by zero, gives some value within the range. No play that keeps
//! the assumptions gets there, or the model would not have been read.

use crate::lang::value::Operator;

/// In bytes. Loops and formulas are written out, which can grow beyond what anyone would read.
const LONGEST_EXPRESSION: usize = 20_000;

/// Why something cannot be written as plain C.
pub type Refusal = &'static str;

/// A whole number, a truth as 0 or 1, or the number of a symbol.
#[derive(Clone, Debug)]
pub struct Code {
    /// It needs no brackets around it.
    pub text: String,
    pub low: i128,
    pub high: i128,
}

#[derive(Clone, Debug)]
pub enum Term {
    Scalar(Code),
    Table(Vec<Term>),
}

impl Code {
    pub fn number(value: i128) -> Self {
        let text = if value < 0 { format!("({value})") } else { value.to_string() };
        Self { text, low: value, high: value }
    }

    pub fn truth(holds: bool) -> Self {
        Self::number(holds.into())
    }

    /// A range of one value makes it that number.
    pub fn new(text: String, low: i128, high: i128) -> Result<Self, Refusal> {
        if low.abs().max(high.abs()) > i64::MAX.into() {
            return Err("a number may need more than 64 bits");
        }
        if text.len() > LONGEST_EXPRESSION {
            return Err("an expression gets too long when its loops are written out");
        }
        Ok(if low == high { Self::number(low) } else { Self { text, low, high } })
    }

    pub fn constant(&self) -> Option<i128> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn not(&self) -> Result<Self, Refusal> {
        Self::new(format!("(!{})", self.text), 1 - self.high, 1 - self.low)
    }

    pub fn and(&self, other: &Self) -> Result<Self, Refusal> {
        match (self.constant(), other.constant()) {
            (Some(0), _) | (_, Some(1)) => Ok(self.clone()),
            (Some(_), _) | (_, Some(_)) => Ok(other.clone()),
            (None, None) => Self::new(format!("({} && {})", self.text, other.text), 0, 1),
        }
    }

    pub fn or(&self, other: &Self) -> Result<Self, Refusal> {
        match (self.constant(), other.constant()) {
            (Some(1), _) | (_, Some(0)) => Ok(self.clone()),
            (Some(_), _) | (_, Some(_)) => Ok(other.clone()),
            (None, None) => Self::new(format!("({} || {})", self.text, other.text), 0, 1),
        }
    }

    /// The nearest value from `low` to `high`.
    pub fn within(&self, low: i128, high: i128) -> Result<Self, Refusal> {
        self.apply(Operator::Max, &Self::number(low))?.apply(Operator::Min, &Self::number(high))
    }

    /// `Divide` rounds down here.
    pub fn apply(&self, operator: Operator, other: &Self) -> Result<Self, Refusal> {
        let (a, b) = (self, other);
        let arithmetic = |sign: &str, ends: [i128; 4]| {
            let (low, high) = (
                ends.into_iter().fold(ends[0], i128::min),
                ends.into_iter().fold(ends[0], i128::max),
            );
            // C computes in `int` unless an operand is wider, and that may have only 16 bits.
            let cast = if low.abs().max(high.abs()) > i16::MAX.into() { "(int64_t)" } else { "" };
            Self::new(format!("({cast}{} {sign} {})", a.text, b.text), low, high)
        };
        let corners = |of: fn(i128, i128) -> i128| {
            [of(a.low, b.low), of(a.low, b.high), of(a.high, b.low), of(a.high, b.high)]
        };
        let call =
            |name: &str, low, high| Self::new(format!("{name}({}, {})", a.text, b.text), low, high);
        let compare = |sign: &str, must: bool, may: bool| {
            Self::new(format!("({} {sign} {})", a.text, b.text), must.into(), may.into())
        };
        let is_same = a.text == b.text;
        match operator {
            Operator::Add | Operator::Subtract if b.constant() == Some(0) => Ok(a.clone()),
            Operator::Add if a.constant() == Some(0) => Ok(b.clone()),
            Operator::Multiply | Operator::Divide if b.constant() == Some(1) => Ok(a.clone()),
            Operator::Add => arithmetic("+", corners(|a, b| a + b)),
            Operator::Subtract => arithmetic("-", corners(|a, b| a - b)),
            Operator::Multiply => arithmetic("*", corners(|a, b| a * b)),
            Operator::Divide if b.low > 0 => {
                let ends = corners(i128::div_euclid);
                call("wsynt_divide", ends[0].min(ends[1]), ends[2].max(ends[3]))
            }
            Operator::Divide => {
                call("wsynt_divide", -a.low.abs().max(a.high.abs()), a.low.abs().max(a.high.abs()))
            }
            Operator::Remainder => call("wsynt_remainder", (b.low + 1).min(0), (b.high - 1).max(0)),
            Operator::Min if a.high <= b.low => Ok(a.clone()),
            Operator::Max if a.low >= b.high => Ok(a.clone()),
            Operator::Min => call("wsynt_min", a.low.min(b.low), a.high.min(b.high)),
            Operator::Max => call("wsynt_max", a.low.max(b.low), a.high.max(b.high)),
            Operator::Equal
                if is_same || a.constant().is_some_and(|it| Some(it) == b.constant()) =>
            {
                Ok(Self::truth(true))
            }
            Operator::Equal => compare("==", false, a.low <= b.high && b.low <= a.high),
            Operator::Less => compare("<", a.high < b.low, a.low < b.high && !is_same),
            Operator::AtMost => compare("<=", a.high <= b.low || is_same, a.low <= b.high),
            Operator::Power => match b.constant() {
                Some(times @ 0..64) => (0..times)
                    .try_fold(Self::number(1), |power, _| a.apply(Operator::Multiply, &power)),
                Some(_) | None => Err("it has a power whose exponent varies, or is negative"),
            },
        }
    }
}

impl Term {
    pub fn scalar(self) -> Result<Code, Refusal> {
        match self {
            Self::Scalar(code) => Ok(code),
            Self::Table(_) => Err("a table stands where a number may be meant"),
        }
    }

    pub fn entries(self) -> Result<Vec<Self>, Refusal> {
        match self {
            Self::Table(entries) => Ok(entries),
            Self::Scalar(_) => Err("a number stands where a table may be meant"),
        }
    }

    /// Its numbers, row by row.
    pub fn flat(&self) -> Vec<Code> {
        match self {
            Self::Scalar(code) => vec![code.clone()],
            Self::Table(entries) => entries.iter().flat_map(Self::flat).collect(),
        }
    }

    pub fn equals(&self, other: &Self) -> Result<Code, Refusal> {
        let (own, others) = (self.flat(), other.flat());
        let same_length = Code::truth(own.len() == others.len());
        own.iter()
            .zip(&others)
            .try_fold(same_length, |all, (a, b)| all.and(&a.apply(Operator::Equal, b)?))
    }

    /// `then` if `condition` holds, and else `otherwise`.
    pub fn choice(condition: &Code, then: Self, otherwise: Self) -> Result<Self, Refusal> {
        match (condition.constant(), then, otherwise) {
            (Some(0), _, only) | (Some(_), only, _) => Ok(only),
            (None, Self::Scalar(a), Self::Scalar(b)) if a.text == b.text => Ok(Self::Scalar(a)),
            (None, Self::Scalar(a), Self::Scalar(b)) => {
                let text = format!("({} ? {} : {})", condition.text, a.text, b.text);
                Code::new(text, a.low.min(b.low), a.high.max(b.high)).map(Self::Scalar)
            }
            (None, Self::Table(a), Self::Table(b)) if a.len() == b.len() => {
                let entries = a.into_iter().zip(b).map(|(a, b)| Self::choice(condition, a, b));
                entries.collect::<Result<_, _>>().map(Self::Table)
            }
            (None, ..) => Err("a choice is between values of different shapes"),
        }
    }

    /// The value of the first case whose condition holds, or else of the last.
    pub fn first_of(mut cases: Vec<(Code, Self)>) -> Result<Self, Refusal> {
        let last = cases.pop().map_or(Self::Scalar(Code::number(0)), |(_, value)| value);
        cases.into_iter().try_rfold(last, |rest, (holds, value)| Self::choice(&holds, value, rest))
    }
}
