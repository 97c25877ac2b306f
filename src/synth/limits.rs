//! The limits that users meet, the prices of work, and the sizes that several files share. A number
//! that one file uses stands in that file.

use std::time::Duration;

// Building games.

/// Reading the clock at every vertex would take longer than building it.
pub const PAIRS_BETWEEN_CHECKS: usize = 1 << 14;
/// What the tables were seen to take for a pair and for an edge, with their growth.
pub const BYTES_PER_PAIR: usize = 48;
pub const BYTES_PER_PAIR_EDGE: usize = 24;

/// How often the game on work functions looks at the budget and reports progress. Each new vertex
/// may touch a fresh page of its matrix, so that is more often than for pairs.
pub const PLACES_BETWEEN_CHECKS: usize = 1 << 10;

// The work that is charged to a budget, in units of about 20 nanoseconds. It decides the race of
// two engines, so these have to be in proportion to the time.

/// What a search over beliefs gets before another method is tried: about 10 milliseconds, in which
/// most small problems are settled.
pub const BRIEF_SEARCH_WORK: u64 = 500_000;
/// Building an edge of the game on pairs, and one of the game on work functions.
pub const WORK_PER_PAIR_EDGE: usize = 6;
pub const WORK_PER_WORK_EDGE: usize = 2;
/// A step of a work function, before its runs are counted.
pub const WORK_PER_FUNCTION_STEP: usize = 60;
/// Pruning a function is charged one unit for comparing this many pairs of runs.
pub const COMPARISONS_PER_WORK: usize = 4;

// Descriptions of a transducer's states.

/// The most rounds in the product of a transducer and a model, with a rival or without: about 50 MB.
pub const MOST_DESCRIBED_ROUNDS: usize = 2_000_000;

// The verdict on `best` by iteration.

/// A pair game that needs more memory than this is worth avoiding.
pub const SMALL_GAME_BYTES: usize = 64 << 20;
/// The sweeps before the pairs that still rise are given up, and again after that. Large games that
/// need more are rare.
pub const SWEEPS: usize = 48;

// Hollow wins.

/// The work for trying other ways to a critical state than the shortest: about a second.
pub const TRICK_SEARCH_WORK: u64 = 50_000_000;

// Bounds in place of a verdict.

/// How long an UNKNOWN looks for proved bounds if the user set no deadline.
pub const INTERVAL_TIME: Duration = Duration::from_secs(5);
/// With a deadline, one in this many parts of the time is kept back for those bounds, if the
/// search for the verdict may never end.
pub const INTERVAL_SHARE_IF_OPEN: u32 = 2;
/// The same if it is sure to end, but may take long.
pub const INTERVAL_SHARE: u32 = 10;

// The search for the tightest bound. The times hold if the user set no deadline.

/// For a search in which a single solve may never end.
pub const OPEN_ENDED_TIME: Duration = Duration::from_secs(10);
/// For one in which each solve ends, but the optimum may be a limit that is never hit.
pub const SEARCH_TIME: Duration = Duration::from_secs(30);
/// A solve that may never end gets one in this many parts of the time left, so that more can follow.
pub const STALLING_SHARE: u32 = 6;
/// The share of the time left for asking whether an exact bound is also kept strictly.
pub const STRICTNESS_SHARE: u32 = 2;
