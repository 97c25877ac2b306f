//! The runs that Eve is measured against, or the vertices that she must reckon with. The most
//! dangerous comes first.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::surface::Surface;
use crate::model::Number;
use crate::model::number::brief;
use crate::play::{Scale, rival_outputs};
use crate::referee::Run;
use crate::solve::Need;
use crate::tui::explorer::Explorer;
use crate::tui::theme::{self, fit, pad};

/// Whether the problem has such runs.
pub fn applies(explorer: &Explorer) -> bool {
    explorer.opened.referee.has_rivals() || explorer.model().observations().is_some()
}

/// Draws the runs at the cursor. `hint` stands beside the title.
pub fn draw(surface: &mut Surface, area: Rect, explorer: &Explorer, hint: &str) {
    let (history, has_words) = (&explorer.history, explorer.model().has_words());
    let runs = history.position().other_runs();
    let title = if has_words { "Rivals" } else { "Eve may be at" };
    let inner = surface.panel(area, &format!("{title} ({})", runs.len()), hint);
    let needs = match explorer.findings.readings.get(&history.current()) {
        Some(reading) if reading.needs.len() == runs.len() => &reading.needs[..],
        Some(_) | None => &[],
    };
    let mut order: Vec<_> = (0..runs.len()).collect();
    order.sort_by_cached_key(|&index| needs.get(index).map(|(slack, need)| need.margin(slack)));
    let columns = Columns::new(inner.width.into(), has_words);
    let gauge = Scale::of(&history.referee).short_name();
    let mut lines =
        vec![Line::styled(columns.text("outputs", "state", ["value", gauge]), theme::FAINT)];
    for index in order.into_iter().take(inner.height.into()) {
        lines.push(run_line(explorer, &columns, &runs[index], needs.get(index)));
    }
    surface.lines(inner, lines);
}

/// The widths of the columns. One that is 0 is left out.
struct Columns {
    outputs: usize,
    state: usize,
    /// Of the value, and of the slack.
    number: usize,
}

impl Columns {
    fn new(width: usize, has_outputs: bool) -> Self {
        let number = (width / 5).clamp(6, 12);
        let room = width.saturating_sub(2 * number + 1);
        let state = match (has_outputs, room) {
            (false, _) => room,
            (true, 20..) => room / 2,
            (true, _) => 0,
        };
        Self { outputs: room - state, state, number }
    }

    fn text(&self, outputs: &str, state: &str, numbers: [&str; 2]) -> String {
        let (outputs, state, width) =
            (pad(outputs, self.outputs), pad(state, self.state), self.number);
        let [value, slack] = numbers.map(|number| fit(number, width));
        format!("{outputs}{state}{value:>width$} {slack:>width$}")
    }
}

/// `judged` is Eve's slack against `run` and what she needs, once that is known.
fn run_line(
    explorer: &Explorer,
    columns: &Columns,
    run: &Run,
    judged: Option<&(Number, Need)>,
) -> Line<'static> {
    let (history, model) = (&explorer.history, explorer.model());
    let mut outputs = Vec::new();
    if model.has_words() {
        let labels = rival_outputs(history, run, columns.outputs + columns.state);
        outputs.extend(labels.into_iter().map(|output| fit(&model.labels[output], 40)));
    }
    let outputs = tail(&outputs, columns.outputs.saturating_sub(1));
    let value = brief(&history.referee.value(&history.position().clock, &run.total));
    let (slack, style) = match judged {
        Some((slack, need)) => (
            brief(&Scale::of(&history.referee).reading(slack)),
            if need.is_met_by(slack) { theme::PLAIN } else { theme::BAD },
        ),
        None => (String::new(), theme::PLAIN),
    };
    Span::styled(columns.text(&outputs, &model.vertices[run.at], [&value, &slack]), style).into()
}

/// As many of the last words as fit.
fn tail(words: &[String], width: usize) -> String {
    let spelled =
        |from: usize| format!("{}{}", if from == 0 { "" } else { "…" }, words[from..].join(" "));
    let fitting = (0..words.len()).map(spelled).find(|text| Span::raw(text).width() <= width);
    fitting.or_else(|| words.last().cloned()).unwrap_or_default()
}
