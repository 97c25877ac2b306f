//! `wsynt play`, and `wsynt` without a command.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::Arc;

use super::args::Play;
use super::job::with_progress;
use super::report::{Failure, Report, tell};
use crate::format::{Fault, Source, Trace};
use crate::tui::{self, Limits, Look, Order, Start};

pub fn play(args: &Play) -> Result<Report, Failure> {
    let (options, limits) = (
        args.reading.options(),
        Limits { timeout: args.reading.timeout, mebibytes: args.reading.memory },
    );
    let read = |path: &Option<std::path::PathBuf>| path.as_deref().map(Source::read).transpose();
    let against = read(&args.against)?.map(Arc::new);
    let order =
        read(&args.file)?.map(|source| Order { against, ..Order::new(source, options.clone()) });
    let budget = limits.budget();
    budget.report("reading the model");
    let opened = with_progress(&budget, || order.map(|order| order.open(&budget)).transpose())?;
    let trace = read(&args.trace)?.map(|source| Trace::read(&source)).transpose()?;

    // With a file on standard input, the keys come from the controlling terminal.
    let reads_stdin = [&args.file, &args.against, &args.trace]
        .iter()
        .any(|path| path.as_deref() == Some(Path::new("-")));
    if !io::stdout().is_terminal() || !(io::stdin().is_terminal() || reads_stdin) {
        return Err(Fault::new("the explorer needs a terminal")
            .help("without one, use `wsynt solve FILE` or `wsynt run FILE --as adam --moves ...`")
            .into());
    }
    let look = Look {
        is_ascii: args.ascii,
        is_colourless: std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()),
    };
    let start = Start {
        opened,
        side: args.side.map(Into::into),
        trace,
        options,
        limits,
        folder: ".".into(),
    };
    tui::run(start, look)?.into_iter().for_each(|farewell| tell("note", farewell));
    Ok(Report::plain(""))
}
