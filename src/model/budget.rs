//! Limits on long work, and the channel through which it reports progress.

mod stop;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::limits::{
    HUGE_PAGES_BUDGET, HUGE_PAGES_WORK, LEFTOVER_SHARE, OVERDRAFT_BYTES, OVERDRAFT_SHARE,
    RELEASE_SHARE, RELEASE_TIME, UNWATCHED_SHARE,
};
use super::memory;
use super::meter::Meter;
pub use stop::Stop;

/// How much a search may spend. Clones share their cancellation and progress.
#[derive(Clone, Debug)]
pub struct Budget {
    deadline: Option<Instant>,
    memory_bytes: usize,
    /// What the whole process may really hold, whatever the estimates say.
    process_bytes: Option<usize>,
    cancelled: Arc<AtomicBool>,
    progress: Arc<Mutex<String>>,
    meter: Option<Arc<Meter>>,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(None, Self::DEFAULT_MEBIBYTES)
    }
}

impl Budget {
    /// What a laptop can spare.
    pub const DEFAULT_MEBIBYTES: usize = 4096;
    /// Ids are 32 bits wide, and no table within this budget outgrows them.
    pub const MOST_MEBIBYTES: usize = 32_768;

    /// The time counts from now. The memory is no more than the system's limits allow.
    pub fn new(timeout: Option<Duration>, mebibytes: usize) -> Self {
        let wanted = mebibytes.min(Self::MOST_MEBIBYTES).saturating_mul(1 << 20);
        Self {
            deadline: timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            memory_bytes: wanted.min(memory::allowance().unwrap_or(wanted)),
            process_bytes: memory::allowance(),
            cancelled: Arc::default(),
            progress: Arc::default(),
            meter: None,
        }
    }

    /// The same budget for work that has the process to itself, so that all its memory counts.
    #[must_use]
    pub fn for_whole_process(self) -> Self {
        Self { process_bytes: Some(self.memory_bytes), ..self }
    }

    /// The same budget for work that starts anew. The allocator keeps the pages of earlier work for
    /// a while. If they are more than the overdraft, this waits for their release. Those that it
    /// waits for in vain do not count against this work, up to a share of the budget.
    #[must_use]
    pub fn beyond_what_is_held(&self) -> Self {
        let Some(bytes) = self.process_bytes else { return self.clone() };
        let spare_time = self.time_left().map_or(RELEASE_TIME, |left| left / RELEASE_SHARE);
        memory::await_release(overdraft(bytes), RELEASE_TIME.min(spare_time));
        let left_over = memory::resident_bytes().unwrap_or(0).saturating_sub(overdraft(bytes));
        let raised = bytes.saturating_add(left_over.min(bytes / LEFTOVER_SHARE));
        let allowed = memory::allowance().unwrap_or(usize::MAX);
        Self { process_bytes: Some(raised.min(allowed)), ..self.clone() }
    }

    pub fn has_deadline(&self) -> bool {
        self.deadline.is_some()
    }

    /// `None` if there is no deadline.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// The same budget, ending `time` from now unless it ends sooner.
    #[must_use]
    pub fn for_at_most(&self, time: Duration) -> Self {
        let ends = self.deadline.into_iter().chain(Instant::now().checked_add(time));
        Self { deadline: ends.min(), ..self.clone() }
    }

