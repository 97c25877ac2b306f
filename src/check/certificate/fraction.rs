//! Exact fractions, in machine words while those are enough and in num-rational's otherwise.
//!
//! They are not reduced. Each results from a few operations on numbers of the model or the
//! certificate, so reducing would only take time. Denominators are always positive.

use std::cmp::Ordering;

use num_rational::BigRational;

use crate::check::replay::rational;
use crate::model::Number;

#[derive(Clone, Debug)]
pub enum Fraction {
    /// A numerator and a denominator.
    Small(i64, i64),
    Large(Box<BigRational>),
}

impl Fraction {
    pub const ZERO: Self = Self::Small(0, 1);
    pub const MINUS_ONE: Self = Self::Small(-1, 1);

    pub fn of(number: &Number) -> Self {
        match (i64::try_from(number.numerator()), i64::try_from(number.denominator())) {
            (Ok(numerator), Ok(denominator)) => Self::Small(numerator, denominator),
            _ => Self::Large(rational(number).into()),
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        if let (&Self::Small(a, b), &Self::Small(c, d)) = (self, other)
            && let Some(sum) = Self::narrowed(product(a, d) + product(c, b), product(b, d))
        {
            return sum;
        }
        let ((a, b), (c, d)) = (self.wide().into_raw(), other.wide().into_raw());
        Self::Large(BigRational::new_raw(a * &d + c * &b, b * d).into())
    }

    pub fn times(&self, other: &Self) -> Self {
        if let (&Self::Small(a, b), &Self::Small(c, d)) = (self, other)
            && let Some(result) = Self::narrowed(product(a, c), product(b, d))
        {
            return result;
        }
        let ((a, b), (c, d)) = (self.wide().into_raw(), other.wide().into_raw());
        Self::Large(BigRational::new_raw(a * c, b * d).into())
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        if let (&Self::Small(a, b), &Self::Small(c, d)) = (self, other) {
            return product(a, d).cmp(&product(c, b));
        }
        let ((a, b), (c, d)) = (self.wide().into_raw(), other.wide().into_raw());
        (a * d).cmp(&(c * b))
    }

    fn narrowed(numerator: i128, denominator: i128) -> Option<Self> {
        Some(Self::Small(numerator.try_into().ok()?, denominator.try_into().ok()?))
    }

    fn wide(&self) -> BigRational {
        match self {
            &Self::Small(above, below) => BigRational::new_raw(above.into(), below.into()),
            Self::Large(fraction) => (**fraction).clone(),
        }
    }
}

/// If one factor is a denominator, and so positive, then |product| < 2^126: two add up in 128 bits.
fn product(left: i64, right: i64) -> i128 {
    i128::from(left) * i128::from(right)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arithmetic_is_exact_at_the_limits_of_64_bits() {
        let (least, most) = (i128::from(i64::MIN), i128::from(i64::MAX));
        let numerators = [least - 1, least, -3, 0, 2, most, most + 1];
        let over =
            |above| [1, 6, most, most + 1].map(|below| Number::from(above) / Number::from(below));
        let numbers: Vec<_> = numerators.into_iter().flat_map(over).collect();
        for left in &numbers {
            for right in &numbers {
                let (first, second) = (Fraction::of(left), Fraction::of(right));
                assert_eq!(first.compare(&second), left.cmp(right));
                assert_eq!(first.plus(&second).wide().reduced(), rational(&(left + right)));
                assert_eq!(first.times(&second).wide().reduced(), rational(&(left * right)));
            }
        }
    }
}
