//! Repairs.

use super::core::adam_move;
use super::line::{Line, Link};
use super::phrases;
use crate::explain::limits::ITEMS_LISTED;
use crate::explain::repair::{Change, Repair};
use crate::model::number::{abs, brief};
use crate::model::text::{listed, printable, quoted};
use crate::model::{Model, Number};

pub fn lines(repairs: &[Repair], model: &Model) -> Vec<Line> {
    let mut lines = Vec::new();
    for (index, repair) in repairs.iter().enumerate() {
        lines.push(Line::item(repair.describe(model), 0).linked(Link::Repair(index)));
        if !repair.tells_its_edit() {
            let edit = repair.edit.iter().map(|edit| Line::item(edit, 4));
            lines.extend(edit.map(|line| line.linked(Link::Repair(index))));
        }
    }
    lines
}

/// Such as "It works with `peak = 2` or `day = 6`.", which stands beside the cause.
pub fn settings_that_work(repairs: &[Repair]) -> Option<String> {
    let setting = |repair: &Repair| match &repair.change {
        Change::Parameter { name, value, points_to_fault: true, .. } => {
            Some(format!("`{name} = {value}`"))
        }
        _ => None,
    };
    let settings: Vec<_> = repairs.iter().filter_map(setting).take(ITEMS_LISTED).collect();
    (!settings.is_empty()).then(|| format!("It works with {}.", settings.join(" or ")))
}

impl Repair {
    /// Whether the description quotes what to write, so that `edit` need not be shown.
    pub fn tells_its_edit(&self) -> bool {
        matches!(self.change, Change::Bound(_) | Change::LongRun(_) | Change::Parameter { .. })
    }

    /// One sentence. `model` is the one before the change.
    pub fn describe(&self, model: &Model) -> String {
        match &self.change {
            Change::Bound(objective) => format!("Ask for `{objective}`."),
            Change::LongRun(objective) => {
                format!(
                    "Ask for `{objective}` under the measure `sum`: the average in the long run."
                )
            }
            Change::Contract { final_as: None } => "Make the file a contract.".to_owned(),
            Change::Contract { final_as: Some(key) } => {
                format!("Make the file a contract, with `{}` in place of `final`.", key.key())
            }
            Change::Parameter { name, old, value, is_nearest, .. } => {
                let caveat = if *is_nearest { "" } else { " Not every nearer value was tried." };
                format!("Set `{name} = {value}`, in place of {old}.{caveat}")
            }
            Change::Assume { condition, ruled_out, moves } => format!(
                "Assume `{}`, which rules out {ruled_out} of Adam's {moves} moves.",
                printable(condition)
            ),
            Change::RuleWeight { rule, change } => {
                let (verb, to) =
                    if *change > Number::ZERO { ("Add", "to") } else { ("Subtract", "from") };
                format!(
                    "{verb} {} {to} the weight of {}.",
                    brief(&abs(change)),
                    phrases::rule(model, *rule)
                )
            }
            Change::Weight { from, edge, weight } => {
                let (name, place) = (model.edge_name(*from, *edge), &model.vertices[*from]);
                let (name, place, old) =
                    (printable(&name), printable(place), model.arena.weight(*edge));
                format!("Change the weight of `{name}` at `{place}` from {old} to {weight}.")
            }
            Change::ForbidInput { input, when } => {
                let input = quoted(&model.labels[*input]);
                match when {
                    Some(when) => format!("Forbid Adam {input} when `{when}`."),
                    None => format!("Forbid Adam {input} everywhere."),
                }
            }
            Change::Forbid(moves) => {
                format!(
                    "Forbid Adam {}.",
                    listed(moves.iter().map(|item| adam_move(model, *item)), moves.len())
                )
            }
        }
    }
}
