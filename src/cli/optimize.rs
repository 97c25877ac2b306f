//! `wsynt optimize`.

use serde::Serialize;

use super::explain::add_sections;
use super::explanation::Lap;
use super::job::Job;
use super::json::{Text, Verdict};
use super::report::{Failure, Report};
use crate::explain;
use crate::model::{Goal, Number, Objective, Problem, Quantity};
use crate::synth::{self, Optimum};

#[derive(Serialize)]
struct Tightest<'a> {
    objective: Option<String>,
    exact: bool,
    unrealizable: Option<Text<&'a Objective>>,
    unbounded: bool,
}

/// What `competitive` adds. The numbers are those of `objective`.
#[derive(Serialize)]
struct Competitive<'a> {
    ratio: Option<Text<Number>>,
    constant: Option<Text<Number>>,
    lap: Option<Lap<'a>>,
}

pub fn optimize(job: &Job, quantity: Quantity) -> Result<Report, Failure> {
    let Problem { model, goal } = &job.problem;
    let objective = quantity.objective(&Number::ONE, &goal.objective);
    let typical = Problem::new(model.clone(), Goal { measure: goal.measure.clone(), objective })?;
    let (optimum, lasso) = synth::optimize_with_loop(&job.problem, quantity, &job.budget);
    let mut report = report(&optimum, quantity, &typical);
    if quantity == Quantity::Competitive {
        // The ratio is proved without it, so a loop that takes too long to confirm is left out.
        let story =
            lasso.and_then(|lasso| explain::forcing_loop(&typical, &lasso, &job.budget).found());
        add_sections(&mut report, story.iter().map(|story| story.forcing_section(&typical)));
        let lap = story.as_ref().and_then(|story| story.lap.as_ref());
        report.fields(Competitive {
            ratio: optimum.kept().and_then(Objective::room).map(Text),
            constant: optimum.kept().map(|kept| Text(kept.additive_part())),
            lap: lap.map(Lap::new),
        });
    }
    Ok(report)
}

/// A competitive ratio is always given with its constant.
fn spelled(kept: &Objective, quantity: Quantity) -> String {
    let lacks_constant = quantity == Quantity::Competitive && kept.additive_part().is_zero();
    if lacks_constant { format!("{kept} + 0") } else { kept.to_string() }
}

/// `typical` has some bound on `quantity`.
fn report(optimum: &Optimum, quantity: Quantity, typical: &Problem) -> Report {
    let saying = |verdict, text: String| Report { text, ..Report::verdict(verdict) };
    let mut report = match optimum {
        Optimum::Exact(kept) => saying(Verdict::Realizable, spelled(kept, quantity) + "\n"),
        Optimum::Unbounded => {
            saying(Verdict::Realizable, format!("UNBOUNDED\n{}.\n", optimum.describe()))
        }
        Optimum::NoBound => {
            saying(Verdict::Unrealizable, format!("UNREALIZABLE\n{}.\n", optimum.describe()))
        }
        Optimum::Open { stop, .. } => {
            let lead = format!("What is proved: {}.\nThe answer is not exact", optimum.describe());
            let mut report = Report::stopped(&lead, *stop);
            report.lines(synth::open_question(typical));
            report
        }
    };
    report.fields(Tightest {
        objective: optimum.kept().map(|kept| spelled(kept, quantity)),
        exact: optimum.stop().is_none(),
        unrealizable: optimum.lost().map(Text),
        unbounded: matches!(optimum, Optimum::Unbounded),
    });
    report
}
