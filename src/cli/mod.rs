//! Arguments, output and exit status.

mod args;
mod check;
mod explain;
mod explanation;
mod explore;
mod files;
mod flags;
mod hollow;
mod ignored;
mod job;
mod json;
mod limits;
mod optimize;
mod plays;
mod policy;
mod rating;
mod report;
mod run;
mod solve;
mod spinner;
mod states;
mod sweep;
mod test;
mod values;
mod verdict;
mod watchdog;

use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::format::Fault;
use crate::model::text::{nearest, quoted};
use crate::model::{Quantity, memory};
use crate::play::testing::reap_if_asked;
use args::{Cli, Command};
#[cfg(test)]
pub use explanation::Fields as ExplanationFields;
#[cfg(test)]
pub use flags::FLAGS;
use job::Job;
use report::{Failure, Report};

/// Runs the `wsynt` program with the arguments of this process.
#[must_use]
pub fn main() -> ExitCode {
    memory::speed::postpone_huge_pages();
    if reap_if_asked() {
        return ExitCode::SUCCESS;
    }
    if let Some(misspelt) = misspelt_command() {
        return Failure::from(misspelt).print().into();
    }
    let Cli { command, play } = Cli::parse();
    match dispatch(command.unwrap_or(Command::Play(play))) {
        Ok(report) => report.print().into(),
        Err(failure) => failure.print().into(),
    }
}

/// A first argument may be a file, so clap would take a misspelt command for one.
fn misspelt_command() -> Option<Fault> {
    let first = std::env::args_os().nth(1)?.into_string().ok()?;
    let cli = Cli::command();
    let guess = nearest(&first, cli.get_subcommands().map(clap::Command::get_name))?;
    let is_misspelt = guess != first
        && first != "help"
        && first.chars().all(char::is_alphabetic)
        && !Path::new(&first).exists();
    is_misspelt.then(|| {
        Fault::new(format!("there is no command or file {}", quoted(&first)))
            .help(format!("did you mean `wsynt {guess}`?"))
    })
}

fn dispatch(command: Command) -> Result<Report, Failure> {
    match command {
        Command::Play(args) => explore::play(&args),
        Command::Solve(args) => Job::run(&args.input, |job| solve::solve(job, &args)),
        Command::Run(args) => Job::run(&args.input, |job| run::run(job, &args)),
        Command::Optimize { input, quantity, against } => {
            let quantity = Quantity::from(quantity);
            let input = input.optimizing(quantity);
            Job::run(&input, |job| optimize::optimize(job, quantity, against.as_deref()))
        }
        Command::Sweep { input, range, optimize } => match optimize.map(Quantity::from) {
            Some(quantity) => sweep::sweep(&input.optimizing(quantity), &range, Some(quantity)),
            None => sweep::sweep(&input, &range, None),
        },
        Command::Check(args) => Job::run(&args.input, |job| check::check(job, &args)),
        Command::Test(args) => Job::run(&args.input, |job| test::test(job, &args)),
        Command::Explain(args) => Job::run(&args.input, |job| explain::explain(job, &args)),
        Command::Values(input) => Job::run(&input.without_objective(), values::values),
        Command::States(input) => Job::run(&input, states::states),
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
