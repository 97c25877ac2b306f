//! How long commands wait, and how much they print.

use std::time::Duration;

/// JSON lists longer than this are given in folded form only.
pub const LONGEST_LIST: usize = 1_000_000;
/// Quick commands show no progress at all.
pub const PROGRESS_DELAY: Duration = Duration::from_millis(400);
/// The most values of a sweep. More is most likely a typing error.
pub const MOST_SWEPT_VALUES: usize = 10_000;
/// About 30 years. A longer timeout would overflow the clock.
pub const LONGEST_TIMEOUT_SECONDS: f64 = 1e9;
/// How often the watchdog reads the clock and the memory, which can grow by some MiB meanwhile.
pub const WATCHDOG_INTERVAL: Duration = Duration::from_millis(5);
/// The time after the deadline in which the work may stop by itself and say what it has proved.
pub const GRACE: Duration = Duration::from_millis(700);
/// Longer work has larger tables to leave, so the timeout divided by this is added to the grace.
pub const GRACE_SHARE: u32 = 30;
/// The grace is never longer, so that a script can rely on it.
pub const LONGEST_GRACE: Duration = Duration::from_secs(3);
/// The watchdog lets real memory pass the budget by one part in this many, which is well above where
/// the budget's own checks stop the work.
pub const MEMORY_GRACE_SHARE: usize = 2;
/// It may pass it by this much more, which no small model comes near.
pub const MEMORY_GRACE_BYTES: usize = 64 << 20;
