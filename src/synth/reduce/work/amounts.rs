//! Weights and totals as machine integers, multiplied by the weights' common denominator.

use dashu_int::UBig;

use crate::model::Number;
use crate::model::number::scaled;

/// Weights, leads and totals stay within this, so a sum of seven never overflows.
pub const LARGEST_AMOUNT: i64 = 1 << 60;

/// `number * scale`, if that is within [`LARGEST_AMOUNT`]. It must be an integer.
pub fn amount(number: &Number, scale: &UBig) -> Option<i64> {
    let amount = i64::try_from(scaled(number, scale)).ok()?;
    (amount.unsigned_abs() <= LARGEST_AMOUNT as u64).then_some(amount)
}
