//! Exact numbers, and the ways to show them.

use std::fmt;
use std::ops::Neg;

use dashu_int::ops::{Abs, BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::Relaxed;

use super::limits::{BRIEF_FRACTION_BITS, BRIEF_INTEGER_BITS, COMPACT_FRACTION_WIDTH};

/// An exact rational. It prints as `3` or `-7/4`.
pub type Number = dashu_ratio::RBig;

/// For code that hands out references to weights that may be absent.
pub static ZERO: Number = Number::ZERO;

/// A number, or a bound that no number reaches.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Extended {
    MinusInfinity,
    Finite(Number),
    PlusInfinity,
}

impl Extended {
    pub fn finite(&self) -> Option<&Number> {
        match self {
            Self::Finite(number) => Some(number),
            _ => None,
        }
    }

    /// An infinite bound stays as it is.
    pub fn plus(self, addend: &Number) -> Self {
        match self {
            Self::Finite(number) => Self::Finite(number + addend),
            infinite => infinite,
        }
    }
}

impl Neg for Extended {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::MinusInfinity => Self::PlusInfinity,
            Self::Finite(number) => Self::Finite(-number),
            Self::PlusInfinity => Self::MinusInfinity,
        }
    }
}

impl fmt::Display for Extended {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MinusInfinity => f.write_str("-inf"),
            Self::Finite(number) => number.fmt(f),
            Self::PlusInfinity => f.write_str("inf"),
        }
    }
}

/// The least positive integer whose product with each of `numbers` is an integer.
pub fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a Number>) -> UBig {
    let fractions = numbers.into_iter().filter(|number| !number.is_int());
    fractions.fold(UBig::ONE, |so_far, number| {
        let shared = (&so_far).gcd(number.denominator());
        so_far / shared * number.denominator()
    })
}

/// The bits needed to write `number` down.
pub fn bit_size(number: &Number) -> usize {
    number.numerator().bit_len() + number.denominator().bit_len()
}

pub fn abs(number: &Number) -> Number {
    number.clone().abs()
}

/// A rounded decimal, for people only.
pub fn decimal(number: &Number) -> String {
    decimal_of(number.as_relaxed())
}

/// The same for a fraction that need not be in lowest terms.
pub(super) fn decimal_of(number: &Relaxed) -> String {
    let float = number.to_f64_fast();
    if number.is_zero() || (1e-3..1e9).contains(&float.abs()) {
        let text = format!("{float:.4}");
        return text.trim_end_matches('0').trim_end_matches('.').to_owned();
    }
    // Far from 1 a float overflows, so take the logarithm of each part.
    let log = log10(&number.numerator().unsigned_abs()) - log10(number.denominator()) + 1e-9;
    let sign = if *number.numerator() < IBig::ZERO { "-" } else { "" };
    format!("{sign}{:.2}e{}", 10f64.powf(log - log.floor()), log.floor())
}

fn log10(number: &UBig) -> f64 {
    let dropped = number.bit_len().saturating_sub(60);
    (number >> dropped).to_f64().value().log10() + dropped as f64 * std::f64::consts::LOG10_2
}

/// The exact number if it is short, or else `~` and a decimal.
pub fn brief(number: &Number) -> String {
    let most_bits = if number.is_int() { BRIEF_INTEGER_BITS } else { BRIEF_FRACTION_BITS };
    if bit_size(number) <= most_bits { number.to_string() } else { format!("~{}", decimal(number)) }
}

/// For a narrow column: an integer or a fraction of a few digits, or else `~` and three digits.
pub fn compact(number: &Number) -> String {
    let text = brief(number);
    if number.is_int() || text.trim_start_matches('-').len() <= COMPACT_FRACTION_WIDTH {
        return text;
    }
    let float = number.to_f64_fast();
    if (1e-3..1e9).contains(&float.abs()) {
        let places = (2.0 - float.abs().log10().floor()).max(0.0) as usize;
        format!("~{float:.places$}")
    } else {
        format!("~{}", decimal(number))
    }
}

/// Like [`brief`], with a plus sign on a gain.
pub fn signed(number: &Number) -> String {
    let plus = if *number > Number::ZERO { "+" } else { "" };
    format!("{plus}{}", brief(number))
}

/// What a drawing writes on an edge, such as `a`, `d +4` or `-2`.
pub fn caption(letter: Option<&str>, weight: &Number) -> String {
    match letter {
        Some(letter) if weight.is_zero() => letter.to_owned(),
        Some(letter) => format!("{letter} {}", signed(weight)),
        None => signed(weight),
    }
}

/// A short fraction with its decimal beside it, such as `2/3 (0.6667)`.
pub fn with_decimal(number: &Number) -> String {
    let text = brief(number);
    if text.contains('/') { format!("{text} ({})", decimal(number)) } else { text }
}

/// `number * scale`, which the caller knows to be an integer.
pub fn scaled(number: &Number, scale: &UBig) -> IBig {
    debug_assert!((scale % number.denominator()).is_zero());
    number.numerator() * (scale / number.denominator())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_numbers_stay_exact_and_long_ones_are_marked_as_rounded() {
        let third = Number::ONE / Number::from(3);
        assert_eq!(with_decimal(&third), "1/3 (0.3333)");
        assert_eq!(with_decimal(&Number::from(-7)), "-7");
        let compacted = |text: &str| compact(&text.parse().unwrap());
        let texts = ["-39/32", "531441/500000", "-1/3000", "100000/3", "1234567"];
        assert_eq!(texts.map(compacted), ["-39/32", "~1.06", "~-3.33e-4", "~33333", "1234567"]);
        assert_eq!(brief(&Number::from(10).pow(400)), "~1.00e400");
        assert_eq!(brief(&-third.pow(1000)), "~-7.56e-478");
    }
}
