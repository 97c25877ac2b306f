//! The integers of the hot loops: machine words where they are wide enough, else big ones.

use std::hash::Hash;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_int::IBig;

/// A signed integer of some width.
pub trait Integer:
    Clone
    + Default
    + Ord
    + Hash
    + Send
    + Sync
    + From<i8>
    + TryFrom<IBig>
    + Into<IBig>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + 'static
{
    fn zero() -> Self {
        Self::from(0)
    }

    /// Converts a value that the caller has checked to fit.
    fn narrowed(value: IBig) -> Self {
        Self::try_from(value).ok().expect("the integer type was chosen wide enough")
    }

    /// Division by a positive number, rounding down.
    fn div_down(self, divisor: &Self) -> Self {
        let quotient = self.clone() / divisor.clone();
        if quotient.clone() * divisor.clone() > self { quotient - Self::from(1) } else { quotient }
    }
}

impl Integer for i32 {}
impl Integer for i64 {}
impl Integer for i128 {}
impl Integer for IBig {}
