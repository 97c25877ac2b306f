//! `wsynt solve`.

use serde::Serialize;

use super::args::Solve;
use super::files::model_text;
use super::flags::FLAGS;
use super::hollow::warn_of_hollow_wins;
use super::ignored::note_ignored_input;
use super::job::Job;
use super::json::Text;
use super::report::{Failure, Report, tell};
use super::{policy, verdict};
use crate::api::decide;
use crate::check::{check, check_certificate};
use crate::format::Fault;
use crate::format::export::{FileType, dot};
use crate::model::number::with_decimal;
use crate::model::text::counted;
use crate::model::{Budget, Extended, Kind, Number, Player, Stop, Transducer, VertexId};
use crate::synth::{Solution, SolvedGame, described_file, determinized, ignored_input};

/// The fields that are there only if they were asked for.
#[derive(Serialize)]
struct Extras {
    #[serde(skip_serializing_if = "Option::is_none")]
    verified: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    strategy_states: Option<usize>,
}

/// What a rate that is kept adds.
#[derive(Serialize)]
struct Credit {
    credit: Text<Number>,
}

pub fn solve(job: &mut Job, args: &Solve) -> Result<Report, Failure> {
    let problem = job.problem.clone();
    let others = [&args.policy, &args.determinized, &args.game].into_iter().flatten();
    job.check_output_paths(args.strategy.iter().chain(others))?;
    if let Some(path) = &args.policy {
        policy::require_toml_or_c(path)?;
    }
    let file_types =
        args.strategy.iter().map(|path| FileType::of(path)).collect::<Result<Vec<_>, _>>()?;
    if args.determinized.is_some() {
        require_automaton(&problem.model.kind)?;
    }
    let (solution, ruling) = decide(&problem, &job.budget);
    let mut report = verdict::report(&problem, &ruling);
    let (Some(mut solution), Ok(winner)) = (solution, ruling.winner) else { return Ok(report) };
    job.report_if_stopped(winner);
    if solution.referee.has_rate() && winner == Player::Eve {
        add_credit(&mut report, &mut solution, &job.budget)?;
    }
    if let Some(path) = &args.game {
        let game = solution.solved_game(&job.budget)?;
        game.caveat().iter().for_each(|caveat| tell("note", caveat));
        job.write(path, &game_as_dot(&game))?;
    }
    let writes_strategy = !args.strategy.is_empty() || args.determinized.is_some();
    if winner == Player::Adam && writes_strategy {
        tell("warning", "no strategy was written, because Eve has none");
    }
    match (&args.policy, winner) {
        (Some(path), Player::Eve) => {
            policy::write(job, path, (&mut solution, &ruling), &mut report)?
        }
        (Some(_), Player::Adam) => tell("warning", "no policy was written, because Eve has none"),
        (None, _) => {}
    }
    let needs_strategy = winner == Player::Eve && (writes_strategy || args.verify);
    let strategy = if needs_strategy { ruling.strategy(&mut solution, &job.budget)? } else { None };
    let referee = solution.referee.clone();
    if winner == Player::Eve {
        // The files and the verification are still to come, and keep half of the time.
        let found = ignored_input(&solution, &job.budget.leaving(2));
        note_ignored_input(&mut report, &problem.model, &found);
        let budget = job.budget.leaving(2);
        let hollow = ruling.if_won(&mut solution, |won| won.hollow_wins(&budget).map(Some));
        warn_of_hollow_wins(&mut report, &problem.model, &hollow.map(Option::unwrap_or_default));
    }
    let mut verified = None;
    if args.verify {
        verified = Some(match &strategy {
            Some(strategy) => verify_eve(job, strategy, &mut report)?,
            None => verify_adam(job, solution, &mut report)?,
        });
    }
    let strategy_states = strategy.as_ref().map(|strategy| strategy.states.len());
    report.fields(Extras { verified, strategy_states });
    let Some(strategy) = strategy else { return Ok(report) };
    for (path, file_type) in args.strategy.iter().zip(file_types) {
        job.write(path, &described_file(&strategy, &referee, file_type, args.mealy))?;
    }
    if let Some(path) = &args.determinized {
        job.write(path, &model_text(&determinized(&problem, &strategy)?, path)?)?;
    }
    Ok(report)
}