    /// A budget for one part of the work: `1 / parts` of the time left, or `otherwise` if there
    /// is no deadline.
    #[must_use]
    pub fn share(&self, parts: u32, otherwise: Duration) -> Self {
        let now = Instant::now();
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(now) / parts);
        Self { deadline: now.checked_add(left.unwrap_or(otherwise)), ..self.clone() }
    }

    /// A budget that ends early enough to leave `1 / parts` of the time for something else.
    #[must_use]
    pub fn leaving(&self, parts: u32) -> Self {
        let earlier = |deadline: Instant| {
            deadline - deadline.saturating_duration_since(Instant::now()) / parts
        };
        Self { deadline: self.deadline.map(earlier), ..self.clone() }
    }

    /// The same budget with at most this much memory.
    #[must_use]
    pub fn with_memory(&self, bytes: usize) -> Self {
        Self { memory_bytes: self.memory_bytes.min(bytes), ..self.clone() }
    }

    pub fn memory_bytes(&self) -> usize {
        self.memory_bytes
    }

    /// The same budget, in which a search stops with `reason` once `work` has been charged to it.
    /// The work also counts towards any limit that `self` has.
    ///
    /// `reason` is [`Stop::Effort`] if a deadline would give the search more work, and otherwise
    /// [`Stop::Size`].
    #[must_use]
    pub fn with_work(&self, work: u64, reason: Stop) -> Self {
        Self { meter: Some(Arc::new(Meter::new(work, reason, self.meter.clone()))), ..self.clone() }
    }

    /// What is left of the innermost [`Budget::with_work`].
    pub fn work_left(&self) -> u64 {
        self.meter.as_ref().map_or(u64::MAX, |meter| meter.left())
    }

    /// The same budget with a meter, for a caller that reads the count or sets the limit later.
    /// The work stops at that limit with [`Stop::Effort`].
    pub fn metered(&self) -> (Self, Arc<Meter>) {
        let meter = Arc::new(Meter::new(u64::MAX, Stop::Effort, self.meter.clone()));
        (Self { meter: Some(meter.clone()), ..self.clone() }, meter)
    }

    /// Counts `work`, in the units of a [`Meter`], and then fails if the work should stop.
    pub fn charge(&self, work: usize) -> Result<(), Stop> {
        if let Some(meter) = &self.meter {
            meter.charge(work as u64);
        }
        self.check()
    }

    /// Fails now if a later charge of `work` would, so that no time goes into preparing for it.
    pub fn check_can_afford(&self, work: usize) -> Result<(), Stop> {
        match &self.meter {
            Some(meter) if meter.left() <= work as u64 => Err(meter.reason),
            Some(_) | None => Ok(()),
        }
    }

    /// Stops all work under this budget and its clones.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Fails once the work should stop.
    pub fn check(&self) -> Result<(), Stop> {
        if self.cancelled.load(Ordering::Relaxed) {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::Time)
        } else {
            self.meter.as_ref().map_or(Ok(()), |meter| meter.check())
        }
    }

    /// Like [`Budget::check`], for work whose tables take about `bytes` now.
    pub fn check_memory(&self, bytes: usize) -> Result<(), Stop> {
        if bytes >= HUGE_PAGES_WORK && self.memory_bytes >= HUGE_PAGES_BUDGET {
            memory::speed::resume_huge_pages();
        }
        let is_watched = bytes > self.memory_bytes / UNWATCHED_SHARE;
        if bytes > self.memory_bytes || (is_watched && self.is_process_overdrawn()) {
            return Err(Stop::Memory);
        }
        self.check()
    }

    fn is_process_overdrawn(&self) -> bool {
        let Some(bytes) = self.process_bytes else { return false };
        memory::is_growing_past(bytes.saturating_add(overdraft(bytes)))
    }

    /// Says what the work is doing, for a front end to show.
    pub fn report(&self, progress: impl Into<String>) {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner) = progress.into();
    }

    /// The last report.
    pub fn progress(&self) -> String {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// By how much the real memory may pass a budget of `bytes`.
fn overdraft(bytes: usize) -> usize {
    bytes / OVERDRAFT_SHARE + OVERDRAFT_BYTES
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_stops_for_the_reason_of_the_limit_that_it_reached() {
        let whole = Budget::default().with_work(10, Stop::Effort);
        let part = whole.with_work(4, Stop::Size);
        assert_eq!(part.charge(3), Ok(()));
        assert_eq!(part.check_can_afford(1), Err(Stop::Size));
        assert_eq!(part.charge(1), Err(Stop::Size));
        assert_eq!((whole.check(), whole.work_left()), (Ok(()), 6));
        assert_eq!(part.charge(6), Err(Stop::Effort));
    }
}
