//! The limits of the search for a short policy. Work is in the units of a budget's meter.

/// About two seconds.
pub const POLICY_EFFORT: u64 = 100_000_000;
/// With a deadline, one in this many parts of the time is kept for the long policy and the checker.
pub const TIME_KEPT_BACK: u32 = 2;
/// One in this many parts of the effort goes to each method that has another to fall back on.
pub const METHOD_SHARE: u64 = 2;
/// Simplifying one list may take one in this many parts of the effort.
pub const SIMPLIFYING_SHARE: u64 = 5;
/// A policy with more rules than this does not fit a screen, and is not called short.
pub const MOST_SHORT_RULES: usize = 16;
/// With no more rules than this, the transducer is not tried as well.
pub const CONTENT_RULES: usize = 6;
/// A memory is as hard to follow as this many rules.
pub const RULES_FOR_A_MEMORY: usize = 2;
/// The search ends after this many fruitless passes or laps for each rule that might yet go.
pub const PATIENCE_PER_RULE: usize = 4;
/// Ends a search on a model so small that the effort would last too long.
pub const MOST_PASSES: usize = 200;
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
/// Under `rate`, the search has as much credit to spare.
pub const MOST_EXTRA_NEED: f64 = 16.0;
/// A rule is refused if its needs have not settled after this many sweeps over the game.
pub const SWEEPS_PER_RULE: usize = 200;
/// For each rule, many replies are drawn and tried on a few examples. The best are tried on all,
/// and the best of those get a guard.
pub const DRAWN_REPLIES: usize = 200;
pub const SIFTING_EXAMPLES: usize = 32;
pub const SIFTED_REPLIES: usize = 12;
pub const REPLIES_PER_RULE: usize = 5;
/// An atom is chosen on this many good examples and as many bad ones, and then tried on all.
pub const MOST_WEIGHED_EXAMPLES: usize = 1024;
/// Solving the game again costs most, so only this many of the best rules are tried or widened.
pub const RULES_TRIED: usize = 3;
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