/// The least credit for a rate that is kept, and that of Eve's strategy if it is another.
fn add_credit(report: &mut Report, solution: &mut Solution, budget: &Budget) -> Result<(), Stop> {
    let start = solution.referee.start();
    let Some(least) = solution.least_credit(&start, budget)? else { return Ok(()) };
    report.line(verdict::credit_line(&least));
    let played = solution.without_tricks(budget)?.least_credit(&start, budget)?;
    if let Some(played) = played.filter(|played| *played > least) {
        let played = with_decimal(&played);
        report.line(format!("Eve's strategy takes a credit of {played}, to avoid a hollow win."));
    }
    report.fields(Credit { credit: Text(least) });
    Ok(())
}

fn require_automaton(kind: &Kind) -> Result<(), Fault> {
    match kind {
        Kind::Automaton => Ok(()),
        Kind::Spec(_) | Kind::Contract(_) | Kind::Game | Kind::Hidden(_) => {
            Err(Fault::new("--determinized needs an automaton")
                .help("for other models use --strategy"))
        }
    }
}

/// The part that a play can reach.
fn game_as_dot(game: &SolvedGame) -> String {
    let arena = game.arena;
    let drawn = |id: VertexId| {
        let lines = vec![game.name(id), game.region(id)];
        let node = dot::Node { lines, owner: arena.owner(id), critical: arena.is_critical(id) };
        let region = match game.need(id).slack {
            Extended::MinusInfinity => dot::Region::Eve,
            Extended::Finite(_) => dot::Region::DependsOnSlack,
            Extended::PlusInfinity => dot::Region::Adam,
        };
        let edges = arena.edge_ids(id).map(|edge| (arena.edge(edge).to, game.caption(id, edge)));
        dot::SolvedVertex { id, node, region, edges: edges.collect() }
    };
    let reachable = arena.reachable(game.initial());
    let vertices = arena.vertices().filter(|&id| reachable[id]).map(drawn);
    dot::solved_game(vertices, game.initial(), game.caveat().as_deref())
}

fn refuted(what: &str) -> Failure {
    let fault = Fault::new(format!("verification failed: {what}"));
    fault.help("this is a bug in wsynt; please report it with the model").into()
}

fn verify_eve(job: &Job, strategy: &Transducer, report: &mut Report) -> Result<bool, Failure> {
    if let Some(counterexample) = check(&job.problem, strategy, &job.budget)? {
        return Err(refuted(&counterexample.reason(&job.problem.goal.objective)));
    }
    let size = counted(strategy.states.len(), "state");
    report.line(format!("Verified: the checker accepts Eve's strategy ({size})."));
    Ok(true)
}

/// False if the budget ends first. The verdict stands all the same.
fn verify_adam(job: &Job, mut solution: Solution, report: &mut Report) -> Result<bool, Failure> {
    let verdict = report.clone();
    job.watchdog.if_stopped(move |stop| {
        let mut report = verdict.clone();
        report.line(not_verified(stop));
        report.fields(Extras { verified: Some(false), strategy_states: None });
        report
    });
    match checked_claims(job, &mut solution) {
        Ok(0) if job.problem.model.kind.is_contract() => {
            report.line("Verified: Eve has lost before the first move.");
        }
        Ok(0) => report.line("Verified: the objective fails before the first move."),
        Ok(claims) => {
            let size = counted(claims, "claim");
            report.line(format!("Verified: the checker accepts Adam's certificate ({size})."));
        }
        Err(Failure::Stopped(stop)) => {
            report.line(not_verified(stop));
            return Ok(false);
        }
        Err(failure) => return Err(failure),
    }
    Ok(true)
}

fn not_verified(stop: Stop) -> String {
    format!("Not verified, because {}.", stop.with_remedy(&FLAGS))
}

/// The size of a certificate that the checker has accepted.
fn checked_claims(job: &Job, solution: &mut Solution) -> Result<usize, Failure> {
    let Some(certificate) = solution.certificate(&job.budget)? else {
        return Err(refuted("the solver has no certificate for its verdict"));
    };
    match check_certificate(&job.problem, &certificate, &job.budget)? {
        Some(flaw) => Err(refuted(&flaw.to_string())),
        None => Ok(certificate.len()),
    }
}
