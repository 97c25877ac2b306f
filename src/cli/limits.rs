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
/// About 30 years. A longer timeout would overflow the clock.
pub const LONGEST_TIMEOUT_SECONDS: f64 = 1e9;
