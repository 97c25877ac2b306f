//! `wsynt optimize` and `wsynt values`: the commands that print bounds.

use std::fmt::Write;

use indexmap::IndexMap;
use serde::Serialize;

use super::job::Job;
use super::json::{Text, Verdict};
use super::report::{Failure, Report};
use crate::model::text::printable;
use crate::model::{Extended, Goal, Number, Objective, Problem, Quantity};
use crate::synth::{self, Optimum};

#[derive(Serialize)]
struct Tightest<'a> {
    objective: Option<Text<&'a Objective>>,
    exact: bool,
    unrealizable: Option<Text<&'a Objective>>,
    unbounded: bool,
}

#[derive(Serialize)]
struct Values<'a> {
    values: IndexMap<&'a str, Text<Extended>>,
}

pub fn optimize(job: &Job, quantity: Quantity) -> Result<Report, Failure> {
    let Problem { model, goal } = &job.problem;
    let objective = quantity.objective(&Number::ONE, &goal.objective);
    let typical = Problem::new(model.clone(), Goal { measure: goal.measure.clone(), objective })?;
    let optimum = synth::optimize(&job.problem, quantity, &job.budget);
    let saying = |verdict, text: String| Report { text, ..Report::verdict(verdict) };
    let mut report = match &optimum {
        Optimum::Exact(kept) => saying(Verdict::Realizable, format!("{kept}\n")),
        Optimum::Unbounded => {
            saying(Verdict::Realizable, format!("UNBOUNDED\n{}.\n", optimum.describe()))
        }
        Optimum::NoBound => {
            saying(Verdict::Unrealizable, format!("UNREALIZABLE\n{}.\n", optimum.describe()))
        }
        Optimum::Open { stop, .. } => {
            let lead = format!("What is proved: {}.\nThe answer is not exact", optimum.describe());
            let mut report = Report::stopped(&lead, *stop);
            report.lines(synth::open_question(&typical));
            report
        }
    };
    report.fields(Tightest {
        objective: optimum.kept().map(Text),
        exact: optimum.stop().is_none(),
        unrealizable: optimum.lost().map(Text),
        unbounded: matches!(optimum, Optimum::Unbounded),
    });
    Ok(report)
}

pub fn values(job: &mut Job) -> Result<Report, Failure> {
    let model = &job.problem.model;
    let mut vertices: Vec<_> = model.named_vertices().collect();
    if model.has_words() {
        // What is safe in a specification is only known where a play can get.
        let reachable = model.arena.reachable(model.initial);
        vertices.retain(|&vertex| reachable[vertex]);
    }
    let values = synth::values(&job.problem, &vertices, &job.budget)?;
    let rows = vertices.iter().map(|&vertex| &model.vertices[vertex]).zip(values);
    let mut report = Report::plain("");
    if job.wants_json {
        report.fields(Values { values: rows.map(|(name, value)| (name, Text(value))).collect() });
    } else {
        for (name, value) in rows {
            report.text += &printable(name);
            writeln!(report.text, "\t{value}").expect("writing to a string cannot fail");
        }
    }
    Ok(report)
}
