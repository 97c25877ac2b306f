//! `wsynt sweep`.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Instant;

use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::{Map, Value};

use super::args::Input;
use super::flags::FLAGS;
use super::ignored::add_ignored_input;
use super::job::read_input;
use super::json::{Text, Verdict};
use super::limits::MOST_SWEPT_VALUES;
use super::optimize::{self, PerRound};
use super::report::{Failure, Report, tell};
use super::spinner::Spinner;
use super::watchdog::Watchdog;
use crate::format::{self, FileError, Range};
use crate::model::text::{listed, quoted};
use crate::model::{Budget, Number, Quantity, Search};
use crate::play::narrate;
use crate::synth::{self, IgnoredWord, Outcome, Point, Sweep};
use crate::tui::{PROGRESS_INTERVAL, is_stdout_closed};

/// The most settings that a note lists. JSON has them all.
const SETTINGS_LISTED: usize = 10;

#[derive(Serialize)]
struct Swept<'a> {
    parameter: &'a str,
    quantity: Option<&'static str>,
    results: Vec<Row<'a>>,
}

#[derive(Serialize)]
struct Row<'a> {
    value: Text<&'a Number>,
    result: String,
    /// The fields that `solve` or `optimize` give with this result.
    #[serde(flatten)]
    fields: Map<String, Value>,
}

#[derive(Serialize)]
struct Refusal {
    verdict: Option<Verdict>,
    error: String,
}

/// Prints the lines as they become known, so the report is empty unless it is JSON.
pub fn sweep(input: &Input, range: &str, quantity: Option<Quantity>) -> Result<Report, Failure> {
    let range = Range::read(&format::normalised(range.to_owned()), MOST_SWEPT_VALUES)?;
    let watchdog = Watchdog::new(input.reading.limits(), input.json);
    let (options, budget) = (input.reading.options(), &watchdog.budget);
    // Only the reading is under the watchdog, since ending the process later would lose solved values.
    let read = || {
        budget.report("reading the model");
        let source = read_input(&input.file, budget)?;
        range.check(&source, &options, budget)?;
        Ok(source)
    };
    let source = match watchdog.run(read) {
        Ok(source) => source,
        Err(failure) => return watchdog.stopped(failure),
    };
    let question = Sweep { source: &source, options: &options, range: &range, quantity };
    let mut printer = Printer::new(&question, input.json);
    match solve_and_print(&question, budget, &mut printer) {
        // A reader that has seen enough is not an error.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => return Ok(Report::plain("")),
        printed => printed?,
    }
    if let Some(error) = printer.common_refusal() {
        if range.values.len() > 1 {
            let (name, first) = (quoted(&range.parameter), range.setting(0));
            tell("note", format!("no value of {name} is accepted; this is why {first} is not"));
        }
        return Err(error.into());
    }
    if printer.dropping.len() > 1 {
        let settings = listed(printer.dropping.split_off(1), SETTINGS_LISTED);
        tell("note", format!("An input also drops out with {settings}."));
    }
    let mut report = Report::plain("");
    let quantity = quantity.map(Quantity::name);
    report.fields(Swept { parameter: &range.parameter, quantity, results: printer.rows });
    Ok(if input.json { report.into_json() } else { report })
}

