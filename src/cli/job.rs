//! What every command that reads a model shares: loading, the budget and output files.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::args::Input;
use super::json::Verdict;
use super::report::{Failure, Report, tell};
use super::watchdog::Watchdog;
use crate::check;
use crate::format::{self, FileError, Options, Source};
use crate::model::{Budget, Player, Problem, Transducer};

/// A command at work on a model.
pub struct Job {
    pub problem: Problem,
    /// What the problem was loaded from.
    pub source: Source,
    pub options: Options,
    pub budget: Budget,
    pub wants_json: bool,
    pub watchdog: Watchdog,
    inputs: Vec<PathBuf>,
    written: Vec<PathBuf>,
    /// The text of the output files called `-`. It follows the report.
    appendix: String,
}

#[derive(Serialize)]
struct Appendix {
    file: String,
}

impl Job {
    /// Loads the model and runs `command` on it, within the user's limits. Work that stops becomes
    /// an UNKNOWN.
    pub fn run(
        input: &Input,
        command: impl FnOnce(&mut Self) -> Result<Report, Failure> + Send,
    ) -> Result<Report, Failure> {
        let watchdog = Watchdog::new(input.reading.limits(), input.json);
        watchdog.run(|| match Self::load(input, &watchdog).and_then(|job| job.finish(command)) {
            Ok(report) => Ok(watchdog.finished(report)),
            Err(failure) => watchdog.stopped(failure),
        })
    }

    fn load(input: &Input, watchdog: &Watchdog) -> Result<Self, Failure> {
        let (options, budget) = (input.reading.options(), watchdog.budget.clone());
        budget.report("reading the model");
        let source = read_input(&input.file, &budget)?;
        let loaded = match format::load(&source, &options, &budget) {
            Ok(loaded) => loaded,
            Err(error) => return Err(failure_to_read(error, &budget)),
        };
        for warning in &loaded.warnings {
            tell("warning", warning);
        }
        if let Some(note) = loaded.problem.step_note() {
            tell("note", note);
        }
        Ok(Self {
            problem: loaded.problem,
            inputs: Vec::from_iter(source.path.clone()),
            source,
            options,
            budget,
            wants_json: input.json,
            watchdog: watchdog.clone(),
            written: Vec::new(),
            appendix: String::new(),
        })
    }

    fn finish(
        self,
        command: impl FnOnce(&mut Self) -> Result<Report, Failure>,
    ) -> Result<Report, Failure> {
        // The process is about to end, which is quicker than freeing the model.
        let mut job = ManuallyDrop::new(self);
        let mut report = command(&mut job)?;
        let file = std::mem::take(&mut job.appendix);
        if file.is_empty() {
            return Ok(report);
        }
        if job.wants_json {
            report.fields(Appendix { file });
        } else {
            report.text += &file;
        }
        Ok(report)
    }

    /// Makes the report of any later stop name the winner.
    pub fn report_if_stopped(&self, winner: Player) {
        self.watchdog.if_stopped(move |stop| Report::unfinished(Verdict::won_by(winner), stop));
    }

    /// Reads another input file, which no output may then replace.
    pub fn read(&mut self, path: &Path) -> Result<Source, Failure> {
        let source = read_input(path, &self.budget)?;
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
    pub fn check_output_paths<'a>(
        &self,
        paths: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<(), Failure> {
        let mut seen = Vec::new();
        for path in paths {
            if path != Path::new("-") {
                format::refuse_input(path, &self.inputs)?;
            }
            format::refuse_output(path, &seen)?;
            seen.push(path.clone());
        }
        Ok(())
    }

    /// Writes an output file whole or not at all. `-` is standard output.
    pub fn write(&mut self, path: &Path, text: &str) -> Result<(), Failure> {
        if path == Path::new("-") {
            self.appendix += text;
            return Ok(());
        }
        // Some systems take two names for one file, which shows only once that exists.
        format::refuse_output(path, &self.written)?;
        let save = || format::save_within(path, text, &self.inputs, &self.budget);
        if format::is_stream(path) {
            // Nobody may be reading the pipe, and it leaves no half-written file.
            save()?;
        } else {
            self.watchdog.uninterrupted(save)?;
        }
        self.written.push(path.to_owned());
        Ok(())
    }
}

/// Reads a file that the report must not be printed into.
pub fn read_input(path: &Path, budget: &Budget) -> Result<Source, FileError> {
    format::refuse_printing_into(path)?;
    Source::read_within(path, budget)
}

/// A file that was not read within the budget is no error.
fn failure_to_read(error: FileError, budget: &Budget) -> Failure {
    match error.stop().or(budget.check().err()) {
        Some(stop) => stop.into(),
        None => error.into(),
    }
}
