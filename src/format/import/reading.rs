//! What every reader keeps beside its result: an account of its time and memory, and warnings.

use crate::format::{Fault, Source, limits};
use crate::model::{Budget, Stop};

/// The reading of one file.
pub struct Reading<'a> {
    pub source: &'a Source,
    pub budget: &'a Budget,
    /// Of the text, and of all that was built from it.
    bytes: usize,
    /// Since the last look at the clock.
    steps: usize,
    /// With its topic, as each topic is mentioned once.
    warnings: Vec<(&'static str, String)>,
}

impl<'a> Reading<'a> {
    pub fn new(source: &'a Source, budget: &'a Budget) -> Self {
        Self { source, budget, bytes: source.text.len(), steps: 0, warnings: Vec::new() }
    }

    /// Accounts for `bytes` that are about to be stored. Fails once the budget has run out.
    #[inline]
    pub fn store(&mut self, bytes: usize) -> Result<(), Fault> {
        self.bytes = self.bytes.saturating_add(bytes);
        if self.bytes > self.budget.memory_bytes() {
            return Err(Fault::stopped(Stop::Memory));
        }
        self.work(1)
    }

    /// Accounts for `steps` of work. Fails once the time has run out.
    #[inline]
    pub fn work(&mut self, steps: usize) -> Result<(), Fault> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps < limits::STEPS_PER_CHECK {
            return Ok(());
        }
        self.steps = 0;
        self.budget.check_memory(self.bytes).map_err(Fault::stopped)
    }

    /// Adds a warning, unless there is one on this `topic` already.
    pub fn warn(&mut self, topic: &'static str, warning: impl FnOnce(&Source) -> String) {
        if self.warnings.iter().all(|(known, _)| *known != topic) {
            self.warnings.push((topic, warning(self.source)));
        }
    }

    pub fn into_warnings(self) -> Vec<String> {
        self.warnings.into_iter().map(|(_, warning)| warning).collect()
    }
}
