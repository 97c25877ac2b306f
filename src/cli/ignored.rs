//! The input that drops out of the domain, which comes with every yes.

use serde::Serialize;

use super::flags::FLAGS;
use super::report::{Report, tell};
use crate::model::{Model, Stop};
use crate::synth::IgnoredInput;

/// One field. A search that gave up has no `ignored_input`, since null would say that there is none.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Field {
    IgnoredInput(Option<Vec<String>>),
    IgnoredInputUnknown(String),
}

/// Adds what the search for an ignored input has `found` to the JSON object of a yes, and says it on
/// standard error.
pub fn note_ignored_input(
    report: &mut Report,
    model: &Model,
    found: &Result<Option<IgnoredInput>, Stop>,
) {
    match found {
        Ok(None) => report.fields(Field::IgnoredInput(None)),
        Ok(Some(ignored)) => {
            tell("note", format!("{} {}", ignored.describe(model), IgnoredInput::ADVICE));
            report.fields(Field::IgnoredInput(Some(ignored.letters(model))));
        }
        Err(stop) => {
            let reason = stop.with_remedy(&FLAGS);
            tell("note", format!("Whether an input drops out is not known, because {reason}."));
            report.fields(Field::IgnoredInputUnknown(reason));
        }
    }
}
