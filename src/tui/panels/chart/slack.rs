//! The slack over time, beside what Eve needed, with the critical moments marked. Under `rate`:
//! the credit used, beside the least credit.

use ratatui::layout::Rect;

use super::plot::{Glyph, Mark, Plot};
use super::time::TimeAxis;
use crate::model::Unreduced;
use crate::play::{NodeId, Scale};
use crate::tui::explorer::Explorer;
use crate::tui::panels::surface::Surface;

/// What the chart shows of one position. All is missing until the solver has evaluated it.
#[derive(Default)]
struct Sample {
    height: Option<Unreduced>,
    need: Option<Unreduced>,
    is_critical: bool,
}

/// The range of the numbers, spread over some rows.
struct Axis<'a> {
    low: &'a Unreduced,
    high: &'a Unreduced,
    last_row: usize,
}

/// The slack and the need at each round of `time`.
pub fn plot(explorer: &Explorer, time: &TimeAxis, rows: u16) -> Plot {
    let line = explorer.history.line();
    let samples: Vec<_> = time.depths.iter().map(|&depth| sample(explorer, line[depth])).collect();
    let Some(axis) = Axis::new(&samples, rows) else { return Plot::default() };
    let mut marks = Vec::new();
    for (column, sample) in samples.iter().enumerate() {
        let dot = Glyph::dot(sample.is_critical);
        for (number, glyph) in [(&sample.need, Glyph::Need), (&sample.height, dot)] {
            if let Some(number) = number {
                marks.push(Mark { column, row: axis.row_of(number), glyph });
            }
        }
    }
    Plot { labels: axis.labels(), marks }
}

/// Without a bound there is no slack, and the chart shows the value.
fn shows_slack(explorer: &Explorer) -> bool {
    explorer.opened.referee.problem.goal.objective.has_bound()
}

/// Draws the title and the legend, which `hint` joins, and returns the area below.
pub fn frame(surface: &mut Surface, area: Rect, explorer: &Explorer, hint: &str) -> Rect {
    let is_rate = explorer.opened.referee.has_rate();
    let title = match (shows_slack(explorer), Scale::of(&explorer.opened.referee)) {
        (false, _) => "Value",
        (true, Scale::Energy) if is_rate => "Credit",
        (true, Scale::Energy) => "Energy",
        (true, Scale::RelativeGap) => "Rel. gap",
    };
    let has_least = sample(explorer, explorer.history.line()[0]).need.is_some();
    let (full_legend, short_legend) = match is_rate {
        true if has_least => (format!("◆used ─least {hint}"), "─least"),
        true => (format!("◆used {hint}"), "◆used"),
        false => (format!("◆critical ─needs {hint}"), "◆crit ─needs"),
    };
    let legends = [full_legend.trim_end(), if hint.is_empty() { short_legend } else { hint }];
    let fits = |legend: &&str| legend.chars().count() + title.len() + 2 <= area.width.into();
    surface.panel(area, title, legends.into_iter().find(fits).unwrap_or_default())
}

fn sample(explorer: &Explorer, id: NodeId) -> Sample {
    let Some(reading) = explorer.findings.evaluations.get(&id) else { return Sample::default() };
    let (gauges, scale) = (&reading.gauges, Scale::of(&explorer.opened.referee));
    if let Some(rate) = &gauges.rate {
        let least = rate.least.as_ref().and_then(|least| least.finite());
        return Sample {
            height: Some(rate.used.clone().into()),
            need: least.map(|least| least.clone().into()),
            is_critical: gauges.is_critical,
        };
    }
    let height = if shows_slack(explorer) {
        gauges.slack.as_ref().map(|slack| scale.reading(slack))
    } else if explorer.sees_observations_only() {
        None
    } else {
        gauges.value.clone()
    };
    let least = gauges.need.as_ref().and_then(|need| need.slack.finite());
    Sample {
        height,
        need: least.map(|least| scale.reading(least).into()),
        is_critical: gauges.is_critical,
    }
}

/// Floats only place the dots, and compare far faster than long fractions. The clamp keeps their
/// differences finite.
fn float(number: &Unreduced) -> f64 {
    number.to_f64().clamp(-1e300, 1e300)
}

impl<'a> Axis<'a> {
    /// `None` if there is no number, or no row.
    fn new(samples: &'a [Sample], rows: u16) -> Option<Self> {
        let numbers = samples.iter().flat_map(|sample| sample.height.iter().chain(&sample.need));
        let by_size = |a: &&Unreduced, b: &&Unreduced| float(a).total_cmp(&float(b));
        let (low, high) = (numbers.clone().min_by(by_size)?, numbers.max_by(by_size)?);
        Some(Self { low, high, last_row: rows.checked_sub(1)?.into() })
    }

    fn row_of(&self, number: &Unreduced) -> usize {
        let range = (float(self.high) - float(self.low)).max(f64::MIN_POSITIVE);
        ((float(self.high) - float(number)) / range * self.last_row as f64).round() as usize
    }

    fn labels(&self) -> Vec<String> {
        let mut labels = vec![String::new(); self.last_row + 1];
        labels[self.row_of(self.low)] = self.low.decimal();
        labels[0] = self.high.decimal();
        labels
    }
}
