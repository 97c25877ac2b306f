//! Numbers as people write them.

use dashu_int::IBig;

use super::limits;
use crate::model::text::quoted;
use crate::model::{Fault, Number, enforce};

/// Replaces the typographer's signs by the programmer's.
pub fn plain_signs(text: &str) -> String {
    let text = text.replace(['\u{2212}', '\u{2013}'], "-").replace('\u{2044}', "/");
    text.replace(['≥', '⩾'], ">=").replace(['≤', '⩽'], "<=").replace('≠', "!=").replace('×', "*")
}

/// Reads `3`, `-7/4`, `0.1` or `1e12` exactly.
pub fn number(text: &str) -> Result<Number, Fault> {
    if let Ok(small) = text.parse::<i64>() {
        return Ok(small.into());
    }
    let plain = plain_signs(text);
    let Some((above, below)) = plain.split_once('/') else { return decimal(&plain, text) };
    let (above, below) = (decimal(above, text)?, decimal(below, text)?);
    if below.is_zero() {
        return Err(Fault::new(format!("{} divides by zero", quoted(text))));
    }
    Ok(above / below)
}

fn decimal(part: &str, whole_text: &str) -> Result<Number, Fault> {
    let malformed = || {
        let help = if part.contains(',') {
            "a comma is ambiguous: write a decimal point, and no thousands separator"
        } else {
            "write an exact, finite number such as 3, 0.1 or \"-7/4\""
        };
        Fault::new(format!("{} is not a number", quoted(whole_text))).help(help)
    };
    let part = part.trim().replace('_', "");
    let unsigned = part.strip_prefix(['-', '+']).unwrap_or(&part).trim_start();
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{whole}{fraction}");
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(malformed());
    }
    let exponent: i32 = exponent.parse().map_err(|_| malformed())?;
    let length = digits.len() + exponent.unsigned_abs() as usize;
    enforce(length, limits::DIGITS, "digits in this number")?;
    let digits = Number::from(digits.parse::<IBig>().map_err(|_| malformed())?);
    let value = digits * Number::from(10).pow(exponent as isize - fraction.len() as isize);
    Ok(if part.starts_with('-') { -value } else { value })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_exact() {
        let cases = [
            ("0.1", "1/10"),
            ("−7 / 4", "-7/4"),
            ("1e3", "1000"),
            ("-2.5E-1", "-1/4"),
            (".5", "1/2"),
        ];
        for (text, exact) in cases {
            assert_eq!(number(text).unwrap().to_string(), exact);
        }
        for text in ["", "1/0", "0,9", "inf", "nan", "1e99999", "--1", "1/2/3", "."] {
            assert!(number(text).is_err(), "{text}");
        }
    }
}
