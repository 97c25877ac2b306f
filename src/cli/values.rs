//! `wsynt values`.

use std::fmt::Write;

use indexmap::IndexMap;
use serde::Serialize;

use super::job::Job;
use super::json::Text;
use super::report::{Failure, Report};
use crate::model::text::printable;
use crate::model::{Extended, Pace};
use crate::synth;

#[derive(Serialize)]
struct Values<'a> {
    values: IndexMap<&'a str, Text<Extended>>,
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
    job.budget.report("writing the values down");
    let rows = vertices.iter().map(|&vertex| &model.vertices[vertex]).zip(values);
    let mut report = Report::plain("");
    if job.wants_json {
        report.fields(Values { values: rows.map(|(name, value)| (name, Text(value))).collect() });
    } else {
        for (index, (name, value)) in rows.enumerate() {
            job.budget.check_at(index)?;
            report.text += &printable(name);
            writeln!(report.text, "\t{value}").expect("writing to a string cannot fail");
        }
    }
    Ok(report)
}
