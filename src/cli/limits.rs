//! How long commands wait, and how much they print.

use std::time::Duration;

/// JSON lists longer than this are given in folded form only.
pub const LONGEST_LIST: usize = 1_000_000;
/// Sentences wrap here, since longer lines are hard to read.
pub const TEXT_WIDTH: usize = 100;
/// Adam's tree is unfolded as far as fits into this many lines. `--tree` and JSON give all of it.
pub const TREE_LINES: usize = 12;
/// Quick commands show no progress at all.
pub const PROGRESS_DELAY: Duration = Duration::from_millis(400);
/// Often enough for the spinner to be seen turning.
pub const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
/// Of one sweep. More is most likely a slip of the finger, and no reader takes in as many lines.
pub const MOST_SWEPT_VALUES: usize = 10_000;
/// About 30 years. A longer timeout would overflow the clock.
pub const LONGEST_TIMEOUT_SECONDS: f64 = 1e9;
/// Of the thread that does the work. Expressions are evaluated recursively.
pub const STACK_BYTES: usize = 16 << 20;
/// Between two looks of the watchdog at the clock and the memory, in which that grows by some MiB.
pub const WATCHDOG_INTERVAL: Duration = Duration::from_millis(5);
/// After the deadline, for the work to stop by itself and say what it has proved.
pub const GRACE: Duration = Duration::from_millis(700);
/// Longer work has larger tables to leave, so it gets one part in this many of its time on top.
pub const GRACE_SHARE: u32 = 30;
/// In all, so that a script can rely on it.
pub const LONGEST_GRACE: Duration = Duration::from_secs(3);
/// The watchdog lets real memory pass the budget by one part in this many, which is well above where
/// the budget's own checks stop the work.
pub const MEMORY_GRACE_SHARE: usize = 2;
/// And by this much, which no small model comes near.
pub const MEMORY_GRACE_BYTES: usize = 64 << 20;
