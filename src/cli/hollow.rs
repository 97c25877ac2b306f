//! The warnings about a hollow win, which come with a yes on a contract.

use serde::Serialize;

use super::flags::FLAGS;
use super::report::{Report, tell};
use crate::check::HollowWin;
use crate::model::{Model, Stop};

/// One field. A search that gave up has no `hollow_wins`, since an empty list would say that there
/// are none.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Field {
    HollowWins(Vec<String>),
    HollowWinsUnknown(String),
}

/// For a contract: adds what the search for hollow wins has `found` to the JSON object of a yes, and
/// says it on standard error.
pub fn warn_of_hollow_wins(
    report: &mut Report,
    model: &Model,
    found: &Result<Vec<HollowWin>, Stop>,
) {
    if !model.kind.is_contract() {
        return;
    }
    match found {
        Ok(wins) => {
            let warnings: Vec<_> = wins.iter().map(|win| win.describe(model)).collect();
            warnings.iter().for_each(|warning| tell("warning", warning));
            report.fields(Field::HollowWins(warnings));
        }
        Err(stop) => {
            let reason = stop.with_remedy(&FLAGS);
            tell("note", format!("Whether the win is hollow is not known, because {reason}."));
            report.fields(Field::HollowWinsUnknown(reason));
        }
    }
}
