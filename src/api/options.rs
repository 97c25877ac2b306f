//! What a caller can set before a model is read.

use std::time::Duration;

use crate::format;
use crate::model::Budget;

/// Overrides and limits, written as on the command line.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(super) reading: format::Options,
    timeout: Option<Duration>,
}

impl Options {
    /// Uses this measure: `sum`, `avg` or `dsum`.
    pub fn measure(mut self, measure: &str) -> Self {
        self.reading.measure = Some(measure.to_owned());
        self
    }

    /// Uses this discount, such as `9/10`.
    pub fn discount(mut self, discount: &str) -> Self {
        self.reading.discount = Some(discount.to_owned());
        self
    }

    /// Uses this objective, such as `regret <= 4`.
    pub fn objective(mut self, objective: &str) -> Self {
        self.reading.objective = Some(objective.to_owned());
        self
    }

    /// Sets a parameter of a specification with rules.
    pub fn set(mut self, name: &str, value: &str) -> Self {
        self.reading.settings.push(format!("{name}={value}"));
        self
    }

    /// Limits the time of each call that searches.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// The budget of one call.
    pub(super) fn budget(&self) -> Budget {
        Budget::new(self.timeout, Budget::DEFAULT_MEBIBYTES)
    }
}
