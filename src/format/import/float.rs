//! Weights of tools that keep them as 32-bit floats.

use crate::format::{Fault, scalar};
use crate::model::Number;
use crate::model::text::quoted;

/// The number that `float` stands for, which the file spells as `text`.
///
/// That is the shortest decimal that names the same float, so that `0.100000001` is one tenth.
/// It is the float's own value if `text` says just that, or if the shortest decimal would only
/// blur a whole number, as `1.0737418e9` does 2^30.
pub fn intended_decimal(float: f32, text: &str) -> Result<Number, Fault> {
    let Ok(exact) = Number::try_from(float) else {
        return Err(Fault::new(format!("{} is not a finite 32-bit float", quoted(text))));
    };
    if scalar::number(text).is_ok_and(|spelled| spelled == exact) {
        return Ok(exact);
    }
    // Rust prints the fewest digits that read back as the same float.
    let shortest = format!("{float:e}");
    let digits = shortest.bytes().take_while(|&byte| byte != b'e').filter(u8::is_ascii_digit);
    if float.fract() == 0.0 && digits.count() > f32::DIGITS as usize {
        return Ok(exact);
    }
    scalar::number(&shortest)
}

/// Reads a decimal or hexadecimal float as C does, such as `1e-3`, `inf` or `0x1.8p1`.
pub fn c_double(text: &str) -> Option<f64> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let Some(hexadecimal) = unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X")) else {
        return text.parse().ok();
    };
    let (mantissa, exponent) = hexadecimal.split_once(['p', 'P']).unwrap_or((hexadecimal, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{whole}{fraction}");
    if !digits.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        return None;
    }
    let digits = u128::from_str_radix(&digits, 16).ok()? as f64;
    let exponent = f64::from(exponent.parse::<i32>().ok()?) - 4.0 * fraction.len() as f64;
    let size = digits * exponent.exp2();
    Some(if text.starts_with('-') { -size } else { size })
}
