//! The limits and tuning numbers of this layer. None of them can change a verdict.

/// How many improvements are tried for a shortest path before a loop is multiplied out. They take
/// about a second, and nobody reads a longer word unfolded.
pub const PATIENT_IMPROVEMENTS: usize = 1_000_000;
/// With a discount, how long a slack may get before that. Each step takes time in its length.
pub const PATIENT_SLACK_BITS: usize = 60_000;
/// Patience doubles this often when a loop multiplied out is no shorter than a counterexample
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

/// Work is counted in operations on machine words. Making one big integer costs about this many.
pub const WORK_PER_NUMBER: u64 = 32;
/// The work allowed for following all runs round by round: some tens of seconds.
pub const UNFOLDING_WORK: u64 = 8_000_000_000;
/// The work allowed for squaring the matrix of one block: about a second.
pub const SQUARING_WORK: u64 = 400_000_000;
/// The budget is looked at after this much work, since reading the clock is not free.
pub const WORK_PER_LOOK: u64 = 50_000;

/// The most arcs and nodes looked at for the best loop on a repeated input: a few tenths of a second.
pub const LONG_RUN_RELAXATIONS: usize = 20_000_000;

/// More warnings about foreign letters would hide the verdict.
pub const MOST_FOREIGN_LETTERS: usize = 3;

/// The memory of a node of the graph of plays, with its share of the tables of the searches.
pub const BYTES_PER_NODE: usize = 200;
/// The memory of an arc, with its reversed copy and room to grow.
pub const BYTES_PER_ARC: usize = 60;
/// The memory of one entry of the trails, with room to grow.
pub const BYTES_PER_TRAIL: usize = 48;
/// The memory of one run in a matrix, without the digits of its total.
pub const BYTES_PER_RUN: usize = 64;
/// Less memory than this fits into any budget, so the budget is not asked.
pub const FEW_BYTES: usize = 1 << 20;
