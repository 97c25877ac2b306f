//! A `forbid` that reads what Eve chose.

use super::line::Line;
use crate::explain::repair::{Change, Repair};
use crate::explain::stray::StrayInput;
use crate::model::text::quoted;
use crate::model::{Model, Rejection};

/// Adds to the `lines` of the cause what the entry does. If one of `repairs` has shown that a
/// contract is realizable, that entry is the whole fault, and comes first.
pub fn add(lines: &mut Vec<Line>, stray: StrayInput, repairs: &[Repair], model: &Model) {
    let StrayInput { from, input } = stray;
    let mut text = format!(
        "A `forbid` reads what Eve chose: {}. Other answers of hers would have allowed {}, so Adam \
         may say it all the same, and she loses by it.",
        Rejection::NoTransition { from, label: input }.reason(model),
        quoted(&model.labels[input])
    );
    if repairs.iter().any(|repair| matches!(repair.change, Change::Contract { .. })) {
        text += " As a contract (`assume = []`), in which `forbid` binds him by her own run, the \
                 file is realizable.";
        lines.insert(0, Line::paragraph(text));
    } else {
        lines.push(Line::paragraph(text));
    }
}
