//! `wsynt test`.

use std::time::Duration;

use serde::Serialize;

use super::args::Test;
use super::job::Job;
use super::json::{Text, Verdict};
use super::plays::{InputAndOutput, add_loss, require_letters};
use super::report::{Failure, Report, tell};
use crate::format::{Fault, Trace, scalar};
use crate::model::number::with_decimal;
use crate::model::text::counted;
use crate::model::{Number, Player};
use crate::play::summary;
use crate::play::testing::{
    CommandLine, Coverage, Judge, Mishap, Program, Trial, explore, first_difference, shrunk,
};
use crate::synth::Solution;

const ROUNDS: usize = 300_000;
/// Without a deadline or a number of rounds, the search ends after this long, and shrinking after a quarter of it.
const SEARCH_TIME: Duration = Duration::from_secs(20);

#[derive(Serialize)]
struct Covered<'a> {
    plays: usize,
    rounds: usize,
    states_reached: usize,
    inputs_untried: usize,
    rules_fired: Option<usize>,
    credit: Option<Text<&'a Number>>,
    /// Whether it gave the same answers when a play was played again. Null if that was not tried.
    deterministic: Option<bool>,
}

pub fn test(job: &mut Job, args: &Test) -> Result<Report, Failure> {
    require_letters(&job.problem.model, "testing a program")?;
    job.check_output_paths(&args.save)?;
    let (problem, budget) = (job.problem.clone(), &job.budget.clone());
    let credit = args.credit.as_deref().map(scalar::number).transpose()?;
    if credit
        .as_ref()
        .is_some_and(|it| *it < Number::ZERO || problem.goal.objective.rate().is_none())
    {
        return Err(
            Fault::new("--credit takes a number from 0 up, and needs a `rate` objective").into()
        );
    }
    let mut solution = Solution::of(&problem, budget)?;
    let judge = &mut Judge::new(&mut solution, credit, budget)?;
    let program =
        &mut Program::new(CommandLine { words: args.program.clone(), patience: args.patience });
    budget.report("testing the program");
    let searching =
        budget.share(2, if args.rounds.is_some() { Duration::MAX } else { SEARCH_TIME });
    let (mut lost, coverage) =
        explore(judge, program, args.rounds.unwrap_or(ROUNDS), args.seed, &searching);
    let mut is_deterministic = None;
    if let Some(mishap @ Mishap::NotStarted(_)) = lost.as_ref().and_then(|it| it.mishap.as_ref()) {
        return Err(Fault::new(mishap).help("it is started without a shell: write `-- python3 controller.py`, or `-- ./controller`").into());
    }
    let mut doubt = None;
    // To wait for a silent program again would only try the user's patience.
    if let Some(trial) = lost
        .as_ref()
        .or(coverage.last.as_ref())
        .filter(|it| !matches!(it.mishap, Some(Mishap::Silent(_) | Mishap::Flood)))
    {
        match first_difference(trial, judge, program) {
            Ok(None) => is_deterministic = Some(true),
            Ok(Some(round)) => {
                is_deterministic = Some(false);
                doubt = Some(format!(
                    "On a replay the program answered differently in round {round}, so it depends on more than its inputs, and a play may not repeat."
                ));
            }
            Err(flood) => {
                lost = Some(Trial {
                    mishap: Some(flood),
                    is_lost: true,
                    blunder: None,
                    ..trial.clone()
                })
            }
        }
    }
    let mut report = match lost {
        Some(mut lost) => {
            if is_deterministic == Some(true) {
                budget.report("shrinking the counterexample");
                lost = shrunk(lost, &coverage, judge, program, &budget.share(2, SEARCH_TIME / 4));
            }
            if let Some(path) = &args.save {
                job.write(path, &Trace::new(lost.names(&judge.referee), &problem.goal).to_toml())?;
            }
            let mut report = Report::verdict(Verdict::Violated);
            add_loss(&mut report, &lost, judge, "program");
            report
        }
        None => budget.check().map(|()| passed(&coverage, judge))?,
    };
    doubt.iter().filter(|_| job.wants_json).for_each(|doubt| tell("warning", doubt));
    report.lines(doubt);
    report.fields(Covered {
        plays: coverage.plays,
        rounds: coverage.rounds,
        states_reached: coverage.states().len(),
        inputs_untried: coverage.untried(),
        rules_fired: problem.model.rules.as_ref().map(|_| coverage.rules.len()),
        credit: judge.credit.as_ref().map(Text),
        deterministic: is_deterministic,
    });
    Ok(report)
}

fn passed(coverage: &Coverage, judge: &Judge) -> Report {
    let (model, mut report) = (judge.referee.model(), Report::verdict(Verdict::Passed));
    let all = model
        .arena
        .vertices()
        .filter(|&it| model.arena.owner(it) == Player::Adam && !model.arena.is_fatal(it));
    let rules = model.rules.as_ref().map(|it| {
        format!(", and fired {} of its {}", coverage.rules.len(), counted(it.rules.len(), "rule"))
    });
    report.line(format!(
        "{} in {} reached {} of the model's {}{}.",
        counted(coverage.rounds, "round"),
        counted(coverage.plays, "play"),
        coverage.states().len(),
        counted(all.count(), "state"),
        rules.unwrap_or_default()
    ));
    report.line(match coverage.untried() {
        0 => "Every allowed input was tried in every state that the program led to.".to_owned(),
        left => format!(
            "In those states, {} not tried. A larger --rounds lets it go on.",
            counted(left, "input") + if left == 1 { " was" } else { " were" }
        ),
    });
    report.lines(summary::closest_calls(model, coverage.states()));
    report.lines(judge.credit.iter().map(|it| {
        format!("The rate was judged with a credit of {}; --credit sets another.", with_decimal(it))
    }));
    report
        .line("This is no proof: the program may have states of its own that no play has reached.");
    report.fields(InputAndOutput::default());
    report
}
