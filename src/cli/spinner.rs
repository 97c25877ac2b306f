//! The line of progress on a terminal.

use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::ProgressBar;

use super::limits::PROGRESS_DELAY;
use crate::tui::PROGRESS_INTERVAL;

/// Shows progress on standard error. Dropping it clears its line.
pub struct Spinner {
    bar: Option<ProgressBar>,
    /// When to draw next, counted from the command's start. Never, without a terminal.
    due: Duration,
}

impl Spinner {
    pub fn new() -> Self {
        let due = if io::stderr().is_terminal() { PROGRESS_DELAY } else { Duration::MAX };
        Self { bar: None, due }
    }

    /// Shows `progress` if that is due, `elapsed` after the command's start.
    pub fn turn(&mut self, elapsed: Duration, progress: impl FnOnce() -> String) {
        if elapsed >= self.due {
            self.due = elapsed + PROGRESS_INTERVAL;
            let bar = self.bar.get_or_insert_with(ProgressBar::new_spinner);
            bar.set_message(format!("{} ({} s)", progress(), elapsed.as_secs()));
            bar.tick();
        }
    }

    /// Runs `print` with the line out of its way.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}
