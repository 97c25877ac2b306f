//! Numbers as a policy writes them.

use crate::model::{Model, Number};

/// `number`, by a parameter if one is at most 1 away. Lest the likeness be mere chance, the
/// parameter must be the `highest` value of what `number` is compared with, or without that occur
/// in a rule.
pub fn numeral(model: &Model, number: i64, highest: Option<i64>) -> String {
    let is_meant = |name: &str, value: &Number| match highest {
        Some(highest) => *value == Number::from(highest),
        None => model.rules.iter().flat_map(|rules| rules.rules.iter()).any(|rule| {
            rule.text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
        }),
    };
    for offset in [0, -1, 1] {
        for (name, value) in model.parameters() {
            let is_equal = Number::from(number) == value + Number::from(offset);
            if number >= 2 && *value >= Number::from(2) && is_equal && is_meant(name, value) {
                return plus(name, offset);
            }
        }
    }
    number.to_string()
}

/// `text` with `offset` added.
pub fn plus(text: &str, offset: i64) -> String {
    match offset {
        0 => text.to_owned(),
        1.. => format!("{text} + {offset}"),
        ..0 => format!("{text} - {}", offset.unsigned_abs()),
    }
}
