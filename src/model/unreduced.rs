//! Exact numbers whose long denominator is left as it is.
//!
//! After n steps with a discount p/q, a value is a fraction over q^n and a slack one over p^n. To
//! reduce such a fraction takes time quadratic in n. Two with the same denominator are added and
//! compared in linear time, so a play keeps them that way.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_int::UBig;
use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_ratio::Relaxed;

use super::limits::{BRIEF_FRACTION_BITS, BRIEF_INTEGER_BITS};
use super::number::{self, Number};

/// The number `above / below`. Every operation is exact. It is quick if `above` has a short
/// denominator, and if one operand's `below` is a short multiple of the other's.
#[derive(Clone, Debug)]
pub struct Unreduced {
    above: Number,
    /// Positive.
    below: UBig,
}

impl Unreduced {
    pub const ZERO: Self = Self { above: Number::ZERO, below: UBig::ONE };

    /// `power * amount`, over the denominator of `power`.
    pub fn discounted(amount: &Number, power: &Number) -> Self {
        let above = product(&power.numerator().clone().into(), amount);
        Self { above, below: power.denominator().clone() }
    }

    /// This number divided by `power`, which must be positive.
    #[must_use]
    pub fn undiscounted(self, power: &Number) -> Self {
        let below = power.numerator().unsigned_abs();
        if self.below == *power.denominator() {
            return Self { above: self.above, below };
        }
        Self { above: widened(&self.above, power.denominator()), below: below * self.below }
    }

    /// The same number in lowest terms. This is the slow operation.
    pub fn reduced(&self) -> Number {
        if self.below.is_one() { self.above.clone() } else { &self.above / &self.below }
    }

    pub fn is_zero(&self) -> bool {
        self.above.is_zero()
    }

    /// A short number with the same sign.
    pub fn sign(&self) -> Number {
        self.above.numerator().signum().into()
    }

    fn relaxed(&self) -> Relaxed {
        Relaxed::from_parts(self.above.numerator().clone(), self.above.denominator() * &self.below)
    }

    /// The nearest float, roughly.
    pub fn to_f64(&self) -> f64 {
        self.relaxed().to_f64_fast()
    }

    /// Like [`number::decimal`].
    pub fn decimal(&self) -> String {
        number::decimal_of(&self.relaxed())
    }

    /// Like [`number::brief`].
    pub fn brief(&self) -> String {
        self.spelled(number::brief)
    }

    /// Like [`number::with_decimal`].
    pub fn with_decimal(&self) -> String {
        self.spelled(number::with_decimal)
    }

    fn spelled(&self, spell: fn(&Number) -> String) -> String {
        if self.may_be_brief() { spell(&self.reduced()) } else { format!("~{}", self.decimal()) }
    }

    /// False only if the number is too long to be shown exactly. If true, it is quick to reduce.
    ///
    /// Euclid's algorithm yields the same quotients however a fraction is written. Those after the
    /// first give the denominator in lowest terms, by the recurrence for continued fractions.
    fn may_be_brief(&self) -> bool {
        let numerator = self.above.numerator().unsigned_abs();
        let mut dividend = self.above.denominator() * &self.below;
        if numerator.bit_len() > dividend.bit_len() + BRIEF_INTEGER_BITS {
            return false;
        }
        let mut divisor = numerator % &dividend;
        let (mut earlier, mut denominator) = (UBig::ZERO, UBig::ONE);
        while !divisor.is_zero() {
            if dividend.bit_len() > divisor.bit_len() + BRIEF_FRACTION_BITS {
                return false;
            }
            let (quotient, rest) = dividend.div_rem(&divisor);
            (dividend, divisor) = (divisor, rest);
            let next = quotient * &denominator + earlier;
            (earlier, denominator) = (denominator, next);
            if denominator.bit_len() > BRIEF_FRACTION_BITS {
                return false;
            }
        }
        true
    }

