//! What a caller can set before a model is read.

use std::time::Duration;

use super::{Canceller, Limits};
use crate::format;
use crate::model::Budget;

/// Overrides and limits, written as on the command line.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(super) reading: format::Options,
    limits: Limits,
    canceller: Canceller,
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
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.limits.timeout = Some(timeout);
        self
    }

    /// Limits the memory of each call that reads or searches, in MiB. The default is 4096, and more
    /// than 32768 counts as that. The call estimates what its own tables take, so the process may
    /// hold somewhat more.
    ///
    /// ```
    /// use wsynt::{Error, Options, Problem};
    ///
    /// let text = "inputs = ['a']\noutputs = ['x']\nvariables = { n = '0..500000' }
    ///     rules = [{ input = 'a', output = 'x', when = 'n < 500000', then = 'n = n + 1' }]";
    /// let problem = Problem::parse(text, &Options::default().memory(1));
    /// assert!(matches!(problem, Err(Error::Unknown(_))));
    /// ```
    pub fn memory(mut self, mebibytes: usize) -> Self {
        self.limits.mebibytes = mebibytes;
        self
    }

    /// Lets `canceller` stop each call that reads or searches.
    pub fn canceller(self, canceller: &Canceller) -> Self {
        Self { canceller: canceller.clone(), ..self }
    }

    /// The budget of one call.
    pub(super) fn budget(&self) -> Budget {
        self.limits.budget_with(&self.canceller)
    }
}