fn solve_and_print(question: &Sweep, budget: &Budget, printer: &mut Printer) -> io::Result<()> {
    let (sender, points) = mpsc::channel();
    std::thread::scope(|scope| {
        let printing = scope.spawn(move || {
            let printed = printer.follow(&points);
            budget.cancel();
            printed
        });
        let all = Vec::from_iter(0..question.range.values.len());
        synth::sweep(question, &all, budget, &move |index, point| _ = sender.send((index, point)));
        printing.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Puts the points in order, and writes their lines and warnings.
struct Printer<'a> {
    question: &'a Sweep<'a>,
    wants_json: bool,
    /// The points whose lines have to wait for an earlier one.
    waiting: BTreeMap<usize, Point>,
    /// Until a value is accepted, refusals wait too: they may be an error of the whole command.
    has_accepted: bool,
    rows: Vec<Row<'a>>,
    /// The warnings so far, without their numbers.
    told: FxHashSet<String>,
    has_noted: bool,
    /// The settings so far with which an input drops out. Only the first one's is shown.
    dropping: Vec<String>,
}

impl<'a> Printer<'a> {
    fn new(question: &'a Sweep, wants_json: bool) -> Self {
        Self {
            question,
            wants_json,
            waiting: BTreeMap::new(),
            has_accepted: false,
            rows: Vec::new(),
            told: FxHashSet::default(),
            has_noted: false,
            dropping: Vec::new(),
        }
    }

    /// Ends with the sweep, or when standard output fails.
    fn follow(&mut self, points: &Receiver<(usize, Point)>) -> io::Result<()> {
        let (started, mut spinner) = (Instant::now(), Spinner::new());
        loop {
            match points.recv_timeout(PROGRESS_INTERVAL) {
                Ok((index, point)) => self.receive(index, point, &spinner)?,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
            if is_stdout_closed() {
                return Err(ErrorKind::BrokenPipe.into());
            }
            spinner.turn(started.elapsed(), || self.progress());
        }
    }

    fn receive(&mut self, index: usize, point: Point, spinner: &Spinner) -> io::Result<()> {
        self.has_accepted |= !matches!(point.outcome, Outcome::Refused(_));
        self.waiting.insert(index, point);
        while self.has_accepted
            && let Some(point) = self.waiting.remove(&self.rows.len())
        {
            spinner.suspend(|| self.print(&point))?;
        }
        Ok(())
    }

    fn print(&mut self, point: &Point) -> io::Result<()> {
        let (range, index) = (self.question.range, self.rows.len());
        // A hollow win is told for each value, or the others would pass for sound wins.
        for warning in point.warnings.iter().filter(|it| self.is_new(it)).chain(&point.hollow) {
            tell("warning", format!("with {}: {warning}", range.setting(index)));
        }
        if let Some(note) = &point.note
            && !self.has_noted
        {
            self.has_noted = true;
            tell("note", note);
        }
        if let Some(found) = &point.ignored_input {
            self.note_ignored_input(found, range.setting(index));
        }
        let Report { text, fields, .. } = report(point, self.question.quantity);
        let (value, result) = (&range.values[index], text.lines().next().unwrap_or_default());
        if !self.wants_json {
            writeln!(io::stdout(), "{value}\t{result}")?;
        }
        self.rows.push(Row { value: Text(value), result: result.to_owned(), fields });
        Ok(())
    }

    fn note_ignored_input(&mut self, found: &Search<IgnoredWord>, setting: String) {
        let Some(note) = narrate::ignored_input(found, &FLAGS) else { return };
        let is_found = matches!(found, Search::Found(_));
        if !is_found || self.dropping.is_empty() {
            tell("note", format!("with {setting}: {note}"));
        }
        self.dropping.extend(is_found.then_some(setting));
    }

    /// Whether no warning was told yet that differs from this one only in its numbers.
    fn is_new(&mut self, warning: &str) -> bool {
        self.told.insert(warning.chars().filter(|sign| sign.is_alphabetic()).collect())
    }

    fn progress(&self) -> String {
        let done = self.rows.len() + self.waiting.len();
        format!("{done} of {} values are done", self.question.range.values.len())
    }

    /// The error for the first value, if every value was refused.
    fn common_refusal(&self) -> Option<FileError> {
        match &self.waiting.get(&0)?.outcome {
            Outcome::Refused(error) => Some(error.clone()),
            Outcome::Won(_) | Outcome::Tightest(_) | Outcome::Unknown(_) => None,
        }
    }
}

/// What `solve` or `optimize` would report, as far as a point tells.
fn report(point: &Point, quantity: Option<Quantity>) -> Report {
    let mut report = match (&point.outcome, quantity) {
        (Outcome::Won(winner), _) => Report::verdict(Verdict::won_by(*winner)),
        (Outcome::Tightest(optimum), Some(quantity)) => {
            optimize::report(optimum, point.credit.as_ref(), quantity, "Eve")
        }
        (Outcome::Tightest(_), None) => unreachable!("only a quantity has a tightest bound"),
        (Outcome::Unknown(stop), _) => Report::unknown(*stop),
        (Outcome::Refused(error), _) => {
            let mut report = Report::plain(format!("ERROR: {}", error.headline()));
            report.fields(Refusal { verdict: None, error: error.to_string() });
            report
        }
    };
    if let Some(found) = &point.ignored_input {
        add_ignored_input(&mut report, found);
    }
    if let Some(bound) = &point.per_round {
        report.fields(PerRound { objective_per_round: Text(bound.clone()) });
    }
    report
}
