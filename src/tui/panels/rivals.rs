//! The runs that Eve is measured against, or the vertices that she must reckon with. The most
//! dangerous comes first.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::surface::Surface;
use crate::model::{Model, Unreduced, VertexId};
use crate::play::{Scale, arithmetic, rival_outputs};
use crate::referee::Run;
use crate::solve::Need;
use crate::tui::explorer::Explorer;
use crate::tui::names;
use crate::tui::theme::{self, fit, pad};

/// The least width of the column of outputs: its heading and a space.
const LEAST_OUTPUTS_WIDTH: usize = 8;
/// The least width of the column of states. In fewer cells names cannot be told apart.
const LEAST_STATE_WIDTH: usize = 6;
/// A column of numbers takes at most one in this many parts of the width.
const NUMBER_SHARE: usize = 3;

/// Whether the problem has such runs.
pub fn applies(explorer: &Explorer) -> bool {
    explorer.opened.referee.has_rivals() || explorer.model().observations().is_some()
}

/// The runs at the cursor, the most dangerous first. Each has Eve's slack against it and what she
/// needs, once that is known.
pub fn by_danger(explorer: &Explorer) -> Vec<(&Run, Option<&(Unreduced, Need)>)> {
    let runs = explorer.history.position().other_runs();
    let needs = match explorer.findings.evaluations.get(&explorer.history.current()) {
        Some(reading) if reading.needs.len() == runs.len() => &reading.needs[..],
        Some(_) | None => &[],
    };
    let mut judged: Vec<_> =
        runs.iter().zip(0..).map(|(run, index)| (run, needs.get(index))).collect();
    judged
        .sort_by_cached_key(|(_, judged)| judged.map(|(slack, need)| (need.safety(slack), slack)));
    judged
}

/// The name of `vertex`, or in the middle of a round that of the state in which the round began.
pub fn state_name(model: &Model, vertex: VertexId) -> &str {
    let name = &model.vertices[vertex];
    match name.rsplit_once('/') {
        Some((state, _move)) if model.implicit[vertex] => state,
        Some(_) | None => name,
    }
}

/// Draws the runs at the cursor. `hint` stands beside the title.
pub fn draw(surface: &mut Surface, area: Rect, explorer: &Explorer, hint: &str) {
    let (model, mut runs) = (explorer.model(), by_danger(explorer));
    let title = if model.has_words() { "Rivals" } else { "Eve may be at" };
    let inner = surface.panel(area, &format!("{title} ({})", runs.len()), hint);
    runs.truncate(inner.height.saturating_sub(1).into());
    let width = usize::from(inner.width);
    let gauge = Scale::of(&explorer.history.referee).short_name();
    let mut numbers = vec![(["value".to_owned(), gauge.to_owned()], theme::FAINT)];
    numbers.extend(runs.iter().map(|&(run, judged)| figures(explorer, run, judged)));
    let [value_width, slack_width] = [0, 1].map(|column| {
        let widest = numbers.iter().map(|(cells, _)| cells[column].width()).max();
        widest.unwrap_or(0).min(width / NUMBER_SHARE)
    });
    let runs: Vec<_> = runs.into_iter().map(|(run, _)| run).collect();
    let room = width.saturating_sub(value_width + 1 + slack_width);
    let mut lines = Vec::new();
    for (run, ([value, slack], style)) in descriptions(explorer, &runs, room).iter().zip(numbers) {
        let (value, slack) = (fit(&value, value_width), fit(&slack, slack_width));
        lines
            .push(Line::styled(format!("{run}{value:>value_width$} {slack:>slack_width$}"), style));
    }
    surface.lines(inner, lines);
}

/// The value of `run` and the gauge against it, with the style of its line.
fn figures(
    explorer: &Explorer,
    run: &Run,
    judged: Option<&(Unreduced, Need)>,
) -> ([String; 2], Style) {
    let (referee, position) = (&explorer.history.referee, explorer.history.position());
    let reading = |slack: &Unreduced| Scale::of(referee).reading(slack).brief();
    let (gauge, style) = match judged {
        Some((slack, need)) if need.is_met_by_unreduced(slack) => (reading(slack), theme::PLAIN),
        Some((slack, _)) => (reading(slack), theme::BAD),
        None if position.run().is_some() && referee.problem.goal.objective.has_bound() => {
            (reading(&arithmetic::slack(referee, position, Some(run))), theme::PLAIN)
        }
        None => (String::new(), theme::PLAIN),
    };
    ([referee.value(&position.clock, &run.total).brief(), gauge], style)
}

/// The heading, and then the outputs and the state of each run, in exactly `room` cells. States
/// come first: they are shortened by what differs, and left out where even that would not fit.
fn descriptions(explorer: &Explorer, runs: &[&Run], room: usize) -> Vec<String> {
    let (history, model) = (&explorer.history, explorer.model());
    let least_outputs = if model.has_words() { LEAST_OUTPUTS_WIDTH } else { 0 };
    let state_room = room.saturating_sub(least_outputs);
    let mut states = vec![String::new(); runs.len()];
    let mut state_width = 0;
    if state_room >= LEAST_STATE_WIDTH || !model.has_words() {
        let whole: Vec<_> = runs.iter().map(|run| state_name(model, run.at)).collect();
        states = names::distinct(&whole, state_room.saturating_sub(1).max(1));
        let widest = states.iter().map(|state| state.width() + 1).max().unwrap_or(0);
        state_width = widest.max(LEAST_STATE_WIDTH).min(state_room);
    }
    if !model.has_words() {
        state_width = room;
    }
    let outputs_width = room - state_width;
    let heading = if outputs_width < LEAST_OUTPUTS_WIDTH { "" } else { "outputs" };
    let mut texts = vec![pad(heading, outputs_width) + &pad("state", state_width)];
    for (run, state) in runs.iter().zip(states) {
        let labels = rival_outputs(history, run, outputs_width);
        let outputs: Vec<_> = labels.iter().map(|&output| fit(&model.labels[output], 40)).collect();
        let outputs = tail(&outputs, outputs_width.saturating_sub(1));
        texts.push(pad(&outputs, outputs_width) + &pad(&state, state_width));
    }
    texts
}

/// As many of the last words as fit.
fn tail(words: &[String], width: usize) -> String {
    let spelled =
        |from: usize| format!("{}{}", if from == 0 { "" } else { "…" }, words[from..].join(" "));
    let fitting = (0..words.len()).map(spelled).find(|text| text.width() <= width);
    fitting.or_else(|| words.last().map(|last| fit(last, width))).unwrap_or_default()
}