    /// Joins what stands above the two fractions, once they have a common denominator.
    fn joined(&self, other: &Self, join: fn(&Number, &Number) -> Number) -> Self {
        if self.below == other.below {
            return Self { above: join(&self.above, &other.above), below: self.below.clone() };
        }
        let (below, own, others) = if let Some(times) = multiple(&self.below, &other.below) {
            (self.below.clone(), UBig::ONE, times)
        } else if let Some(times) = multiple(&other.below, &self.below) {
            (other.below.clone(), times, UBig::ONE)
        } else {
            (&self.below * &other.below, other.below.clone(), self.below.clone())
        };
        Self { above: join(&widened(&self.above, &own), &widened(&other.above, &others)), below }
    }
}

/// How many times `part` goes into `whole`, if it leaves no rest.
fn multiple(whole: &UBig, part: &UBig) -> Option<UBig> {
    if part.is_one() {
        return Some(whole.clone());
    }
    let (times, rest) = whole.div_rem(part);
    if rest.is_zero() { Some(times) } else { None }
}

fn widened(number: &Number, times: &UBig) -> Number {
    product(number, &times.clone().into())
}

/// Fractions are multiplied with four divisions, which integers can do without.
fn product(left: &Number, right: &Number) -> Number {
    if left.is_int() && right.is_int() {
        Number::from(left.numerator() * right.numerator())
    } else {
        left * right
    }
}

impl From<Number> for Unreduced {
    fn from(above: Number) -> Self {
        Self { above, below: UBig::ONE }
    }
}

impl Default for Unreduced {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Add for &Unreduced {
    type Output = Unreduced;

    fn add(self, other: Self) -> Unreduced {
        self.joined(other, |left, right| left + right)
    }
}

impl Sub for &Unreduced {
    type Output = Unreduced;

    fn sub(self, other: Self) -> Unreduced {
        self.joined(other, |left, right| left - right)
    }
}

impl Mul<&Number> for &Unreduced {
    type Output = Unreduced;

    fn mul(self, factor: &Number) -> Unreduced {
        Unreduced { above: product(&self.above, factor), below: self.below.clone() }
    }
}

impl Neg for Unreduced {
    type Output = Self;

    fn neg(self) -> Self {
        Self { above: -self.above, below: self.below }
    }
}

impl Ord for Unreduced {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.below == other.below {
            self.above.cmp(&other.above)
        } else {
            (self - other).above.cmp(&Number::ZERO)
        }
    }
}

impl PartialOrd for Unreduced {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Unreduced {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Unreduced {}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    /// A number of any length and either sign, written with a large common factor.
    fn sample(rng: &mut Rng) -> (Unreduced, Number) {
        let part = |rng: &mut Rng| Number::from((rng.u128(..) >> rng.u32(40..128)) + 1);
        let mut number = part(rng) * Number::from(rng.i8(-1..=1));
        if rng.bool() {
            number /= part(rng);
        }
        let below = UBig::from(rng.u8(9..=10)).pow(rng.usize(..3) * 100);
        (Unreduced { above: &number * &below, below }, number)
    }

    #[test]
    fn it_computes_and_reads_like_a_fraction_in_lowest_terms() {
        let (rng, mut exact) = (&mut Rng::with_seed(1), 0);
        for _ in 0..2000 {
            let ((left, a), (right, b)) = (sample(rng), sample(rng));
            assert_eq!((&left + &right).reduced(), &a + &b);
            assert_eq!((&left - &right).reduced(), &a - &b);
            assert_eq!((&left * &b).reduced(), &a * &b);
            assert_eq!(left.cmp(&right), a.cmp(&b));
            assert_eq!(left.with_decimal(), number::with_decimal(&a));
            let power = (Number::from(9) / Number::from(10)).pow(100);
            assert_eq!(left.undiscounted(&power).reduced(), &a / &power);
            assert_eq!(Unreduced::discounted(&a, &power).reduced(), &a * &power);
            exact += usize::from(number::brief(&a).contains('/'));
        }
        assert!(exact > 30, "{exact}");
    }
}
