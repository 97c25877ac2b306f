//! A count of work that does not depend on the clock.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// Counts what solvers charge, in units of roughly 20 nanoseconds. The same work is charged the
/// same on every run, so a choice that depends on it is the same too.
#[derive(Debug)]
pub struct Meter {
    spent: AtomicU64,
    /// The work is over once this much is spent.
    limit: AtomicU64,
    /// That of the larger work that this is a part of.
    outer: Option<Arc<Meter>>,
}

impl Meter {
    pub(super) fn within(outer: Option<Arc<Self>>) -> Self {
        Self { spent: AtomicU64::new(0), limit: AtomicU64::new(u64::MAX), outer }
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

    /// Whether `work` more would stay under this meter's own limit.
    pub(super) fn has_room_for(&self, work: u64) -> bool {
        self.spent().saturating_add(work) < self.limit.load(Ordering::Relaxed)
    }

    pub(super) fn has_run_out(&self) -> bool {
        self.spent() >= self.limit.load(Ordering::Relaxed)
            || self.outer.as_ref().is_some_and(|outer| outer.has_run_out())
    }
}
