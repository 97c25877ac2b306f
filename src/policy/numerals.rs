//! Numbers as a policy writes them.

use crate::lang::Quoter;
use crate::lang::syntax::Syntax;
use crate::model::{Model, Number};

/// The parameters that may stand for a number, each with whether some rule mentions it.
pub struct Numerals(Vec<(String, Number, bool)>);

impl Numerals {
    pub fn new(model: &Model, quoter: &Quoter) -> Self {
        let large = model.parameters().iter().filter(|(_, value)| *value >= Number::from(2));
        let entry = |(name, value): &(String, Number)| {
            (name.clone(), value.clone(), quoter.rules_mention(name))
        };
        Self(large.map(entry).collect())
    }

    /// `number`, by a parameter if one is at most 1 away. Lest the likeness be mere chance, the
    /// parameter must be the `highest` value of what `number` is compared with, or without that
    /// occur in a rule.
    pub fn of(&self, number: i64, highest: Option<i64>) -> Syntax {
        for offset in [0, -1, 1] {
            for (name, value, is_in_a_rule) in &self.0 {
                let is_meant = highest.map_or(*is_in_a_rule, |it| *value == Number::from(it));
                if number >= 2 && is_meant && Number::from(number) == value + Number::from(offset) {
                    return Syntax::name(name).plus(offset);
                }
            }
        }
        Syntax::number(number)
    }
}
