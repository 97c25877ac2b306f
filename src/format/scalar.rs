//! Discounts, measures and objectives as people write them.

use super::Fault;
pub use crate::lang::numeral::{number, plain_signs};
use crate::model::text::{printable, quoted, suggestion};
use crate::model::{Number, Objective};

/// Refuses a number that cannot be a discount.
pub fn discount(value: Number) -> Result<Number, Fault> {
    if Number::ZERO < value && value < Number::ONE {
        return Ok(value);
    }
    Err(Fault::new(format!("the discount {value} is not strictly between 0 and 1"))
        .help("try \"9/10\"; for no discount, use the measure `sum`"))
}

/// A measure before its discount is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MeasureName {
    Sum,
    Avg,
    Dsum,
}

/// Reads the name of a measure, or a common synonym.
pub fn measure(text: &str) -> Result<MeasureName, Fault> {
    match text.trim().to_lowercase().replace([' ', '-', '_'], "").as_str() {
        "sum" | "total" => Ok(MeasureName::Sum),
        "avg" | "average" | "mean" => Ok(MeasureName::Avg),
        "dsum" | "discounted" | "discountedsum" => Ok(MeasureName::Dsum),
        _ => Err(Fault::new(format!("unknown measure {}", quoted(text)))
            .help(suggestion(text, ["sum", "avg", "dsum"].into_iter()))),
    }
}

/// Reads an objective. `bound` reads its numbers, which may be expressions over parameters.
pub fn objective(
    text: &str,
    bound: impl Fn(&str) -> Result<Number, Fault>,
) -> Result<Objective, Fault> {
    let plain = plain_signs(text);
    let plain = plain.trim();
    let (word, rest) =
        plain.split_at(plain.find(|c: char| !c.is_alphabetic()).unwrap_or(plain.len()));
    let rest = rest.trim_start();
    let (relation, rest) = rest.split_at(rest.find(|c| !"<>=".contains(c)).unwrap_or(rest.len()));
    let rest = rest.trim();
    let strict = !relation.ends_with('=');
    match (word.to_lowercase().as_str(), relation, rest.is_empty()) {
        ("boolean", "", true) => Ok(Objective::Boolean),
        ("best", "", true) => Ok(Objective::Best),
        ("value", ">=" | ">", false) => Ok(Objective::Value { bound: bound(rest)?, strict }),
        ("rate", ">=", false) => Ok(Objective::Rate { bound: bound(rest)? }),
        ("regret", "<=" | "<", false) => Ok(Objective::Regret { bound: bound(rest)?, strict }),
        ("ratio", "<=", false) => {
            let (factor, allowance) = split_sum(rest);
            let (factor, allowance) = (bound(factor)?, bound(allowance)?);
            if factor < Number::ZERO {
                return Err(Fault::new(format!("the ratio {factor} is negative")));
            }
            Ok(Objective::Ratio { factor, allowance })
        }
        (word, ..) => {
            Err(Fault::new(format!("{} is not an objective", quoted(text))).help(match word {
                "value" => "higher is better for Eve, so write `value >= 6` or `value > 6`",
                "rate" => "higher is better for Eve, so write `rate >= -3` for a cost of at most 3 a step",
                "regret" => "write `regret <= 4` or `regret < 4`",
                "ratio" => "write `ratio <= 2` or `ratio <= 2 + 1`",
                _ => "write `boolean`, `value >= t`, `value > t`, `rate >= t`, `best`, `regret <= r`, `regret < r` or `ratio <= c`",
            }))
        }
    }
}

/// A warning for the objective `text`, which was read as `read`, if its `+` may have been meant as
/// part of the ratio. A whole number or a name is taken to be meant as the constant, and so is
/// whatever follows a ratio in parentheses.
pub fn doubtful_sum(text: &str, read: &Objective) -> Option<String> {
    if !read.is_ratio() {
        return None;
    }
    let plain = plain_signs(text);
    let (factor, added) = split_sum(plain.split_once("<=")?.1.trim());
    let is_plain = match number(added) {
        Ok(number) => number.denominator().is_one(),
        Err(_) => added.chars().all(|c| c.is_alphanumeric() || c == '_'),
    };
    if is_plain || is_in_parentheses(factor) {
        return None;
    }
    let written = |bound: String| format!("`ratio <= {}`", printable(&bound));
    Some(format!(
        "{} is read as the ratio {} with the additive constant {}; if the whole sum is the ratio, \
         write {}, and if not, {}",
        written(format!("{factor} + {added}")),
        read.room()?,
        read.additive_part(),
        written(format!("({factor} + {added})")),
        written(format!("({factor}) + {added}")),
    ))
}

/// Whether the first character of `text` is a parenthesis that the last one closes.
fn is_in_parentheses(text: &str) -> bool {
    let mut depth = 0i64;
    let closing = text.find(|c| {
        depth += i64::from(c == '(') - i64::from(c == ')');
        depth == 0
    });
    text.starts_with('(') && closing == Some(text.len() - 1)
}

/// Splits `c + b` at the first plus that is not a sign and not in parentheses.
fn split_sum(text: &str) -> (&str, &str) {
    let mut depth = 0i64;
    for (index, c) in text.char_indices().skip(usize::from(text.starts_with('+'))) {
        depth += i64::from(c == '(') - i64::from(c == ')');
        let before = &text[..index];
        let in_exponent = c == '+'
            && before
                .strip_suffix(['e', 'E'])
                .is_some_and(|rest| rest.ends_with(|c: char| c.is_ascii_digit()));
        if c == '+' && depth == 0 && !in_exponent {
            return (before.trim(), text[index + 1..].trim());
        }
    }
    (text, "0")
}

/// Splits a list of moves at the commas that are not in brackets, as in `a,evict(1,2)`.
pub fn comma_list(text: &str) -> Vec<&str> {
    let mut depth = 0u32;
    let separates = |c| {
        depth = match c {
            '(' | '[' | '{' => depth + 1,
            ')' | ']' | '}' => depth.saturating_sub(1),
            _ => depth,
        };
        c == ',' && depth == 0
    };
    text.split(separates).map(str::trim).filter(|item| !item.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn objectives_are_read_in_any_spelling() {
        let cases = [
            ("Value≥ 0.5", "value >= 1/2"),
            (" regret<4 ", "regret < 4"),
            ("ratio <= 3/2+1", "ratio <= 3/2 + 1"),
            ("ratio <= 1e+1", "ratio <= 10"),
            ("BEST", "best"),
        ];
        for (text, clean) in cases {
            assert_eq!(objective(text, number).unwrap().to_string(), clean);
        }
        for text in ["value <= 3", "value >=", "best 3", "ratio < 2", "ratio <= -1", "regret"] {
            assert!(objective(text, number).is_err(), "{text}");
        }
    }
}
