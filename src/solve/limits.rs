//! The limits that users meet, and the prices of work. A number that tunes one solver stands in its
//! file. None of them can change a verdict.

// Games in which Eve does not see everything.

/// The work allowed to a search over beliefs that may never end, if it has no deadline. On random
/// discounted models that was enough for 60 to 100 million comparisons of beliefs.
pub const DEFAULT_WORK: u64 = 45_000_000;
/// The refinements allowed to such a search. They add up even where each has only a few beliefs.
pub const DEFAULT_LEVELS: usize = 40;
/// Looking for an answer at all takes as long as this many comparisons of two beliefs.
pub const COMPARISONS_PER_BRANCH: usize = 40;
/// The same for moving one cell along one answer.
pub const COMPARISONS_PER_CELL: usize = 10;

// The work that is charged to a budget's meter, in units of about 20 nanoseconds. Where two engines
// race, the one that is charged less wins, so these only have to be in proportion to the time.

/// Solving a game, for each of its vertices and of its edges.
pub const WORK_PER_VERTEX: usize = 25;
pub const WORK_PER_EDGE: usize = 4;
/// Preparing a search over beliefs, for each vertex.
pub const WORK_PER_BAND_VERTEX: usize = 40;
/// That search is charged one unit for this many comparisons of two beliefs.
pub const COMPARISONS_PER_WORK: usize = 3;
/// And this for each cell that it moves and sorts.
pub const WORK_PER_MOVED_CELL: usize = 2;
/// The search for a cycle is charged one unit for looking at this many arcs.
pub const ARCS_PER_WORK: usize = 2;
