//! Counts what was judged and what was skipped, so that a test cannot pass by doing nothing.

use std::collections::BTreeMap;

#[derive(Debug, Default)]
pub struct Tally(BTreeMap<String, usize>);

impl Tally {
    pub fn note(&mut self, event: impl Into<String>) {
        *self.0.entry(event.into()).or_default() += 1;
    }

    /// Notes a claim that could not be judged, or a part that the explanation left out.
    pub fn skip(&mut self, reason: &str) {
        self.note("skipped");
        self.note(format!("skipped: {reason}"));
    }

    pub fn count(&self, event: &str) -> usize {
        self.0.get(event).copied().unwrap_or(0)
    }

    pub fn assert_at_least(&self, least: usize, events: &[&str]) {
        for event in events {
            assert!(self.count(event) >= least, "`{event}` is too rare in {self:#?}");
        }
    }

    /// Asserts that `event` makes up less than `percent` in a hundred of `whole`.
    pub fn assert_under(&self, event: &str, percent: usize, whole: &str) {
        let is_rare = 100 * self.count(event) < percent * self.count(whole);
        assert!(is_rare, "`{event}` is not under {percent}% of `{whole}` in {self:#?}");
    }
}
