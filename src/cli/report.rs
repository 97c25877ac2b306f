//! What a command prints, and the status it exits with.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use serde::Serialize;
use serde_json::{Map, Value};

use super::flags::FLAGS;
use super::json::Verdict;
use crate::format::{Fault, FileError};
use crate::model::{GoalError, Stop};

/// The exit status of a command that did not fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Yes = 0,
    No = 1,
    Unknown = 3,
}

const ERROR_STATUS: u8 = 2;

/// One result in both forms. Only one of them is printed.
pub struct Report {
    pub status: Status,
    pub text: String,
    pub fields: Map<String, Value>,
    pub as_json: bool,
}

#[derive(Serialize)]
struct Head {
    verdict: Verdict,
}

#[derive(Serialize)]
struct Stopped {
    reason: String,
}

impl Report {
    /// A success without a verdict.
    pub fn plain(text: impl Into<String>) -> Self {
        Self { status: Status::Yes, text: text.into(), fields: Map::new(), as_json: false }
    }

    /// Starts with `verdict`, in capitals in the text.
    pub fn verdict(verdict: Verdict) -> Self {
        let status = match verdict {
            Verdict::Realizable | Verdict::Holds | Verdict::Nonempty => Status::Yes,
            Verdict::Unrealizable | Verdict::Violated | Verdict::Empty => Status::No,
            Verdict::Unknown => Status::Unknown,
        };
        let mut report = Self { status, ..Self::plain(verdict.word().to_uppercase() + "\n") };
        report.fields(Head { verdict });
        report
    }

    /// UNKNOWN, and a sentence that starts with `lead` and ends with the reason.
    pub fn stopped(lead: &str, stop: Stop) -> Self {
        let reason = stop.with_remedy(&FLAGS);
        let mut report = Self::verdict(Verdict::Unknown);
        report.line(format!("{lead}, because {reason}."));
        report.fields(Stopped { reason });
        report
    }

    /// UNKNOWN, where nothing at all is known.
    pub fn unknown(stop: Stop) -> Self {
        Self::stopped("There is no answer", stop)
    }

    /// Adds a line to the text.
    pub fn line(&mut self, line: impl Display) {
        self.text += &format!("{line}\n");
    }

    pub fn lines(&mut self, lines: impl IntoIterator<Item = impl Display>) {
        for line in lines {
            self.line(line);
        }
    }

    /// Adds the fields of a struct to the JSON object.
    pub fn fields(&mut self, part: impl Serialize) {
        let Ok(Value::Object(fields)) = serde_json::to_value(part) else {
            unreachable!("every part of a report is a struct with plain fields")
        };
        self.fields.extend(fields);
    }

    /// Writes the report to standard output.
    pub fn print(self) -> ExitCode {
        let text =
            if self.as_json { format!("{}\n", Value::Object(self.fields)) } else { self.text };
        let mut out = io::stdout().lock();
        match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
            // A reader that has seen enough is not an error.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Failure::from(error).print(),
            _ => ExitCode::from(self.status as u8),
        }
    }
}

/// Writes to standard error, which may be closed.
pub fn tell(kind: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}

/// Why a command has no report.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Request(#[from] Fault),
    #[error(transparent)]
    Goal(#[from] GoalError),
    #[error(transparent)]
    Io(#[from] io::Error),
    /// Becomes an UNKNOWN report before it is printed.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl Failure {
    /// Writes the error to standard error.
    pub fn print(self) -> ExitCode {
        tell("error", self);
        ExitCode::from(ERROR_STATUS)
    }
}
