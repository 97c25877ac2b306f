//! The watchdog below the checks of a budget: it ends the process if the work overruns all the same.
//!
//! A blocked read, a library's parser or one huge multiplication checks nothing. So the work runs
//! on a thread of its own, and the main thread watches the clock and the process's real memory.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::limits::{
    GRACE, GRACE_SHARE, LONGEST_GRACE, MEMORY_GRACE_BYTES, MEMORY_GRACE_SHARE, WATCHDOG_INTERVAL,
};
use super::report::{Failure, Report, Status, tell};
use super::spinner::Spinner;
use crate::api::Limits;
use crate::model::{Budget, Stop, memory};
use crate::tui::STACK_BYTES;

/// Makes the report of a command that is stopped.
type StopReport = Box<dyn Fn(Stop) -> Report + Send>;

/// The limits of one command, and what it will say if they end it.
#[derive(Clone)]
pub struct Watchdog {
    /// What the work should check, so that it stops before the watchdog has to.
    pub budget: Budget,
    as_json: bool,
    started: Instant,
    /// The time and the resident bytes past which the process is ended.
    most_time: Option<Duration>,
    most_bytes: usize,
    /// Whether the system's limits leave less memory than the user has allowed.
    is_limited_by_system: bool,
    /// The process is ended only while this is locked.
    stop_report: Arc<Mutex<StopReport>>,
}

impl Watchdog {
    /// The time counts from now.
    pub fn new(limits: Limits, as_json: bool) -> Self {
        let budget = limits.budget().for_whole_process();
        let bytes = budget.memory_bytes();
        let with_grace = |timeout| timeout + LONGEST_GRACE.min(GRACE + timeout / GRACE_SHARE);
        Self {
            budget,
            as_json,
            started: Instant::now(),
            most_time: limits.timeout.map(with_grace),
            most_bytes: bytes.saturating_add(bytes / MEMORY_GRACE_SHARE + MEMORY_GRACE_BYTES),
            is_limited_by_system: memory::allowance() == Some(bytes),
            stop_report: Arc::new(Mutex::new(Box::new(Report::unknown))),
        }
    }

    /// Runs `work`, and shows its progress on a terminal. If it overruns, this prints the report of
    /// a stop and ends the process.
    pub fn run<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T, Failure> + Send,
    ) -> Result<T, Failure> {
        let (running, ended) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
            let worker = thread.spawn_scoped(scope, move || {
                let _dropped_at_the_end = running;
                work()
            })?;
            self.watch(&ended);
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    /// Sets what a stop reports from now on, since more has been proved.
    pub fn if_stopped(&self, report: impl Fn(Stop) -> Report + Send + 'static) {
        *self.lock() = Box::new(report);
    }

    /// Runs `step` to its end, whatever the limits say. It must not wait for another process.
    pub fn uninterrupted<T>(&self, step: impl FnOnce() -> T) -> T {
        let _keeps_the_process = self.lock();
        step()
    }

    /// The finished report of work that a stop has ended. Any other failure stays one.
    pub fn stopped(&self, failure: Failure) -> Result<Report, Failure> {
        let Some(stop) = failure.stop() else { return Err(failure) };
        if let Failure::File(error) = &failure {
            error.advice().into_iter().for_each(|advice| tell("note", advice));
        }
        let report = self.lock()(stop);
        Ok(self.finished(report))
    }

    /// Gives `report` the form that was asked for.
    pub fn finished(&self, report: Report) -> Report {
        if self.is_limited_by_system && report.status == Status::Unknown {
            let mebibytes = self.budget.memory_bytes() >> 20;
            tell("note", format!("the system's limits allow --memory {mebibytes} at most"));
        }
        if self.as_json { report.into_json() } else { report }
    }

    fn lock(&self) -> MutexGuard<'_, StopReport> {
        self.stop_report.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn watch(&self, ended: &Receiver<()>) {
        let is_running = |pause| ended.recv_timeout(pause) == Err(RecvTimeoutError::Timeout);
        let mut spinner = Spinner::new();
        while is_running(WATCHDOG_INTERVAL) {
            spinner.turn(self.started.elapsed(), || self.budget.progress());
            let Some(stop) = self.overrun() else { continue };
            let stop_report = self.lock();
            // The work may have ended while a file was put in place.
            if is_running(WATCHDOG_INTERVAL) {
                drop(spinner);
                std::process::exit(self.finished(stop_report(stop)).print().into());
            }
        }
    }

    fn overrun(&self) -> Option<Stop> {
        if self.most_time.is_some_and(|most| self.started.elapsed() > most) {
            Some(Stop::Time)
        } else if memory::resident_bytes().is_some_and(|bytes| bytes > self.most_bytes) {
            Some(Stop::Memory)
        } else {
            None
        }
    }
}
