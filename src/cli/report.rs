//! What a command prints, and the status it exits with.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};

use crossterm::cursor::MoveToColumn;
use crossterm::terminal::{Clear, ClearType};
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

/// One result in both forms. The text is what is printed.
#[derive(Clone)]
pub struct Report {
    pub status: Status,
    pub text: String,
    pub fields: Map<String, Value>,
}

#[derive(Serialize)]
struct Head {
    verdict: Verdict,
}

#[derive(Serialize)]
struct Stopped {
    reason: String,
}

#[derive(Serialize)]
struct Proved {
    proved: Verdict,
}

impl Report {
    /// A success without a verdict.
    pub fn plain(text: impl Into<String>) -> Self {
        Self { status: Status::Yes, text: text.into(), fields: Map::new() }
    }

    /// Starts with `verdict`, in capitals in the text.
    pub fn verdict(verdict: Verdict) -> Self {
        let status = match verdict {
            Verdict::Realizable | Verdict::Holds | Verdict::Passed | Verdict::Nonempty => {
                Status::Yes
            }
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

    /// UNKNOWN, where the verdict is known but the rest of the command was not done.
    pub fn unfinished(proved: Verdict, stop: Stop) -> Self {
        let lead =
            format!("What is proved: the objective is {}.\nThe rest was not done", proved.word());
        let mut report = Self::stopped(&lead, stop);
        report.fields(Proved { proved });
        report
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

    /// The report whose text is the JSON object.
    pub fn into_json(self) -> Self {
        let object = Value::Object(self.fields);
        let text = format!("{object}\n");
        // The process is about to end, which is quicker than freeing millions of values.
        std::mem::forget(object);
        Self { status: self.status, ..Self::plain(text) }
    }

    /// Writes the text to standard output, and returns the exit status.
    pub fn print(self) -> u8 {
        if self.text.is_empty() {
            // The explorer's terminal may be gone, and flushing its last frame would fail.
            return self.status as u8;
        }
        let mut out = io::stdout().lock();
        match out.write_all(self.text.as_bytes()).and_then(|()| out.flush()) {
            // A reader that has seen enough is not an error.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Failure::from(error).print(),
            _ => self.status as u8,
        }
    }
}

/// Prints the beginning of a report before the command ends. If that fails, so will printing the rest.
pub fn print_early(text: &str) {
    // The line of progress is drawn again below.
    let mut progress = io::stderr().lock();
    if progress.is_terminal() && io::stdout().is_terminal() {
        let _ = crossterm::execute!(progress, MoveToColumn(0), Clear(ClearType::CurrentLine));
    }
    let mut out = io::stdout().lock();
    let _ = out.write_all(text.as_bytes()).and_then(|()| out.flush());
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
    /// Why the work stopped, if it is no error. Nothing is known of a file that was not read.
    pub fn stop(&self) -> Option<Stop> {
        match self {
            Self::Stopped(stop) => Some(*stop),
            Self::File(error) => error.stop(),
            Self::Request(fault) => fault.stop,
            Self::Goal(_) | Self::Io(_) => None,
        }
    }

    /// Writes the error to standard error, and returns the exit status.
    pub fn print(self) -> u8 {
        tell("error", self);
        ERROR_STATUS
    }
}
