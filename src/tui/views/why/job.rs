//! Works the explanation out on a thread of its own, and reports as it goes.

use std::sync::mpsc::{self, RecvTimeoutError};

use crate::explain::{self, Explanation};
use crate::model::Stop;
use crate::synth::Solution;
use crate::tui::limits::PROGRESS_INTERVAL;
use crate::tui::views::view::Job;

pub enum Progress {
    /// What has been found so far. Its `running` part has just started.
    Found(Box<Explanation>),
    /// Time has passed.
    Tick,
    Stopped(Stop),
}

pub fn explain(job: &Job<Progress>) {
    let (done, waiting) = mpsc::channel::<()>();
    let ticks = job.sender.clone();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            while waiting.recv_timeout(PROGRESS_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                ticks.send(Progress::Tick);
            }
        });
        let _stops_the_ticks = done;
        let origin = job.opened.request.origin();
        let mut show =
            |found: &Explanation| job.sender.send(Progress::Found(Box::new(found.clone())));
        let whole =
            Solution::of(&job.opened.referee.problem, &job.budget).and_then(|mut solution| {
                explain::explain(&mut solution, origin.as_ref(), &job.budget, &mut show)
            });
        match whole {
            Ok(explanation) => show(&explanation),
            Err(stop) => job.sender.send(Progress::Stopped(stop)),
        }
    });
}
