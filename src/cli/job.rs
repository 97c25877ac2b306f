//! What every command that reads a model shares: loading, the budget, progress and output files.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::ProgressBar;

use super::args::Input;
use super::report::{Failure, Report, tell};
use crate::format::{self, Fault, Options, Source};
use crate::model::{Budget, Problem};

pub struct Job {
    pub problem: Problem,
    pub options: Options,
    pub budget: Budget,
    pub wants_json: bool,
    inputs: Vec<PathBuf>,
    /// The text of the output files called `-`. It follows the report.
    appendix: String,
}

/// Quick commands show no progress at all.
const PROGRESS_DELAY: Duration = Duration::from_millis(400);

impl Job {
    pub fn run(
        input: &Input,
        command: impl FnOnce(&mut Self) -> Result<Report, Failure>,
    ) -> Result<Report, Failure> {
        let source = Source::read(&input.file)?;
        let (options, budget) =
            (input.reading.options(), Budget::new(input.reading.timeout, input.reading.memory));
        budget.report("reading the model");
        let outcome = with_progress(&budget, || format::load(&source, &options, &budget))
            .map_err(|error| budget.check().map_or_else(Failure::from, |()| error.into()))
            .and_then(|loaded| {
                loaded.warnings.iter().for_each(|warning| tell("warning", warning));
                let inputs = source.path.into_iter().collect();
                drop(source.text);
                let mut job = Self {
                    problem: loaded.problem,
                    options,
                    budget: budget.clone(),
                    wants_json: input.json,
                    inputs,
                    appendix: String::new(),
                };
                let mut report = with_progress(&budget, || command(&mut job))?;
                if !job.appendix.is_empty() {
                    report.text += &job.appendix;
                    report.field("file", job.appendix);
                }
                Ok(report)
            });
        let report = match outcome {
            Err(Failure::Stopped(stop)) => Report::unknown(stop),
            other => other?,
        };
        Ok(Report { as_json: input.json, ..report })
    }

    /// Reads another input file, which no output may then replace.
    pub fn read(&mut self, path: &Path) -> Result<Source, Failure> {
        let source = Source::read(path)?;
        self.inputs.extend(source.path.clone());
        Ok(source)
    }

    /// Refuses bad output paths before the work starts.
    pub fn plan_outputs<'a>(
        &self,
        paths: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<(), Failure> {
        let mut seen = Vec::new();
        for path in paths {
            format::refuse_input(path, &self.inputs)?;
            if seen.contains(&path) {
                return Err(Fault::new("two outputs have this name")
                    .about(&path.display().to_string())
                    .into());
            }
            seen.push(path);
        }
        Ok(())
    }

    pub fn write(&mut self, path: &Path, text: &str) -> Result<(), Failure> {
        if path == Path::new("-") {
            self.appendix += text;
            return Ok(());
        }
        Ok(format::save(path, text, &self.inputs)?)
    }
}

pub fn with_progress<T>(budget: &Budget, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (done, waiting) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let is_running = |pause| waiting.recv_timeout(pause) == Err(RecvTimeoutError::Timeout);
            if is_running(PROGRESS_DELAY) {
                let spinner = ProgressBar::new_spinner();
                while is_running(PROGRESS_DELAY / 4) {
                    spinner.set_message(format!(
                        "{} ({} s)",
                        budget.progress(),
                        spinner.elapsed().as_secs()
                    ));
                    spinner.tick();
                }
                spinner.finish_and_clear();
            }
        });
        let _stops_the_spinner = done;
        work()
    })
}
