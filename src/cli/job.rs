//! What every command that reads a model shares: loading, the budget, progress and output files.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};

use indicatif::ProgressBar;
use serde::Serialize;

use super::args::Input;
use super::limits::{PROGRESS_BEAT, PROGRESS_DELAY};
use super::report::{Failure, Report, tell};
use crate::check;
use crate::format::{self, Fault, FileError, Options, Source};
use crate::model::{Budget, Problem, Transducer};

/// A command at work on a model.
pub struct Job {
    pub problem: Problem,
    /// What the problem was loaded from.
    pub source: Source,
    pub options: Options,
    pub budget: Budget,
    pub wants_json: bool,
    inputs: Vec<PathBuf>,
    /// The text of the output files called `-`. It follows the report.
    appendix: String,
}

#[derive(Serialize)]
struct Appendix {
    file: String,
}

impl Job {
    /// Loads the model and runs `command` on it. A search that stops becomes an UNKNOWN.
    pub fn run(
        input: &Input,
        command: impl FnOnce(&mut Self) -> Result<Report, Failure>,
    ) -> Result<Report, Failure> {
        let report = match Self::load(input).and_then(|job| job.finish(command)) {
            Err(Failure::Stopped(stop)) => Report::unknown(stop),
            outcome => outcome?,
        };
        Ok(Report { as_json: input.json, ..report })
    }

    fn load(input: &Input) -> Result<Self, Failure> {
        let source = Source::read(&input.file)?;
        let options = input.reading.options();
        let budget = Budget::new(input.reading.timeout, input.reading.memory);
        budget.report("reading the model");
        let loaded = match with_progress(&budget, || format::load(&source, &options, &budget)) {
            Ok(loaded) => loaded,
            Err(error) => return Err(failure_to_read(error, &budget)),
        };
        for warning in &loaded.warnings {
            tell("warning", warning);
        }
        if let Some(note) = loaded.problem.step_note() {
            tell("note", note);
        }
        let inputs = Vec::from_iter(source.path.clone());
        let (problem, wants_json) = (loaded.problem, input.json);
        Ok(Self { problem, source, options, budget, wants_json, inputs, appendix: String::new() })
    }

    fn finish(
        mut self,
        command: impl FnOnce(&mut Self) -> Result<Report, Failure>,
    ) -> Result<Report, Failure> {
        let mut report = with_progress(&self.budget.clone(), || command(&mut self))?;
        if !self.appendix.is_empty() {
            report.text += &self.appendix;
            report.fields(Appendix { file: self.appendix });
        }
        Ok(report)
    }

    /// Reads another input file, which no output may then replace.
    pub fn read(&mut self, path: &Path) -> Result<Source, Failure> {
        let source = Source::read(path)?;
        self.inputs.extend(source.path.clone());
        Ok(source)
    }

    /// Reads a strategy, and warns of its letters that the model does not know.
    pub fn read_strategy(&mut self, path: &Path) -> Result<Transducer, Failure> {
        let strategy = format::read_strategy(
            &self.read(path)?,
            &self.problem.model,
            &self.options,
            &self.budget,
        )
        .map_err(|error| failure_to_read(error, &self.budget))?;
        for warning in &strategy.warnings {
            tell("warning", warning);
        }
        for warning in check::foreign_letters(&self.problem.model, &strategy) {
            tell("warning", warning);
        }
        Ok(strategy)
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

    /// Writes an output file whole or not at all. `-` is standard output.
    pub fn write(&mut self, path: &Path, text: &str) -> Result<(), Failure> {
        if path == Path::new("-") {
            self.appendix += text;
            return Ok(());
        }
        Ok(format::save(path, text, &self.inputs)?)
    }
}

/// A file that was not read within the budget is no error.
fn failure_to_read(error: FileError, budget: &Budget) -> Failure {
    match error.stop().or(budget.check().err()) {
        Some(stop) => stop.into(),
        None => error.into(),
    }
}

/// Shows the budget's progress on a terminal while `work` runs.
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
                while is_running(PROGRESS_BEAT) {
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
