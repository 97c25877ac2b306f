//! Arguments, output and exit status.

mod args;
mod check;
mod explain;
mod explore;
mod files;
mod job;
mod numbers;
mod report;
mod run;
mod solve;

use std::process::ExitCode;

use clap::Parser;

use args::{Cli, Command};
use job::Job;
use report::{Failure, Report};

/// Runs the `wsynt` program with the arguments of this process.
#[must_use]
pub fn main() -> ExitCode {
    let Cli { command, play } = Cli::parse();
    match dispatch(command.unwrap_or(Command::Play(play))) {
        Ok(report) => report.print(),
        Err(failure) => failure.print(),
    }
}

fn dispatch(command: Command) -> Result<Report, Failure> {
    match command {
        Command::Play(args) => explore::play(&args),
        Command::Solve(args) => Job::run(&args.input, |job| solve::solve(job, &args)),
        Command::Run(args) => Job::run(&args.input, |job| run::run(job, &args)),
        Command::Optimize { input, quantity } => {
            Job::run(&input, |job| numbers::optimize(job, quantity))
        }
        Command::Check(args) => Job::run(&args.input, |job| check::check(job, &args)),
        Command::Explain(args) => Job::run(&args.input, |job| explain::explain(job, &args)),
        Command::Values(input) => Job::run(&input, numbers::values),
        Command::Nonempty { input, bound } => {
            Job::run(&input, |job| check::nonempty(job, bound.as_deref()))
        }
        Command::Convert(args) => Job::run(&args.input, |job| files::convert(job, &args)),
        Command::New { file, from } => files::new(&file, from.as_deref()),
        Command::Examples => files::examples(),
        Command::Completions { shell } => Ok(files::completions(shell)),
        Command::Man => files::man(),
    }
}
