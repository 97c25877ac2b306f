//! How much of a name, a number or a word is shown, and how a budget is watched.

use std::time::Duration;

/// In characters: one line of a terminal.
pub const LONGEST_QUOTED_NAME: usize = 80;
/// In bytes. Comparing two names for a spelling error takes quadratic time.
pub const LONGEST_COMPARED_NAME: usize = 100;
/// Enough for the keys of any table in a file.
pub const CHOICES_LISTED: usize = 14;
/// About 20 digits, which covers every 64-bit weight.
pub const BRIEF_INTEGER_BITS: usize = 70;
/// About 13 digits in all. A longer fraction says less than its decimal.
pub const BRIEF_FRACTION_BITS: usize = 44;
/// In characters, without the sign. A longer fraction cannot be compared with others at a glance.
pub const COMPACT_FRACTION_WIDTH: usize = 5;
/// Looking for repetitions takes this many passes over a word.
pub const LONGEST_PERIOD: usize = 24;
/// Something that is said twice reads better in full.
pub const FEWEST_REPEATS: usize = 3;
/// So does a repetition of fewer items than this.
pub const SHORTEST_FOLD: usize = 6;
/// Of the false parts of a condition, and of the rules that do not apply: a reason is one line.
pub const REASONS_LISTED: usize = 4;
/// Of the values or names that a cell of a table lists. More become a range or a count.
pub const ALTERNATIVES_LISTED: usize = 3;

/// Of a tight loop between two looks at the clock: some milliseconds, even if each misses the cache.
pub const STEPS_PER_CHECK: usize = 1 << 14;
/// Between two looks at the process's real memory, each of which takes some 30 microseconds.
pub const SAMPLING_PAUSE: Duration = Duration::from_millis(5);
/// Work whose tables take less than one part in this many of its budget does not look at it.
pub const UNWATCHED_SHARE: usize = 64;
/// Estimates are rough, so real memory may pass the budget by one part in this many.
pub const OVERDRAFT_SHARE: usize = 8;
/// And by this much, which the program and its allocator take for the smallest model.
pub const OVERDRAFT_BYTES: usize = 48 << 20;
/// The longest wait for the allocator to release freed pages, which it does after a second.
pub const RELEASE_TIME: Duration = Duration::from_millis(1500);
/// The wait takes at most one part in this many of the time that is left.
pub const RELEASE_SHARE: u32 = 2;
/// Pages that earlier work has freed may add one part in this many.
pub const LEFTOVER_SHARE: usize = 4;
/// Huge pages are used once the tables of some work take this many bytes.
pub const HUGE_PAGES_WORK: usize = 8 << 20;
/// But only under a budget this large, since they fill tables that are touched here and there.
pub const HUGE_PAGES_BUDGET: usize = 2 << 30;
/// Of a limit on addresses: what the code and the threads' stacks and heaps take.
pub const RESERVED_ADDRESSES: usize = 256 << 20;
/// A full table that grows holds its old addresses and twice as many new ones.
pub const ADDRESSES_PER_BYTE: usize = 3;
/// A control group counts only what is touched: the old table and its copy.
pub const GROUP_BYTES_PER_BYTE: usize = 2;
