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
pub const PROGRESS_BEAT: Duration = Duration::from_millis(100);
/// How long an UNKNOWN looks for proved bounds if the user set no deadline.
pub const INTERVAL_TIME: Duration = Duration::from_secs(5);
/// With a deadline, one in this many parts of the time is kept back for those bounds, if the
/// search for the verdict may never end.
pub const INTERVAL_SHARE_IF_OPEN: u32 = 2;
/// The same if it is sure to end, but may take long.
pub const INTERVAL_SHARE: u32 = 10;
/// About 30 years. A longer timeout would overflow the clock.
pub const LONGEST_TIMEOUT_SECONDS: f64 = 1e9;
