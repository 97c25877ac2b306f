//! The sizes and times at which this layer changes its method or gives up.

use std::time::Duration;

// Building games. The byte counts are what the tables were seen to take, with their growth.

/// Up to here, pairs of states are looked up in a matrix: 400 MB, of which only the touched pages
/// count.
pub const MOST_DENSE_STATES: usize = 10_000;
/// Reading the clock at every vertex would take longer than building it.
pub const PAIRS_BETWEEN_CHECKS: usize = 1 << 14;
pub const BYTES_PER_PAIR: usize = 48;
pub const BYTES_PER_PAIR_EDGE: usize = 24;
/// The game, its predecessors and the attractor's tables, in multiples of the game.
pub const ATTRACTOR_OVERHEAD: usize = 4;
/// A vertex of the subset game with its edges, before its states are counted.
pub const BYTES_PER_SUBSET: usize = 400;
pub const BYTES_PER_STRATEGY_STATE: usize = 200;
pub const BYTES_PER_STRATEGY_TRANSITION: usize = 60;

/// Up to here, pairs of a state and a work function are looked up in a matrix: 256 MB.
pub const MOST_DENSE_PLACES: usize = 1 << 26;
/// With more states than this, most functions meet only a few of them, and the matrix stays empty.
pub const MOST_DENSE_PLACE_STATES: usize = 2048;
/// Up to this many states of Adam's, leads are looked up in a matrix: 128 MB.
pub const MOST_DENSE_LEADS: usize = 4000;
/// Leads that still rise after this many sweeps may do so for ever, which only a game can tell.
pub const LEAD_SWEEPS: usize = 12;
/// A game without Eve's useless answers is tried first if it has one in this many of them at most.
pub const WORTHWHILE_SHRINKING: usize = 2;
/// Each new vertex may touch a fresh page of that matrix, so the budget is looked at more often.
pub const PLACES_BETWEEN_CHECKS: usize = 1 << 10;
/// A work function with its entries in the tables, before its runs are counted.
pub const BYTES_PER_FUNCTION: usize = 120;

// The race of the two engines. Work is in the units of a budget's meter, about 20 nanoseconds.

/// What a search over beliefs gets before another method is tried: about 10 milliseconds, in which
/// most small problems are settled.
pub const BRIEF_SEARCH_WORK: u64 = 500_000;
pub const WORK_PER_PAIR_EDGE: usize = 6;
pub const WORK_PER_WORK_EDGE: usize = 2;
/// The leads are charged one unit for comparing this many pairs of rounds.
pub const ROUND_PAIRS_PER_WORK: usize = 1;
/// A step of a work function, before its runs are counted.
pub const WORK_PER_FUNCTION_STEP: usize = 60;
pub const WORK_PER_RIVAL: usize = 1;
/// Pruning a function is charged one unit for comparing this many pairs of runs.
pub const COMPARISONS_PER_WORK: usize = 4;
/// A report of progress formats a string, which is too slow for every function.
pub const FUNCTIONS_PER_REPORT: usize = 1024;

// Descriptions of a transducer's states.

/// Of the rounds in the product of a transducer and a model, with a rival or without: about 50 MB.
pub const MOST_DESCRIBED_ROUNDS: usize = 2_000_000;
/// Of the arcs followed to bound the slack: under a second.
pub const MOST_DESCRIBING_STEPS: usize = 5_000_000;
/// Reducing a fraction takes quadratic time in its length, counted in units of this many bits.
pub const BITS_PER_DESCRIBING_STEP: usize = 128;
/// A description names this many rivals, so that it fits in three lines of a narrow screen.
pub const RIVALS_DESCRIBED: usize = 3;

// Certificates. The byte counts include the checker's graph of links.

pub const BYTES_PER_CLAIM: usize = 400;
pub const BYTES_PER_CLAIM_LINK: usize = 64;
/// Without the digits of its bound.
pub const BYTES_PER_CLAIM_RUN: usize = 128;

// The verdict on `best` by iteration.

/// A pair game that needs more memory than this is worth avoiding.
pub const SMALL_GAME_BYTES: usize = 64 << 20;
/// The matrix then takes 512 MB.
pub const MOST_ITERATED_STATES: usize = 8000;
/// Before and after pairs that still rise are given up. Large games that need more are rare.
pub const SWEEPS: usize = 48;
/// For the matrices of the first sweeps, which hold Adam's strategy: eight at 2,000 states.
pub const HISTORY_BYTES: usize = 256 << 20;

// Bounds in place of a verdict.

/// How long an UNKNOWN looks for proved bounds if the user set no deadline.
pub const INTERVAL_TIME: Duration = Duration::from_secs(5);
/// With a deadline, one in this many parts of the time is kept back for those bounds, if the
/// search for the verdict may never end.
pub const INTERVAL_SHARE_IF_OPEN: u32 = 2;
/// The same if it is sure to end, but may take long.
pub const INTERVAL_SHARE: u32 = 10;

// The search for the tightest bound, if the user set no deadline.

/// For a search in which a single solve may never end.
pub const OPEN_ENDED_TIME: Duration = Duration::from_secs(10);
/// For one in which each solve ends, but the optimum may be a limit that is never hit.
pub const SEARCH_TIME: Duration = Duration::from_secs(30);
/// A solve that may never end gets one in this many parts of the time left, so that others follow.
pub const STALLING_SHARE: u32 = 6;
/// The share of the time for the proof that no ratio works, which is not sure to end.
pub const FREE_INPUTS_SHARE: u32 = 4;
/// After a solve has stalled. Each cut takes an eighth or more off the bracket.
pub const CUTS_AFTER_STALL: usize = 24;
/// A fraction of more bits than this, some seven digits in all, is no use to a reader.
pub const READABLE_BITS: usize = 24;
/// A bound that is not exact may be moved by one in this many parts, to make it short.
pub const ROUNDING_PARTS: u32 = 1000;
/// The work functions are listed up to this many before the search turns to bounds on the game.
/// That takes a tenth of a second on a small model, whose functions are then most likely endless.
pub const FIRST_EXACT_FUNCTIONS: usize = 100_000;
/// The share of the time left for asking whether an exact bound is also kept strictly.
pub const STRICTNESS_SHARE: u32 = 2;

// The tightest bound from a position of a play.

/// The game on work functions gets about two seconds and this much memory. It is built beside the
/// solution that plays, and its functions may be endlessly many.
pub const POSITION_FUNCTIONS_WORK: u64 = 100_000_000;
pub const POSITION_FUNCTIONS_BYTES: usize = 512 << 20;

// Sweeps.

/// Each worker gets an equal part of the memory, and with more of them many values would need a
/// second turn.
pub const MOST_SWEEP_WORKERS: usize = 8;
/// Of a worker. Expressions are evaluated recursively, and the default is small.
pub const SWEEP_STACK_BYTES: usize = 16 << 20;
/// The first try of all values gets one in this many parts of the time. What it does not finish is
/// lost, so the part is small.
pub const SWEEP_FIRST_PASS_SHARE: u32 = 4;
/// A further try gets at least one in this many parts of the time left, so that others follow.
pub const SWEEP_RETRY_SHARE: u32 = 3;
