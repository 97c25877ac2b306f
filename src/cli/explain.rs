//! `wsynt explain`.

use super::args::Explain;
use super::explanation::Fields;
use super::hollow::warn_of_hollow_wins;
use super::ignored::note_ignored_input;
use super::job::Job;
use super::report::{Failure, Report, tell};
use super::verdict;
use crate::api;
use crate::explain::{Explanation, Origin};
use crate::model::Player;

pub fn explain(job: &mut Job, args: &Explain) -> Result<Report, Failure> {
    job.check_output_paths(&args.tree)?;
    let problem = &job.problem.clone();
    let origin = &Origin { source: job.source.clone(), options: job.options.clone() };
    let (solution, ruling) = api::decide(problem, &job.budget);
    let mut report = verdict::report(problem, &ruling);
    let mut explanation = Explanation::default();
    if let (Some(mut solution), Ok(winner)) = (solution, ruling.winner) {
        job.report_if_stopped(winner);
        explanation = api::find_explanation(&mut solution, &ruling, origin, &job.budget)?;
    }
    report.text += &api::explanation_text(&explanation, problem);
    report.fields(Fields::new(&explanation, problem));
    if let Some(ignored) = &explanation.ignored {
        note_ignored_input(&mut report, &problem.model, &ignored.clone().into_result());
    }
    if let Some(hollow) = &explanation.hollow {
        warn_of_hollow_wins(&mut report, &problem.model, hollow);
    }
    match &args.tree {
        Some(path) if !explanation.tree.rows.is_empty() => {
            job.write(path, &explanation.tree.to_dot(problem))?
        }
        Some(_) if explanation.fatal_input().is_some() => {
            tell("warning", "no tree was written, because one input beats every controller")
        }
        Some(_) if explanation.cause.is_some() && problem.goal.objective.rate().is_some() => {
            tell("warning", "no tree was written, because no finite play violates a rate")
        }
        Some(_) => tell(
            "warning",
            format!("no tree was written, because {} has no known win", Player::Adam),
        ),
        None => {}
    }
    Ok(report)
}
