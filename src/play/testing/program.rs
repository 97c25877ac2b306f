//! The user's controller as a running process, which reads an input a line and prints an output a line.

use std::ffi::OsString;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::reaper::{Reaper, in_own_group, kill_group};
use crate::format::normalised;
use crate::model::text::{printable, quoted};
use crate::model::{LabelId, Player};
use crate::play::Line;

/// In bytes. A longer line is no letter.
const LONGEST_LINE: u64 = 1 << 16;
/// So many of the last bytes that it wrote to standard error are kept.
const ERRORS_KEPT: usize = 600;
/// How long a program gets to exit once its output has closed, or to print a line too many.
const AFTERTHOUGHT: Duration = Duration::from_millis(100);

/// How to start the program. It comes from our own command line, and never from a file.
#[derive(Clone, Debug)]
pub struct CommandLine {
    /// The program, and then its arguments.
    pub words: Vec<OsString>,
    /// How long it may take over one answer.
    pub patience: Duration,
}

/// Why a controller gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Mishap {
    #[error("the program cannot be started: {0}")]
    NotStarted(String),
    #[error("the program ended without an answer ({status}){errors}")]
    Ended { status: String, errors: String },
    #[error("the program stayed silent for {} s. It must flush its output after each line", .0.as_secs_f64())]
    Silent(Duration),
    #[error("the program printed {}, which is no output letter. Anything else belongs on its standard error", quoted(.0))]
    UnknownLetter(String),
    #[error("the program floods its output: it must print one short line for each input")]
    Flood,
    #[error("the strategy has no answer")]
    NoAnswer,
}

/// A program that is started anew for each play.
pub struct Program {
    command: CommandLine,
    process: Option<Process>,
    reaper: Option<Reaper>,
    /// The inputs that the process has had through [`Program::answer_at`], with its last answer.
    followed: Option<(Vec<LabelId>, String)>,
}

struct Process {
    child: Child,
    lines: Receiver<Result<String, Mishap>>,
    /// The end of its standard error, once that has closed.
    errors: Receiver<String>,
}

impl Program {
    pub fn new(command: CommandLine) -> Self {
        Self { command, process: None, reaper: Reaper::start(), followed: None }
    }

    /// Ends the play, so that the next input goes to a new process.
    pub fn reset(&mut self) {
        let Some(Process { mut child, .. }) = self.process.take() else { return };
        kill_group(child.id());
        self.reaper.iter_mut().for_each(|reaper| reaper.watch(None));
        let _ = child.kill().and_then(|()| child.wait());
    }

    /// What it prints in answer to `input`, without the spaces around that.
    pub fn answer(&mut self, input: &str) -> Result<String, Mishap> {
        let process = match self.process.take() {
            Some(process) => process,
            None => self.start()?,
        };
        let process = self.process.insert(process);
        if process.lines.try_recv().is_ok() {
            return Err(Mishap::Flood);
        }
        // If it has closed its input, what it does next says more than this error.
        let line = format!("{input}\n");
        let _ = process.child.stdin.as_mut().map(|pipe| pipe.write_all(line.as_bytes()));
        match process.lines.recv_timeout(self.command.patience) {
            Ok(line) => line,
            Err(RecvTimeoutError::Timeout) => Err(Mishap::Silent(self.command.patience)),
            Err(RecvTimeoutError::Disconnected) => Err(process.ending()),
        }
    }

    /// Whether it prints a line that no input has asked for.
    pub fn has_more_to_say(&self) -> bool {
        self.process.as_ref().is_some_and(|it| it.lines.recv_timeout(AFTERTHOUGHT).is_ok())
    }

    /// Its answer to the last input of `line`. Where that is not the next of the play that it is in,
    /// it is started anew and given all inputs.
    pub fn answer_at(&mut self, line: &Line) -> Result<LabelId, Mishap> {
        let inputs: Vec<_> = line.labels().iter().copied().step_by(2).collect();
        let known = self.followed.take().filter(|(said, _)| inputs.starts_with(said));
        if known.is_none() {
            self.reset();
        }
        let (said, mut answer) = known.unwrap_or_default();
        for input in line.word(Player::Adam).skip(said.len()) {
            answer = self.answer(&input)?;
        }
        self.followed = Some((inputs, answer.clone()));
        line.referee.find_move(line.end(), &answer).ok_or(Mishap::UnknownLetter(answer))
    }

    fn start(&mut self) -> Result<Process, Mishap> {
        let mut command = Command::new(&self.command.words[0]);
        command.args(&self.command.words[1..]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let name = quoted(&self.command.words[0].to_string_lossy());
        let spawned = in_own_group(&mut command).spawn();
        let mut child = spawned.map_err(|error| Mishap::NotStarted(format!("{name}: {error}")))?;
        self.reaper.iter_mut().for_each(|reaper| reaper.watch(Some(child.id())));
        let (out, err) = child.stdout.take().zip(child.stderr.take()).expect("both are piped");
        // The channel is short, so a flood waits in the program and not in our memory.
        let ((line_sender, lines), (error_sender, errors)) =
            (mpsc::sync_channel(2), mpsc::channel());
        std::thread::spawn(move || read_lines(out).try_for_each(|line| line_sender.send(line)));
        std::thread::spawn(move || error_sender.send(last_words(err)));
        Ok(Process { child, lines, errors })
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        self.reset();
    }
}

impl Process {
    fn ending(&mut self) -> Mishap {
        let errors = self.errors.recv_timeout(AFTERTHOUGHT).unwrap_or_default();
        let last = errors.lines().map(str::trim).rfind(|line| !line.is_empty());
        let errors = last.map(|line| format!(". Its last words: {}", printable(line)));
        let deadline = Instant::now() + 10 * AFTERTHOUGHT;
        let status = loop {
            match self.child.try_wait() {
                Ok(Some(status)) => break status.to_string(),
                Ok(None) if Instant::now() < deadline => std::thread::sleep(AFTERTHOUGHT / 100),
                Ok(None) | Err(_) => break "it closed its output".to_owned(),
            }
        };
        Mishap::Ended { status, errors: errors.unwrap_or_default() }
    }
}

fn read_lines(from: impl Read) -> impl Iterator<Item = Result<String, Mishap>> {
    let mut reader = BufReader::new(from);
    std::iter::from_fn(move || {
        let mut line = Vec::new();
        match (&mut reader).take(LONGEST_LINE).read_until(b'\n', &mut line).ok()? {
            0 => None,
            length if length as u64 == LONGEST_LINE => Some(Err(Mishap::Flood)),
            _ => Some(Ok(normalised(String::from_utf8_lossy(&line).trim().to_owned()))),
        }
    })
}

fn last_words(mut from: impl Read) -> String {
    let (mut kept, mut chunk) = (Vec::new(), [0; 4096]);
    while let Ok(length @ 1..) = from.read(&mut chunk) {
        kept.extend(&chunk[..length]);
        kept.drain(..kept.len().saturating_sub(ERRORS_KEPT));
    }
    String::from_utf8_lossy(&kept).into_owned()
}
