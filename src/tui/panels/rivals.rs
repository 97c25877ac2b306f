//! The runs that Eve is measured against, or the vertices that she must reckon with. The most
//! dangerous comes first.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::surface::Surface;
use crate::model::number::brief;
use crate::play::{Scale, rival_outputs};
use crate::tui::explorer::Explorer;
use crate::tui::theme::{self, fit, pad};

pub fn applies(explorer: &Explorer) -> bool {
    explorer.opened.referee.has_rivals() || explorer.model().observations().is_some()
}

pub fn draw(surface: &mut Surface, area: Rect, explorer: &Explorer, hint: &str) {
    let (history, referee) = (&explorer.history, &explorer.opened.referee);
    let (model, position, scale) = (referee.model(), history.position(), Scale::of(referee));
    let title = if model.has_words() { "Rivals" } else { "Eve may be at" };
    let inner = surface.panel(area, &format!("{title} ({})", position.other_runs().len()), hint);
    let needs = explorer
        .findings
        .readings
        .get(&history.current())
        .map_or(&[][..], |reading| &reading.needs);
    let mut order: Vec<_> = (0..position.other_runs().len()).collect();
    if needs.len() == order.len() {
        order.sort_by_cached_key(|&index| needs[index].1.margin(&needs[index].0));
    }
    let number_width = (usize::from(inner.width) / 5).clamp(6, 12);
    let room = usize::from(inner.width).saturating_sub(2 * number_width + 1);
    let state_width = if !model.has_words() {
        room
    } else if room >= 20 {
        room / 2
    } else {
        0
    };
    let line = |outputs: &str, state: &str, [value, slack]: [&str; 2]| {
        let [value, slack] = [value, slack].map(|number| fit(number, number_width));
        format!(
            "{}{}{value:>number_width$} {slack:>number_width$}",
            pad(outputs, room - state_width),
            pad(state, state_width)
        )
    };
    let heading = Line::styled(
        line("outputs", "state", ["value", if scale == Scale::Energy { "energy" } else { "gap" }]),
        theme::FAINT,
    );
    let rows = order.into_iter().take(inner.height.into()).map(|index| {
        let run = &position.other_runs()[index];
        let outputs =
            if model.has_words() { rival_outputs(history, run, room) } else { Vec::new() };
        let outputs = tail(
            &outputs.iter().map(|&output| fit(&model.labels[output], 40)).collect::<Vec<_>>(),
            (room - state_width).saturating_sub(1),
        );
        let judged = needs.get(index).filter(|_| needs.len() == position.other_runs().len());
        let slack = judged.map(|(slack, _)| brief(&scale.reading(slack))).unwrap_or_default();
        let is_short = judged.is_some_and(|(slack, need)| !need.is_met_by(slack));
        let text = line(
            &outputs,
            &model.vertices[run.at],
            [&brief(&referee.value(&position.clock, &run.total)), &slack],
        );
        Line::from(Span::styled(text, if is_short { theme::BAD } else { theme::PLAIN }))
    });
    surface.lines(inner, std::iter::once(heading).chain(rows.collect::<Vec<_>>()));
}

/// As many of the last words as fit.
fn tail(words: &[String], width: usize) -> String {
    let spelled =
        |from: usize| format!("{}{}", if from == 0 { "" } else { "…" }, words[from..].join(" "));
    let fitting = (0..words.len()).map(spelled).find(|text| Span::raw(text).width() <= width);
    fitting.or_else(|| words.last().cloned()).unwrap_or_default()
}
