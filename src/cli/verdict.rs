//! The verdict on a problem, with which `solve` and `explain` both start.

use serde::Serialize;

use super::job::Job;
use super::json::{Text, Verdict};
use super::limits::{INTERVAL_SHARE, INTERVAL_SHARE_IF_OPEN, INTERVAL_TIME};
use super::report::Report;
use crate::model::{Objective, Player, Problem, Quantity, Stop};
use crate::play::narrate;
use crate::synth::{Solution, open_question, optimize};

#[derive(Serialize)]
struct Decided<'a> {
    objective: Text<&'a Objective>,
    measure: &'a str,
    vacuous: bool,
}

#[derive(Serialize)]
struct Undecided<'a> {
    known: Interval<'a>,
}

#[derive(Serialize)]
struct Interval<'a> {
    realizable: Option<Text<&'a Objective>>,
    unrealizable: Option<Text<&'a Objective>>,
}

/// What to find proved bounds on, if an UNKNOWN is likely enough to keep time back for them.
fn interval_quantity(problem: &Problem) -> Option<Quantity> {
    let objective = &problem.goal.objective;
    let is_searched = objective.has_rivals() || problem.model.observations().is_some();
    if is_searched { objective.quantity() } else { None }
}

/// The winner, found within the part of the budget that [`unknown`] does not need.
pub fn decide(job: &Job) -> Result<(Solution, Player), Stop> {
    let budget = match (open_question(&job.problem), interval_quantity(&job.problem)) {
        (Some(_), _) => job.budget.leaving(INTERVAL_SHARE_IF_OPEN),
        (None, Some(_)) => job.budget.leaving(INTERVAL_SHARE),
        (None, None) => job.budget.clone(),
    };
    let mut solution = Solution::of(&job.problem, &budget)?;
    let winner = solution.quick_winner(&budget)?;
    Ok((solution, winner))
}

/// REALIZABLE or UNREALIZABLE.
pub fn known(Problem { model, goal }: &Problem, winner: Player) -> Report {
    let mut report = Report::verdict(Verdict::won_by(winner));
    let vacuity = narrate::vacuity(model);
    report.lines(vacuity);
    let (objective, measure) = (Text(&goal.objective), goal.measure.name());
    report.fields(Decided { objective, measure, vacuous: vacuity.is_some() });
    report
}

/// UNKNOWN, with what is known.
pub fn unknown(job: &Job, stop: Stop) -> Report {
    let problem = &job.problem;
    let mut report = Report::unknown(stop);
    report.lines(open_question(problem));
    if let Some(quantity) = interval_quantity(problem) {
        let optimum = optimize(problem, quantity, &job.budget.share(1, INTERVAL_TIME));
        report.line(format!("What is proved: {}.", optimum.describe()));
        let (realizable, unrealizable) = (optimum.kept().map(Text), optimum.lost().map(Text));
        report.fields(Undecided { known: Interval { realizable, unrealizable } });
    }
    report
}
