//! The last steps of the gauge as arithmetic: of Eve's energy, or of that against each other run.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::rivals;
use super::surface::{Surface, wrapped};
use crate::model::Player;
use crate::model::number::brief;
use crate::play::arithmetic::{formula, last_steps};
use crate::play::{Scale, without_run};
use crate::referee::Run;
use crate::tui::explorer::Explorer;
use crate::tui::names;
use crate::tui::theme::{self, fit, pad};

/// A state's name and a move each take at most the width divided by this.
const NAME_SHARE: usize = 4;

/// Draws the steps, without the first `skipped` runs. It lowers that count if there are too few.
pub fn draw(surface: &mut Surface, area: Rect, explorer: &Explorer, skipped: &mut usize) {
    let referee = &explorer.opened.referee;
    let scale = Scale::of(referee);
    let title = format!("How the {} was worked out", scale.name());
    if let Some(text) = without_steps(explorer) {
        let inner = surface.panel(area, &title, "= closes");
        return surface.lines(inner, wrapped(&text, inner.width, theme::PLAIN));
    }
    let step = referee.model().kind.step_noun();
    let mut rule = format!("At each {step}: {} = {}", scale.short_name(), formula(referee));
    if referee.has_rate() {
        rule += ". What it is below 0 is the credit used.";
    }
    let mut lines = wrapped(&rule, area.width, theme::FAINT);
    let height = usize::from(area.height).saturating_sub(1 + lines.len());
    let others = rivals::by_danger(explorer);
    *skipped = (*skipped).min(others.len().saturating_sub(1));
    let runs: Vec<_> = others.iter().skip(*skipped).take(height.max(1)).map(|it| it.0).collect();
    let (mut rows, shown) = rows(explorer, &runs, height, usize::from(area.width) / NAME_SHARE);
    let aside = if shown < others.len() {
        format!("{}-{} of {}, J K scroll, = closes", *skipped + 1, *skipped + shown, others.len())
    } else {
        "= closes".to_owned()
    };
    let [run_width, move_width] =
        [0, 1].map(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0));
    for [run, made, sum] in rows.drain(..) {
        lines.push(Line::from(vec![
            Span::styled(pad(&run, run_width), theme::STRONG),
            Span::raw(pad(&made, move_width)),
            Span::raw(sum),
        ]));
    }
    let inner = surface.panel(area, &title, &aside);
    surface.lines(inner, lines);
}

/// What to say where there is no step to show.
fn without_steps(explorer: &Explorer) -> Option<String> {
    let (referee, position) = (&explorer.opened.referee, explorer.history.position());
    let scale = Scale::of(referee);
    if !referee.problem.goal.objective.has_bound() {
        Some("This objective has no bound, so the weights do not matter.".to_owned())
    } else if position.run().is_none() {
        Some(format!("{}, so she has no {}.", without_run(referee), scale.name()))
    } else if referee.has_rivals() && position.other_runs().is_empty() {
        Some(match referee.model().kind.is_contract() {
            true => "No run has kept the contract on this input, so Eve has no rival.".to_owned(),
            false => "The input has left the domain, so Eve has no rival.".to_owned(),
        })
    } else if position.clock.steps == 0 {
        let (name, start) = (scale.short_name(), brief(&scale.reading(&referee.rule.start)));
        let (step, formula) = (referee.model().kind.step_noun(), formula(referee));
        Some(format!("The {name} starts at {start}. At each {step}: {name} = {formula}"))
    } else {
        None
    }
}

/// A row for each step: the run, the move and the sum. It takes as many of `runs` as fit in
/// `height` rows, and returns their count. Without runs, the steps are those of Eve's own.
fn rows(
    explorer: &Explorer,
    runs: &[&Run],
    height: usize,
    name_width: usize,
) -> (Vec<[String; 3]>, usize) {
    if runs.is_empty() {
        return (rows_of(explorer, None, String::new(), name_width), 0);
    }
    let model = explorer.model();
    let states: Vec<_> = runs.iter().map(|run| rivals::state_name(model, run.at)).collect();
    let noun = if model.has_words() { "rival" } else { "path to" };
    let (mut rows, mut shown) = (Vec::new(), 0);
    for (run, state) in runs.iter().zip(names::distinct(&states, name_width)) {
        let more = rows_of(explorer, Some(run), format!("{noun} {state}  "), name_width);
        if shown > 0 && rows.len() + more.len() > height {
            break;
        }
        rows.extend(more);
        shown += 1;
    }
    (rows, shown)
}

fn rows_of(
    explorer: &Explorer,
    run: Option<&Run>,
    mut label: String,
    name_width: usize,
) -> Vec<[String; 3]> {
    let (history, mut rows) = (&explorer.history, Vec::new());
    for step in last_steps(history, run) {
        let made = match history.move_to(history.line()[step.depth]) {
            // In a hidden game each path takes an edge of its own.
            Some((Player::Adam, _)) if explorer.model().observations().is_some() => String::new(),
            Some((mover, name)) => format!("{:4} {}  ", mover.to_string(), fit(&name, name_width)),
            None => String::new(),
        };
        rows.push([std::mem::take(&mut label), made, step.spelled(&history.referee)]);
    }
    rows
}
