//! Numbers as a policy writes them.

use crate::lang::Quoter;
use crate::lang::syntax::Syntax;
use crate::model::{Model, Number};

/// The parameters that may stand for a number. Lest the likeness be mere chance, each use asks for
/// a further sign that the parameter is meant.
pub struct Numerals(Vec<Parameter>);

struct Parameter {
    name: String,
    value: Number,
    is_in_a_rule: bool,
    /// Whether the declaration of some output mentions it.
    is_in_an_output: bool,
    /// The variables whose declarations mention it.
    bounds: Vec<String>,
}

impl Numerals {
    pub fn new(model: &Model, quoter: &Quoter) -> Self {
        let outputs = model.rules.iter().flat_map(|rules| &rules.file().declarations.outputs);
        let is_between_names = |c: char| !c.is_alphanumeric() && c != '_';
        let words = outputs.flat_map(|text| text.content.split(is_between_names));
        let variables = model.rules.iter().flat_map(|rules| &rules.file().declarations.variables);
        let large = model.parameters().iter().filter(|(_, value)| *value >= Number::from(2));
        let entry = |(name, value): &(String, Number)| Parameter {
            name: name.clone(),
            value: value.clone(),
            is_in_a_rule: quoter.rules_mention(name),
            is_in_an_output: words.clone().any(|word| word == name),
            bounds: (variables.clone())
                .filter(|(_, text)| text.content.split(is_between_names).any(|word| word == name))
                .map(|(variable, _)| variable.clone())
                .collect(),
        };
        Self(large.map(entry).collect())
    }

    /// `number`, by a parameter that is the `highest` value of what it is compared with, or without
    /// that occurs in a rule.
    pub fn of(&self, number: i64, highest: Option<i64>) -> Syntax {
        self.near(number, |it| highest.map_or(it.is_in_a_rule, |top| it.value == top.into()))
    }

    /// The same for a comparison with `term`. Of parameters that are equal, one that bounds it is meant.
    pub fn beside(&self, number: i64, term: &Syntax, highest: i64) -> Syntax {
        let bounds_it = |it: &Parameter| {
            it.value == highest.into()
                && term.as_name().is_some_and(|name| it.bounds.iter().any(|own| own == name))
        };
        if self.0.iter().any(bounds_it) {
            self.near(number, bounds_it)
        } else {
            self.of(number, Some(highest))
        }
    }

    /// `number` as an argument of an output, whose values go up to `highest`.
    pub fn in_output(&self, number: i64, highest: i64) -> Syntax {
        self.near(number, |it| it.is_in_an_output && it.value == highest.into())
    }

    /// `number`, by a parameter that `is_meant` if one is at most 1 away.
    fn near(&self, number: i64, is_meant: impl Fn(&Parameter) -> bool) -> Syntax {
        for offset in [0, -1, 1] {
            for parameter in self.0.iter().filter(|parameter| is_meant(parameter)) {
                if number >= 2 && Number::from(number) == &parameter.value + Number::from(offset) {
                    return Syntax::name(&parameter.name).plus(offset);
                }
            }
        }
        Syntax::number(number)
    }
}
