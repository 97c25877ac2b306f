//! `wsynt explain`.

use super::args::Explain;
use super::explanation::Fields;
use super::hollow::warn_of_hollow_wins;
use super::ignored::note_ignored_input;
use super::job::Job;
use super::report::{Failure, Report, print_early, tell};
use super::verdict;
use crate::api;
use crate::explain::{Explanation, Origin};
use crate::model::{Player, Problem};

pub fn explain(job: &mut Job, args: &Explain) -> Result<Report, Failure> {
    job.check_output_paths(&args.tree)?;
    let problem = &job.problem.clone();
    let origin = &Origin { source: job.source.clone(), options: job.options.clone() };
    let (solution, ruling) = api::decide(problem, &job.budget);
    let mut printer = Printer { verdict: verdict::report(problem, &ruling), printed: 0 };
    let mut explanation = Explanation::default();
    if let (Some(mut solution), Ok(winner)) = (solution, ruling.winner) {
        job.report_if_stopped(winner);
        let show = &mut |found: &Explanation| printer.show(found, job, args.tree.is_some());
        explanation = api::find_explanation(&mut solution, &ruling, origin, &job.budget, show)?;
    }
    let mut report = printer.rest(&explanation, problem);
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

/// Prints the sections of an explanation as they are found.
#[derive(Clone)]
struct Printer {
    verdict: Report,
    /// How many bytes of the text are out.
    printed: usize,
}

impl Printer {
    fn show(&mut self, found: &Explanation, job: &Job, owes_a_file: bool) {
        let text = self.verdict.text.clone() + &api::explanation_text(found, &job.problem);
        if !job.wants_json && text.len() > self.printed {
            print_early(&text[self.printed..]);
            self.printed = text.len();
        }
        // A status that says yes or no also says that the files were written.
        if owes_a_file {
            return;
        }
        let (printer, found, problem) = (self.clone(), found.clone(), job.problem.clone());
        job.watchdog.if_stopped(move |stop| printer.rest(&found.clone().cut_short(stop), &problem));
    }

    /// The report without the text that is out.
    fn rest(&self, found: &Explanation, problem: &Problem) -> Report {
        let mut report = self.verdict.clone();
        report.text += &api::explanation_text(found, problem);
        report.text.drain(..self.printed);
        report.fields(Fields::new(found, problem));
        report
    }
}
