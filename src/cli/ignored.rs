//! The input that drops out of the domain, which comes with every yes.

use serde::Serialize;

use super::flags::FLAGS;
use super::report::{Report, tell};
use crate::model::{Model, Search, Stop};
use crate::play::narrate;
use crate::synth::{IgnoredInput, IgnoredWord};

/// One field. A search that gave up has no `ignored_input`, since null would say that there is none.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Field<'a> {
    IgnoredInput(Option<&'a [String]>),
    IgnoredInputUnknown(String),
}

/// Adds what the search for an ignored input has `found` to the JSON object of a yes, and says it on
/// standard error.
pub fn note_ignored_input(
    report: &mut Report,
    model: &Model,
    found: &Result<Option<IgnoredInput>, Stop>,
) {
    let found = narrate::in_words(found, model);
    if let Some(note) = narrate::ignored_input(&found, &FLAGS) {
        tell("note", note);
    }
    add_ignored_input(report, &found);
}

/// Only the field.
pub fn add_ignored_input(report: &mut Report, found: &Search<IgnoredWord>) {
    report.fields(match found {
        Search::Found(word) => Field::IgnoredInput(Some(&word.letters)),
        Search::Absent => Field::IgnoredInput(None),
        Search::GaveUp(stop) => Field::IgnoredInputUnknown(stop.with_remedy(&FLAGS)),
    });
}
