//! `wsynt explain`.

use super::args::Explain;
use super::explanation::Fields;
use super::job::Job;
use super::limits::{TEXT_WIDTH, TREE_LINES};
use super::report::{Failure, Report, tell};
use super::verdict;
use crate::explain::{self, Explanation, Folds, Line, Origin, Section};
use crate::model::Player;

pub fn explain(job: &mut Job, args: &Explain) -> Result<Report, Failure> {
    job.plan_outputs(&args.tree)?;
    let problem = &job.problem.clone();
    let origin = &Origin { source: job.source.clone(), options: job.options.clone() };
    let (solution, ruling) = verdict::decide(job);
    let mut report = verdict::report(problem, &ruling);
    let mut explanation = Explanation::default();
    if ruling.settling_bounds(problem).is_some() {
        let why = "The verdict follows from bounds alone, so there is no play that explains it.";
        explanation.omitted.push(why.to_owned());
    } else if let (Some(mut solution), Ok(winner)) = (solution, ruling.winner) {
        job.note_winner(winner);
        explanation = explain::explain(&mut solution, Some(origin), &job.budget, &mut |_| {})?;
    }
    add_sections(
        &mut report,
        explanation.sections(problem, &Folds::fitting(&explanation.tree, TREE_LINES)),
    );
    report.fields(Fields::new(&explanation, &problem.model));
    match &args.tree {
        Some(path) if !explanation.tree.rows.is_empty() => {
            job.write(path, &explanation.tree.to_dot())?
        }
        Some(_) => tell(
            "warning",
            format!("no tree was written, because {} has no known win", Player::Adam),
        ),
        None => {}
    }
    Ok(report)
}

/// Adds each section to the text, under its title.
pub fn add_sections(report: &mut Report, sections: impl IntoIterator<Item = Section>) {
    for section in sections {
        report.line(format!("\n{}", section.title));
        report.lines(section.lines.iter().map(wrapped));
    }
}

fn wrapped(line: &Line) -> String {
    const MARGIN: usize = 2;
    let first = " ".repeat(MARGIN + line.indent);
    let later = " ".repeat(MARGIN + line.indent + line.hang);
    let options =
        textwrap::Options::new(TEXT_WIDTH).initial_indent(&first).subsequent_indent(&later);
    textwrap::fill(&line.text, options.word_splitter(textwrap::WordSplitter::NoHyphenation))
}
