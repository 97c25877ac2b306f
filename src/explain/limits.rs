//! The limits that several parts of an explanation share. Any other stands beside its use.
//!
//! Work is counted, so that a model gets the same explanation on every machine. The time limits only
//! catch solves whose cost cannot be told in advance. No limit decides a claim: a search that meets
//! one has proved nothing.

use std::time::Duration;

/// What each part may take if the user set no deadline.
pub const PART_TIME: Duration = Duration::from_secs(4);

/// The work of a search that only makes the explanation easier to read: a tenth of a second.
pub const QUICK_SEARCH_WORK: u64 = 4_000_000;
/// The edges of all the games that are solved for a core, or for a move to forbid: a few seconds.
pub const TRIAL_EDGES: usize = 12_000_000;
/// How many candidates are tried one by one, where each takes a solve or a check of a strategy.
pub const MOST_TRIALS: usize = 64;
/// How many laps or inputs from Adam's plays are handed to `check`.
pub const PLAYS_TRIED: usize = 24;
/// Changes of up to this many steps are tried one by one, and larger ones by doubling.
pub const SINGLE_STEPS: u64 = 8;

/// The moves that are made one by one, in a play or in Adam's tree.
pub const MOST_PLAY_MOVES: usize = 4000;
/// The longest play that is unfolded, to find a hidden path or the shortest prefix that wins.
pub const MOST_UNFOLDED_MOVES: usize = 10_000;

/// A sentence lists this many answers, rules or settings, and counts the rest.
pub const ITEMS_LISTED: usize = 4;
