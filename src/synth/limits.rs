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

/// The search over beliefs runs alone for this long.
pub const BELIEF_HEAD_START: u64 = 500_000;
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
/// The share of the time for the least credit in a hidden game, which usually takes far less.
pub const CREDIT_SHARE: u32 = 2;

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
/// The fractions tried get no longer than this. An optimum that needs more is most likely a limit.
pub const MOST_FRACTION_BITS: usize = 128;
/// A fraction of more bits than this, some seven digits in all, is no use to a reader.
pub const READABLE_BITS: usize = 24;
/// A bound that is not exact may be moved by one in this many parts, to make it short.
pub const ROUNDING_PARTS: u32 = 1000;
/// The work functions are listed up to this many before the search turns to bounds on the game.
/// That takes a tenth of a second on a small model, whose functions are then most likely endless.
pub const FIRST_EXACT_FUNCTIONS: usize = 100_000;
/// A lower bound is tested for as long as the search has taken so far, and at least this long.
pub const LEAST_VERIFYING_WORK: u64 = 1_000_000;
/// The share of the time left for asking whether an exact bound is also kept strictly.
pub const STRICTNESS_SHARE: u32 = 2;

// The search for a short policy. Work is in the units of a budget's meter.

/// About two seconds.
pub const POLICY_EFFORT: u64 = 100_000_000;
/// With a deadline, one in this many parts of the time is kept for the long policy and the checker.
pub const TIME_KEPT_BACK: u32 = 2;
/// One in this many parts of the effort goes to further passes of the rule-by-rule method.
pub const COVER_SHARE: u64 = 2;
/// Simplifying one list may take one in this many parts of the effort.
pub const SIMPLIFYING_SHARE: u64 = 5;
/// The same for compressing a transducer.
pub const COMPRESSING_SHARE: u64 = 2;
/// A policy with more rules than this does not fit a screen, and is not called short.
pub const MOST_SHORT_RULES: usize = 16;
/// With no more rules than this, the transducer is not tried as well.
pub const CONTENT_RULES: usize = 6;
/// A memory is as hard to follow as this many rules.
pub const RULES_FOR_A_MEMORY: usize = 2;
/// The search ends after this many fruitless passes or laps for each rule that might yet go.
pub const PATIENCE_PER_RULE: usize = 4;
/// These two end the search on models so small that the effort would last too long.
pub const COVER_PASSES: usize = 200;
pub const MOST_REPAIR_LAPS: usize = 200;
/// The steps of the shortest attempt at repairing a list. Many short attempts beat one long one.
pub const REPAIR_STEPS: usize = 60;
/// Most edits do not help on the sample that they aim at, and are cheap to refuse.
pub const EDITS_PER_STEP: usize = 32;
pub const SCORED_EDITS_PER_STEP: usize = 8;
pub const WORK_PER_EDIT: usize = 16;
/// A round of a play, before its rules are counted.
pub const WORK_PER_DECISION: usize = 2;
/// Each edit is played on all samples, so old ones have to go.
pub const MOST_SAMPLES: usize = 96;
/// A sample's rounds times the states of the model: 16 bytes each, twice.
pub const MOST_SAMPLE_CELLS: usize = 1 << 17;
/// A list that loses too slowly, or has too much memory, is given up after this much work.
pub const TRIAL_WORK: u64 = 20_000_000;
/// The triples of a trial: 64 MB.
pub const MOST_TRIAL_CELLS: usize = 1 << 23;
/// A larger game on pairs would use up the effort before the search starts.
pub const FLOOR_BYTES: usize = 512 << 20;
/// With its answers, or as an example.
pub const BYTES_PER_CHOICE: usize = 200;
/// Under a discount, slacks within this part of the largest weight count as equal. That is far
/// above the rounding of floats.
pub const DISCOUNTED_TOLERANCE: f64 = 1e-9;
/// A need that rises by more than this many of the largest weights most likely rises for ever.
pub const MOST_EXTRA_NEED: f64 = 16.0;
/// A rule is refused if its needs have not settled after this many sweeps over the game.
pub const SWEEPS_PER_RULE: usize = 200;
/// For each rule, many actions are drawn and tried on a few examples. The best are tried on all,
/// and the best of those get a guard.
pub const DRAWN_ACTIONS: usize = 200;
pub const SIFTING_EXAMPLES: usize = 32;
pub const SIFTED_ACTIONS: usize = 12;
pub const ACTIONS_PER_RULE: usize = 5;
/// Solving the game again costs most, so only the best rules are tried, and fewer widened.
pub const RULES_PER_CAUTION: usize = 3;
pub const WIDENED_RULES: usize = 3;
/// Longer guards are hard to read, and a local search seldom gets them right.
pub const MOST_SEARCHED_ATOMS: usize = 3;
pub const MOST_INDUCED_ATOMS: usize = 6;
/// Each term slows the search, and takes 8 bytes for each pair of a state and an input.
pub const MOST_TERMS: usize = 160;
pub const MOST_TERM_VALUES: usize = 1 << 23;
/// A longer piece of the specification is no easier to read than more rules.
pub const LONGEST_QUOTE: usize = 40;
pub const BYTES_PER_INTRICACY: usize = 16;
/// Quotes leave room for the terms that are made of them.
pub const MOST_QUOTED_TERMS: usize = 24;
/// Of the pieces that rate an output's argument, this many numbers and truths are used.
pub const MOST_RATINGS: usize = 6;
/// Evaluating a text takes a unit of work for this many of its bytes, and all may take this much.
pub const QUOTED_BYTES_PER_WORK: usize = 4;
pub const QUOTING_WORK: u64 = 25_000_000;
/// Terms are combined in pairs, so only this many of a kind take part.
pub const MOST_COMBINED_TERMS: usize = 10;
/// Only terms within this are combined or remembered. A sum of two then fits 32 bits.
pub const LARGEST_COMBINED: i64 = 1 << 29;
/// Each memory takes its share of the effort.
pub const MOST_MEMORIES_OF_A_KIND: usize = 4;
/// The orders of more recent values than this are too many to check.
pub const DEEPEST_RECENCY: usize = 6;
/// The states that one guard lists. At four tokens each they fit an expression.
pub const MOST_ALTERNATIVES: usize = 200;
/// How far a rule is moved up to join another. It keeps the writing from being quadratic.
pub const MOST_RULES_PASSED: usize = 256;

// The tightest bound from a position of a play.

/// The game on work functions gets about two seconds and this much memory. It is built beside the
/// solution that plays, and its functions may be endlessly many.
pub const ONWARD_FUNCTIONS_WORK: u64 = 100_000_000;
pub const ONWARD_FUNCTIONS_BYTES: usize = 512 << 20;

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
