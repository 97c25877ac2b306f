//! How far each part of an explanation searches, and how much of it is shown.
//!
//! Work is counted and not timed, so that a model gets the same explanation on every machine. The
//! times are a net below that, for solves whose cost cannot be told in advance. No limit decides a
//! claim: a search that meets one has proved nothing.

use std::time::Duration;

/// What each part may take if the user set no deadline.
pub const PART_TIME: Duration = Duration::from_secs(4);
/// With a deadline, a part gets one in this many parts of the time left. Most need far less.
pub const PART_SHARE: u32 = 3;
/// One candidate for a repair gets this share of its part's time, so that others follow.
pub const TRIAL_SHARE: u32 = 4;
/// The search for the tightest bound converges fast or not at all, so it gets half a part.
pub const BOUND_SHARE: u32 = 2;

// Plays.

/// A search for a quick win that fails takes a few milliseconds. After this many failures Adam
/// just follows the solver.
pub const LOOKAHEAD_MISSES: usize = 24;
/// The moves that are made one by one in a single play.
pub const MOST_PLAY_MOVES: usize = 4000;
/// How many repetitions in a play are handed to `check` before the search for a lap ends.
pub const LAPS_TRIED: usize = 24;
/// Eve's head start, in simple paths of the heaviest weight. Adam must go round to win it back.
pub const HEAD_START_PATHS: usize = 8;
/// The longest play that is unfolded, to find a hidden path or the shortest prefix that wins.
pub const MOST_UNFOLDED_MOVES: usize = 10_000;

// Inputs that are too poor.

/// Words of up to this length are tried as loops, as far as [`MOST_LOOPS`] allows.
pub const LONGEST_GUESSED_LOOP: usize = 3;
pub const MOST_LOOPS: usize = 160;
/// Of trying loops, in runs extended: some tens of milliseconds.
pub const LOOP_EFFORT: usize = 3_000_000;
/// A loop that is not known to lose is followed for this many rounds.
pub const LOOP_ROUNDS: usize = 64;
/// One that is known to lose is followed this far. Beyond that its laps are doubled.
pub const LOSING_LOOP_ROUNDS: usize = 2000;
pub const MOST_DOUBLINGS: usize = 64;
/// Of the search through all inputs, in runs extended or compared: a few tenths of a second.
pub const POOR_INPUT_EFFORT: usize = 60_000_000;
/// A node of that search counts as this many runs, for its hashing and its memory.
pub const EFFORT_PER_NODE: usize = 100;
/// Where a losing loop is proved, and so a cause is known anyway, it gets one in this many parts.
pub const POOR_INPUT_SHARE_BESIDE_LOOP: usize = 16;
/// A user who gives a deadline is ready to wait for this many times as much.
pub const PATIENCE_WITH_DEADLINE: usize = 16;
/// Scaled slacks stay within this many bits, and each side of a discount within the next.
pub const SLACK_BITS: usize = 60;
pub const DISCOUNT_BITS: usize = 30;
/// At each level of precision, the window grows this many times, and so does a discount's grid.
pub const LEVEL_FACTOR: usize = 4;

// Inputs that beat every Eve. The efforts are in runs extended, about a microsecond each.

pub const COUNTERTRACE_EFFORT: usize = 60_000;
pub const DILEMMA_EFFORT: usize = 80_000;
/// A run whose fraction has this many bits counts as one more.
pub const BITS_PER_RUN: usize = 256;
/// How many of Adam's own plays are tried as countertraces.
pub const PLAYS_TRIED: usize = 16;
/// A dilemma that comes later than this is not worth telling.
pub const LATEST_DILEMMA_ROUNDS: usize = 200;

// Adam's tree.

pub const MOST_TREE_ROWS: usize = 300;
pub const MOST_TREE_MOVES: usize = 3000;
/// Fewer laps read better in full.
pub const FEWEST_FOLDED_LAPS: u64 = 3;

// Cores and repairs. The efforts are in edges of the games solved, some tenths of a microsecond each.

/// A solve counts as this many edges more, for setting it up.
pub const EFFORT_PER_SOLVE: usize = 300;
/// A vertex has a name and a row in many tables. So a model counts as at least this many edges for
/// each, which matters for long chains.
pub const EFFORT_PER_VERTEX: usize = 3;
pub const CORE_EFFORT: usize = 8_000_000;
/// For dropping single moves, which only the core of a small model is worth.
pub const CORE_MOVES_EFFORT: usize = 400_000;
pub const WEIGHT_EFFORT: usize = 4_000_000;
pub const FORBID_EFFORT: usize = 12_000_000;
/// The values of one parameter may load this many times the model's edges, within the two bounds.
pub const PARAMETER_RELOADS: usize = 60;
pub const PARAMETER_EDGES: (usize, usize) = (40_000, 1_500_000);
/// The model for a value twice as far is taken to be this many times as large, if it grows at all.
pub const GROWTH_PER_DOUBLING: usize = 4;
/// Changes of up to this many steps are tried one by one, and larger ones by doubling.
pub const SINGLE_STEPS: u64 = 8;
/// A parameter moves by at most this many times its own size, or its step.
pub const PARAMETER_REACH: u64 = 128;
/// The most values that are tried just to prove that none is nearer than the one found.
pub const NEARER_VALUES: usize = 64;
/// A changed weight must make up for this many simple paths at most, or that many discounted steps.
pub const WEIGHT_REACH_PATHS: usize = 4;
pub const WEIGHT_REACH_STEPS: isize = 8;
/// So many rules get a repair of their weight. More would hide the other repairs.
pub const RULES_REPAIRED: usize = 3;
/// A cost is out of line if it is this many times that of every other rule.
pub const OUTLIER_FACTOR: usize = 2;
/// How many single moves are tried as repairs.
pub const SINGLE_MOVES_TRIED: usize = 64;
/// A longer list of forbidden moves is no advice.
pub const MOST_FORBIDDEN_MOVES: usize = 8;
/// About how much of a game is built for each move of Adam's in it.
pub const EDGES_PER_QUESTION: usize = 8;

// The closest call. Its least spare may be a limit of ever longer plays.

pub const MOST_CLOSEST_CHECKS: usize = 64;
pub const LONGEST_CLOSEST_ROUNDS: usize = 40;

// What is shown.

pub const ANSWERS_TOLD: usize = 4;
pub const SETTINGS_TOLD: usize = 4;
pub const CORE_LINES: usize = 12;
/// A play is cut in the middle beyond this many rounds, not counting repetitions.
pub const ROUNDS_TOLD: usize = 24;
/// A word of single characters is written without spaces up to this length.
pub const LONGEST_TERSE_WORD: usize = 12;
/// Deeper rows of the tree are not indented further.
pub const DEEPEST_INDENT: usize = 16;
