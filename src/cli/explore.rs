//! `wsynt play`, and `wsynt` without a command.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::args::Play;
use super::job::read_input;
use super::plays::require_letters;
use super::report::{Failure, Report, tell};
use super::watchdog::Watchdog;
use crate::format::{Fault, Trace};
use crate::model::Budget;
use crate::play::testing::CommandLine;
use crate::tui::{self, LoadRequest, Look, Start};

/// How long a program that plays Eve may take over one answer.
const PATIENCE: Duration = Duration::from_secs(5);

/// Runs the explorer. Bad files are reported before it takes the screen.
pub fn play(args: &Play) -> Result<Report, Failure> {
    let watchdog = Watchdog::new(args.reading.limits(), false);
    let start = match watchdog.run(|| read_start(args, &watchdog.budget)) {
        Ok(start) => start,
        Err(failure) => return watchdog.stopped(failure),
    };
    if !has_terminal(args) {
        return Err(Fault::new("the explorer needs a terminal")
            .help("without one, use `wsynt solve FILE` or `wsynt run FILE --as adam --moves ...`")
            .into());
    }
    let look = Look {
        is_ascii: args.ascii,
        is_colourless: std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()),
    };
    if let Some(note) = tui::run(start, look)? {
        tell("note", note);
    }
    Ok(Report::plain(""))
}

fn read_start(args: &Play, budget: &Budget) -> Result<Start, Failure> {
    budget.report("reading the model");
    let options = args.reading.options();
    let limits = args.reading.limits();
    let read =
        |path: &Option<PathBuf>| path.as_deref().map(|path| read_input(path, budget)).transpose();
    let against = read(&args.against)?.map(Arc::new);
    let mut opened = None;
    if let Some(source) = read(&args.file)? {
        let words = Some(args.program.clone()).filter(|words| !words.is_empty());
        let program = words.map(|words| CommandLine { words, patience: PATIENCE });
        let request = LoadRequest { against, program, ..LoadRequest::new(source, options.clone()) };
        let model = opened.insert(request.open(budget)?).referee.model();
        if !args.program.is_empty() {
            require_letters(model, "playing against a program")?;
        }
    }
    let trace = read(&args.trace)?.map(|source| Trace::read(&source, budget)).transpose()?;
    let side = args.side.map(Into::into);
    Ok(Start { opened, side, trace, options, limits, folder: ".".into() })
}

fn has_terminal(args: &Play) -> bool {
    // With a file on standard input, the keys come from the controlling terminal.
    let paths = [&args.file, &args.against, &args.trace];
    let reads_stdin = paths.iter().any(|path| path.as_deref() == Some(Path::new("-")));
    io::stdout().is_terminal() && (io::stdin().is_terminal() || reads_stdin)
}
