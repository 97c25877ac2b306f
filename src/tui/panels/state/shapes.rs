//! One value as a shape: a bar, a lamp, or a row of cases.

use ratatui::text::{Line, Span};

use super::sight::Sight;
use crate::model::rules::{Value, Values};
use crate::model::{Player, VariableId};
use crate::tui::theme::{self, fit};

/// The most columns for one step of a range.
const WIDEST_STEP: u64 = 3;
/// A bar of one column, from the lowest.
const HEIGHTS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

/// The shape of `variable`, within `room` columns.
pub fn of(sight: &Sight, variable: VariableId, room: usize) -> Line<'static> {
    let rank = sight.rules.rank(sight.now, variable);
    match &sight.rules.variables()[variable].values {
        Values::Truths => lamp(sight, variable).into(),
        Values::Range(range) => bar(sight, variable, range.end().abs_diff(*range.start()), room),
        // The rows of an array of tables make a grid.
        Values::Symbols(names) if names[0].starts_with('[') => {
            let entries = names[rank as usize].trim_matches(['[', ']']).split(',');
            let entries: Vec<_> = entries.map(|entry| format!("{entry:>2}")).collect();
            fit(&entries.join(" "), room).into()
        }
        Values::Symbols(names) => cases(sight, variable, names, room),
    }
}

/// The elements of an array in one row: lamps, small bars, or initials.
pub fn of_elements(sight: &Sight, elements: &[VariableId], room: usize) -> Line<'static> {
    let shape = |&element: &VariableId| match (
        &sight.rules.variables()[element].values,
        sight.rules.value(sight.now, element),
    ) {
        (_, Value::Truth(_)) => lamp(sight, element),
        (values, Value::Number(_)) => {
            let rank = u128::from(sight.rules.rank(sight.now, element));
            let height =
                (rank * (HEIGHTS.len() as u128 - 1)).div_ceil(values.highest_rank().max(1).into());
            HEIGHTS[height as usize].to_string().into()
        }
        (_, Value::Symbol(name)) => name.chars().take(1).collect::<String>().into(),
    };
    let gap = if 2 * elements.len() <= room { " " } else { "" };
    elements.iter().take(room).flat_map(|it| [shape(it), gap.into()]).collect()
}

fn lamp(sight: &Sight, variable: VariableId) -> Span<'static> {
    match sight.rules.rank(sight.now, variable) {
        0 => Span::styled("○", theme::FAINT),
        _ => Span::styled("●", theme::player(Player::Eve)),
    }
}

/// The first column stands for the lowest value, and the others share the `steps` above it.
fn bar(sight: &Sight, variable: VariableId, steps: u64, room: usize) -> Line<'static> {
    let rank = sight.rules.rank(sight.now, variable);
    let reach = sight.next.iter().map(|&next| sight.rules.rank(next, variable)).chain([rank]);
    let (lowest, highest) = (reach.clone().min().unwrap_or(rank), reach.max().unwrap_or(rank));
    let room = room.saturating_sub(1) as u64;
    let width = if steps > room { room } else { steps * (room / steps.max(1)).min(WIDEST_STEP) };
    let breaks = |rank| sight.rules.would_break(sight.now, variable, rank);
    // If all is broken as it stands, only a variable that can mend it is to blame.
    let is_to_blame = !breaks(rank) || (0..=width).any(|at| !breaks(share(steps, at, width).1));
    let column = |at: u64| {
        let (first, last) = share(steps, at, width);
        let is_own = (first..=last).contains(&rank);
        let is_broken =
            is_to_blame && if is_own { breaks(rank) } else { breaks(first) || breaks(last) };
        let is_ghost = lowest < highest && first <= highest && lowest < last;
        match at {
            _ if is_broken && is_own => Span::styled("✗", theme::BAD.patch(theme::CHOSEN)),
            _ if is_broken => Span::styled("✗", theme::BAD),
            0 => Span::styled("│", theme::FAINT),
            _ if is_ghost => Span::styled("▒", theme::GHOST),
            _ if first <= rank => Span::raw("█"),
            _ => Span::styled("·", theme::FAINT),
        }
    };
    (0..=width).map(column).collect()
}

/// The first and the last rank that the column `at` stands for.
fn share(steps: u64, at: u64, width: u64) -> (u64, u64) {
    let end = |at: u64| (u128::from(at) * u128::from(steps)).div_ceil(width.max(1).into()) as u64;
    match at {
        0 => (0, 0),
        _ => (end(at - 1).saturating_add(1).min(end(at)), end(at)),
    }
}

/// As many cases as fit, from the first that lets the present one show.
fn cases(sight: &Sight, variable: VariableId, names: &[String], room: usize) -> Line<'static> {
    let rank = sight.rules.rank(sight.now, variable) as usize;
    let case = |at: usize| {
        let is_next = sight.next.iter().any(|&next| sight.rules.rank(next, variable) == at as u64);
        let (name, breaks) = (
            fit(&names[at], room.saturating_sub(2)),
            sight.rules.would_break(sight.now, variable, at as u64),
        );
        match at {
            _ if at == rank => Span::styled(format!("[{name}]"), theme::CHOSEN),
            _ if breaks && !sight.rules.would_break(sight.now, variable, rank as u64) => {
                Span::styled(format!("✗{name} "), theme::BAD)
            }
            _ if is_next => Span::styled(format!(" {name} "), theme::GHOST),
            _ => Span::styled(format!(" {name} "), theme::FAINT),
        }
    };
    let mut line = Line::from(case(rank));
    for earlier in (0..rank).rev().map(case) {
        if line.width() + earlier.width() > room {
            break;
        }
        line.spans.insert(0, earlier);
    }
    for later in (rank + 1..names.len()).map(case) {
        if line.width() + later.width() > room {
            break;
        }
        line.push_span(later);
    }
    line
}
