//! `wsynt optimize` and `wsynt values`: the commands that print bounds.

use std::fmt::Write;

use super::flags::FLAGS;
use super::job::Job;
use super::report::{Failure, Report, Status};
use crate::model::text::printable;
use crate::model::{Goal, Number, Problem};
use crate::synth::{self, Quantity, Solution};

pub fn optimize(job: &Job, quantity: Quantity) -> Result<Report, Failure> {
    let Problem { model, goal } = &job.problem;
    let typical = Goal {
        measure: goal.measure.clone(),
        objective: quantity.objective(&Number::ONE, &goal.objective),
    };
    let typical = Problem::new(model.clone(), typical)?;
    let optimum = synth::optimize(&job.problem, quantity, &job.budget);
    let mut report = match (optimum.stop, &optimum.kept) {
        (Some(stop), _) => {
            let stop = stop.with_remedy(&FLAGS);
            let mut report = Report::verdict(Status::Unknown, "unknown");
            report.line(format!(
                "What is proved: {}.\nThe answer is not exact, because {stop}.",
                optimum.describe()
            ));
            Solution::open_question(&typical).into_iter().for_each(|reason| report.line(reason));
            report.field("reason", stop);
            report
        }
        (None, Some(kept)) => {
            Report { text: format!("{kept}\n"), ..Report::verdict(Status::Yes, "realizable") }
        }
        (None, None) if optimum.is_unbounded => Report {
            text: "UNBOUNDED\nEve keeps every bound.\n".into(),
            ..Report::verdict(Status::Yes, "realizable")
        },
        (None, None) => Report {
            text: "UNREALIZABLE\nEve keeps no bound at all.\n".into(),
            ..Report::verdict(Status::No, "unrealizable")
        },
    };
    report.field("objective", optimum.kept.as_ref().map(ToString::to_string));
    report.field("exact", optimum.stop.is_none());
    report.field("unrealizable", optimum.lost.as_ref().map(ToString::to_string));
    report.field("unbounded", optimum.is_unbounded);
    Ok(report)
}

pub fn values(job: &mut Job) -> Result<Report, Failure> {
    let model = &job.problem.model;
    // What is safe in a specification is only known where a play can get.
    let reachable = model.has_words().then(|| model.arena.reachable(model.initial));
    let vertices: Vec<_> = model
        .named_vertices()
        .filter(|&vertex| reachable.as_ref().is_none_or(|reachable| reachable[vertex]))
        .collect();
    let values = synth::values(&job.problem, &vertices, &job.budget)?;
    let rows = vertices.iter().map(|&vertex| &model.vertices[vertex]).zip(values);
    let mut report = Report::plain("");
    if job.wants_json {
        report.field(
            "values",
            rows.map(|(name, value)| (name, value.to_string())).collect::<serde_json::Value>(),
        );
    } else {
        for (name, value) in rows {
            report.text += &printable(name);
            writeln!(report.text, "\t{value}").expect("writing to a string cannot fail");
        }
    }
    Ok(report)
}
