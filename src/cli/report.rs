//! What a command prints, and the status it exits with.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use serde_json::{Map, Value};

use super::flags::FLAGS;
use crate::format::{Fault, FileError};
use crate::model::{GoalError, Player, Stop};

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

impl Report {
    pub fn plain(text: impl Into<String>) -> Self {
        Self { status: Status::Yes, text: text.into(), fields: Map::new(), as_json: false }
    }

    /// Starts with `verdict`, in capitals in the text.
    pub fn verdict(status: Status, verdict: &str) -> Self {
        let mut report = Self { status, ..Self::plain(verdict.to_uppercase() + "\n") };
        report.field("verdict", verdict);
        report
    }

    pub fn winner(winner: Player) -> Self {
        match winner {
            Player::Eve => Self::verdict(Status::Yes, "realizable"),
            Player::Adam => Self::verdict(Status::No, "unrealizable"),
        }
    }

    pub fn unknown(stop: Stop) -> Self {
        let stop = stop.with_remedy(&FLAGS);
        let mut report = Self::verdict(Status::Unknown, "unknown");
        report.line(format!("There is no answer, because {stop}."));
        report.field("reason", stop);
        report
    }

    pub fn line(&mut self, line: impl Display) {
        self.text += &format!("{line}\n");
    }

    pub fn field(&mut self, key: &str, value: impl Into<Value>) {
        self.fields.insert(key.to_owned(), value.into());
    }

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
    pub fn print(self) -> ExitCode {
        tell("error", self);
        ExitCode::from(ERROR_STATUS)
    }
}
