//! `wsynt solve`.

use std::time::Duration;

use serde_json::json;

use super::args::Solve;
use super::files::model_text;
use super::job::Job;
use super::report::{Failure, Report, tell};
use crate::check::check;
use crate::format::Fault;
use crate::format::export::{self, FileType};
use crate::model::text::counted;
use crate::model::{Kind, Player, Problem, Stop, Transducer};
use crate::play::{MoveError, Session, narrate};
use crate::synth::{Quantity, Solution, determinized, optimize};

/// How long an UNKNOWN looks for an interval if the user set no deadline.
const INTERVAL_TIME: Duration = Duration::from_secs(5);

pub fn solve(job: &mut Job, args: &Solve) -> Result<Report, Failure> {
    let problem = job.problem.clone();
    job.plan_outputs(args.strategy.iter().chain(&args.determinized).chain(&args.game))?;
    let endings =
        args.strategy.iter().map(|path| FileType::of(path)).collect::<Result<Vec<_>, _>>()?;
    if args.determinized.is_some() && !matches!(problem.model.kind, Kind::Automaton) {
        return Err(Fault::new("--determinized needs an automaton")
            .help("for other models use --strategy")
            .into());
    }
    let (mut solution, winner) = match decide(job) {
        Ok(decided) => decided,
        Err(stop) => return Ok(unknown(job, stop)),
    };
    let mut report = verdict(&problem, winner);
    if let Some(path) = &args.game {
        solution.prepare_game(&job.budget)?;
        job.write(path, &solution.built_game().to_dot())?;
    }
    let writes_strategy = !args.strategy.is_empty() || args.determinized.is_some();
    if winner == Player::Adam && writes_strategy {
        tell("warning", "no strategy was written, because Eve has none");
    }
    let strategy =
        if writes_strategy || args.verify { solution.strategy(&job.budget)? } else { None };
    if args.verify {
        verify(job, solution, strategy.as_ref(), &mut report)?;
    }
    let Some(strategy) = strategy else { return Ok(report) };
    report.field("strategy_states", strategy.states.len());
    for (path, ending) in args.strategy.iter().zip(endings) {
        job.write(path, &export::strategy(&strategy, &problem.model, ending, args.mealy))?;
    }
    if let Some(path) = &args.determinized {
        job.write(path, &model_text(&determinized(&problem, &strategy)?, path)?)?;
    }
    Ok(report)
}

/// Whether an UNKNOWN is likely enough, and an interval possible, to keep time back for one.
fn has_interval(problem: &Problem) -> bool {
    problem.goal.objective.has_rivals() || problem.model.observations().is_some()
}

pub fn decide(job: &Job) -> Result<(Solution, Player), Stop> {
    let budget = match Solution::open_question(&job.problem) {
        Some(_) => job.budget.leaving(2),
        None if has_interval(&job.problem) => job.budget.leaving(10),
        None => job.budget.clone(),
    };
    let mut solution = Solution::of(&job.problem, &budget)?;
    solution.quick_winner(&budget).map(|winner| (solution, winner))
}

pub fn verdict(problem: &Problem, winner: Player) -> Report {
    let mut report = Report::winner(winner);
    report.field("objective", problem.goal.objective.to_string());
    report.field("measure", problem.goal.measure.name());
    let vacuity = narrate::vacuity(&problem.model);
    report.field("vacuous", vacuity.is_some());
    vacuity.into_iter().for_each(|sentence| report.line(sentence));
    report
}

/// UNKNOWN, with what is known.
pub fn unknown(job: &Job, stop: Stop) -> Report {
    let problem = &job.problem;
    let mut report = Report::unknown(stop);
    Solution::open_question(problem).into_iter().for_each(|reason| report.line(reason));
    if let Some(quantity) = Quantity::of(&problem.goal.objective).filter(|_| has_interval(problem))
    {
        let optimum = optimize(problem, quantity, &job.budget.share(1, INTERVAL_TIME));
        report.line(format!("What is proved: {}.", optimum.describe()));
        let [kept, lost] =
            [&optimum.kept, &optimum.lost].map(|bound| bound.as_ref().map(ToString::to_string));
        report.field("known", json!({ "realizable": kept, "unrealizable": lost }));
    }
    report
}

fn verify(
    job: &Job,
    solution: Solution,
    strategy: Option<&Transducer>,
    report: &mut Report,
) -> Result<(), Failure> {
    let refuted = |what: String| {
        Fault::new(format!("verification failed: {what}"))
            .help("this is a bug in wsynt; please report it with the model")
    };
    let outcome = match strategy {
        Some(strategy) => match check(&job.problem, strategy, &job.budget)? {
            Some(counterexample) => {
                return Err(refuted(counterexample.reason(&job.problem.goal.objective)).into());
            }
            None => Some(format!(
                "Verified: the checker accepts Eve's strategy ({}).",
                counted(strategy.states.len(), "state")
            )),
        },
        None => {
            let mut session = Session::new(solution);
            match session.play_out(&job.budget) {
                Ok(Player::Adam) => Some(format!(
                    "Verified: Adam beats the machine's best Eve in {}.",
                    counted(session.history.cursor(), "move")
                )),
                Err(MoveError::Stopped(stop)) => return Err(stop.into()),
                Err(MoveError::Full) => None,
                _ => return Err(refuted("Adam's strategy lost a play".to_owned()).into()),
            }
        }
    };
    report.field("verified", outcome.is_some());
    report.line(outcome.unwrap_or_else(|| {
        "Not verified: Adam's win is too long to play out. `wsynt explain` shows it folded."
            .to_owned()
    }));
    Ok(())
}
