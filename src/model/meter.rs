//! A count of work that does not depend on the clock.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Stop;

/// Counts what searches charge, in units of roughly 20 nanoseconds. The same work is charged the
/// same on every run, so a choice that depends on it is the same too.
#[derive(Debug)]
pub struct Meter {
    spent: AtomicU64,
    /// The work is over once this much is spent.
    limit: AtomicU64,
    /// Why the work stops at the limit.
    pub(super) reason: Stop,
    /// The meter of the larger search that this one is a part of.
    outer: Option<Arc<Meter>>,
}

impl Meter {
    pub(super) fn new(limit: u64, reason: Stop, outer: Option<Arc<Self>>) -> Self {
        Self { spent: AtomicU64::new(0), limit: AtomicU64::new(limit), reason, outer }
    }

    pub fn spent(&self) -> u64 {
        self.spent.load(Ordering::Relaxed)
    }

    /// Lets the work spend less than `limit` in all. It may be called from another thread.
    pub fn limit_to(&self, limit: u64) {
        self.limit.fetch_min(limit, Ordering::Relaxed);
    }

    pub(super) fn charge(&self, work: u64) {
        self.spent.fetch_add(work, Ordering::Relaxed);
        if let Some(outer) = &self.outer {
            outer.charge(work);
        }
    }

    /// The work that is left under this meter's own limit.
    pub(super) fn left(&self) -> u64 {
        self.limit.load(Ordering::Relaxed).saturating_sub(self.spent())
    }

    /// Fails with the reason of the outermost meter that has run out.
    pub(super) fn check(&self) -> Result<(), Stop> {
        if let Some(outer) = &self.outer {
            outer.check()?;
        }
        if self.left() == 0 { Err(self.reason) } else { Ok(()) }
    }
}
