//! The rows of the move list for the inputs that a contract rules out.

use unicode_width::UnicodeWidthStr;

use crate::model::LabelId;
use crate::model::rules::{Breach, NoTransition};
use crate::play::assumed;
use crate::tui::explorer::Explorer;
use crate::tui::theme::{fit, pad};

/// Each of `inputs` with the assumption that rules it out, within `room` cells. It evaluates the
/// assumptions, so it is for the rows in sight only.
pub fn rows(explorer: &Explorer, inputs: &[LabelId], room: usize) -> Vec<String> {
    let (referee, position) = (&explorer.opened.referee, explorer.history.position());
    let names: Vec<_> =
        inputs.iter().map(|&input| fit(&referee.model().labels[input], room * 2 / 3)).collect();
    let name_width = names.iter().map(|name| name.width()).max().unwrap_or(0);
    let row = |(&input, name): (&LabelId, &String)| {
        let start = format!("✗ {} ", pad(name, name_width));
        let Some(culprit) = assumed::culprit(referee, position, input) else {
            return fit(&format!("{start}not allowed"), room);
        };
        let short = short_name(&culprit);
        let texts =
            [format!("{start}ruled out: {culprit}"), format!("{start}ruled out by {short}")];
        let fitting = texts.into_iter().find(|text| text.width() <= room);
        fitting.unwrap_or_else(|| fit(&(start + &short), room))
    };
    inputs.iter().zip(&names).map(row).collect()
}

/// The name of the assumption, or else the part of it that is false.
fn short_name(culprit: &NoTransition) -> String {
    match culprit {
        NoTransition::NotAssumed(Breach { name: Some(name), .. }) => name.clone(),
        NoTransition::NotAssumed(Breach { parts, .. }) => parts[0].text.clone(),
        NoTransition::Forbidden { line, .. } => format!("forbid, line {line}"),
        NoTransition::FalseGuards(_) | NoTransition::NoRule { .. } => culprit.to_string(),
    }
}
