//! Fractions that are not reduced. No number here is more than three operations away from one of
//! the model or the certificate, so reducing would only take time. Denominators stay positive.

use std::cmp::Ordering;

use num_rational::BigRational;

pub fn plus(left: &BigRational, right: &BigRational) -> BigRational {
    if left.denom() == right.denom() {
        return BigRational::new_raw(left.numer() + right.numer(), left.denom().clone());
    }
    let numerator = left.numer() * right.denom() + right.numer() * left.denom();
    BigRational::new_raw(numerator, left.denom() * right.denom())
}

pub fn times(left: &BigRational, right: &BigRational) -> BigRational {
    BigRational::new_raw(left.numer() * right.numer(), left.denom() * right.denom())
}

pub fn compare(left: &BigRational, right: &BigRational) -> Ordering {
    if left.denom() == right.denom() {
        return left.numer().cmp(right.numer());
    }
    (left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))
}
