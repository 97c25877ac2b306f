//! The limits and tuning numbers of this layer. None of them can change a verdict.

/// The search for a shortest path keeps this many paths before it multiplies a loop out. That takes
/// about a second.
pub const IMPROVEMENTS_BEFORE_PUMPING: usize = 1_000_000;
/// With a discount it also does so once a slack is this long, since a step takes time in its length.
pub const SLACK_BITS_BEFORE_PUMPING: usize = 60_000;
/// Both are doubled this often when the loop multiplied out is no shorter than a counterexample
/// already known. Each doubling takes up to eight times as long.
pub const DOUBLINGS_FOR_SHORTEST: usize = 2;
/// Of this many current paths, the loop that loses fastest is multiplied out. Each is walked in
/// full.
pub const LOOPS_TRIED: usize = 16;

/// A discounted value of more bits is not worked out: it takes seconds to reduce and to print.
pub const MOST_VALUE_BITS: usize = 2_000_000;
/// The most rounds that are played one by one where a word repeats itself.
pub const MOST_UNFOLDED_ROUNDS: usize = 1_000_000;
/// A block that repeats no more often than this is unfolded, since squaring would not pay.
pub const FEW_REPEATS: usize = 64;
/// The most outputs remembered in order to name a best run, at 12 bytes each.
pub const MOST_REMEMBERED_OUTPUTS: usize = 8_000_000;
/// A lone run's discounted total is set aside at this length, so that each step stays cheap.
pub const SET_ASIDE_BITS: u64 = 1024;

/// The work allowed for following all runs round by round: about 20 seconds.
pub const UNFOLDING_WORK: u64 = 1_000_000_000;
/// The work allowed for squaring the matrix of one block, or for finding the best loop on a
/// repeated input: about a second.
pub const LOOP_WORK: u64 = 50_000_000;

/// More warnings about foreign letters would hide the verdict.
pub const MOST_FOREIGN_LETTERS: usize = 3;

/// The memory of a node of the graph of plays, with its share of the tables of the searches.
pub const BYTES_PER_NODE: usize = 200;
/// The memory of an arc, with its reversed copy and room to grow.
pub const BYTES_PER_ARC: usize = 60;
/// The memory of one entry of the trails, with room to grow.
pub const BYTES_PER_TRAIL: usize = 48;
