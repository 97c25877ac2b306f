//! What an explanation says of single guarantees, guards, assumptions and parameters, as JSON.

use serde::Serialize;

use crate::cli::json::{self, Text};
use crate::explain::{self, Need, Trial};
use crate::lang::variant::GuardPart;
use crate::model::rules::RequirementText;
use crate::model::{Model, Number};

/// A guarantee or a guard, or a part of one.
#[derive(Serialize)]
pub struct Requirement<'a> {
    line: usize,
    name: Option<&'a str>,
    condition: &'a str,
}

impl<'a> Requirement<'a> {
    pub fn of_guarantee(RequirementText { name, line, condition }: &'a RequirementText) -> Self {
        Self { line: *line, name: name.as_deref(), condition: &condition.content }
    }

    pub fn of_guard(part: &'a GuardPart, model: &Model) -> Option<Self> {
        Some(Self {
            line: model.rules.as_ref()?.rules[part.rule].line,
            name: None,
            condition: &part.text,
        })
    }
}

#[derive(Serialize)]
pub struct Call<'a> {
    #[serde(flatten)]
    guarantee: Requirement<'a>,
    margin: Text<&'a Number>,
    moves: Option<Vec<String>>,
}

impl<'a> Call<'a> {
    pub fn new(call: &'a explain::Call, model: &'a Model) -> Option<Self> {
        let guarantee =
            Requirement::of_guarantee(&model.rules.as_ref()?.guarantees()[call.guarantee]);
        Some(Self { guarantee, margin: Text(&call.margin), moves: json::letters(&call.moves) })
    }
}

#[derive(Serialize)]
pub struct Assumption<'a> {
    line: usize,
    name: Option<&'a str>,
    /// Null if it is not known.
    needed: Option<bool>,
}

impl<'a> Assumption<'a> {
    pub fn new((assumption, need): &(explain::Assumption, Need), model: &'a Model) -> Option<Self> {
        let (name, line) = assumption.place(model.rules.as_ref()?);
        let needed = match need {
            Need::Needless => Some(false),
            Need::AdamWins | Need::NoMeaning(_) => Some(true),
            Need::Unknown => None,
        };
        Some(Self { line, name, needed })
    }
}

#[derive(Serialize)]
pub struct Leeway<'a> {
    name: &'a str,
    value: Text<&'a Number>,
    lowest: End<'a>,
    highest: End<'a>,
}

#[derive(Serialize)]
struct End<'a> {
    value: Text<&'a Number>,
    all_tried: bool,
    beyond: Option<&'static str>,
}

impl<'a> Leeway<'a> {
    pub fn new(explain::Leeway { name, value, ends }: &'a explain::Leeway) -> Self {
        let [lowest, highest] =
            ends.each_ref().map(|explain::End { furthest, is_unbroken, beyond }| {
                let beyond = beyond.as_ref().and_then(|(_, trial)| match trial {
                    Trial::Fails => Some("unrealizable"),
                    Trial::Hollow(_) => Some("hollow"),
                    Trial::Refused => Some("error"),
                    Trial::Works | Trial::Unknown => None,
                });
                End { value: Text(furthest), all_tried: *is_unbroken, beyond }
            });
        Self { name, value: Text(value), lowest, highest }
    }
}
