//! The limits and tuning numbers of this layer. None of them can change a verdict.
//!
//! The numbers that soundness or overflow rests on stand beside their derivations instead: in
//! `energy::width`, `discounted::enclosure`, `knowledge::band` and `average`.

// Games with perfect information.

/// The memory that solving takes for a vertex, in all its tables together.
pub const BYTES_PER_VERTEX: usize = 100;
/// The same for an edge: its copies in the contested and the condensed game, and its reverse.
pub const BYTES_PER_EDGE: usize = 44;
/// A discounted slack from which Adam may rush is rounded once its denominator is longer than
/// this. It grows with every step, so a long chain would need quadratic memory.
pub const LONGEST_RUSH_BITS: usize = 256;
/// It is then rounded to this many binary places, which leaves room for many steps until the next.
pub const ROUNDED_RUSH_BITS: usize = 128;
/// The best arcs change slowly, and ordering the vertices by them takes about four sweeps' time.
pub const SWEEPS_PER_ORDER: usize = 8;

// Sums.

/// Sweeps are far cheaper than lifts, and let the estimate take the right shape first.
pub const SWEEPS_PER_LIFT: usize = 8;
/// Lifting a node takes about as long as relaxing this many. Sweeps get as much time as lifts.
pub const RELAXATIONS_PER_LIFTED_NODE: usize = 12;
/// A sweep passes over about this many clean nodes in the time that it takes to relax one.
pub const CLEAN_NODES_PER_RELAXATION: usize = 512;
/// The first sweep relaxes every node, so this one is the first to show how many still change.
pub const TELLING_SWEEP: usize = 2;
/// While more than one node in this many changes, it is cheaper to relax them all.
pub const CROWD_SHARE: usize = 24;
/// So few nodes are never a crowd, since ordering their component would not pay.
pub const FEW_NODES: usize = 256;
/// Ordered sweeps end once no more than one node in this many changes.
pub const QUIET_SHARE: usize = 200;
/// They also end after this many, when a lift adds little to their cost.
pub const MOST_ORDERED_SWEEPS: usize = 32;
/// The records of this many nodes' predecessors stay in the first cache during a lift.
pub const LIFT_BATCH: usize = 48;
/// A machine word is tried only if the estimates have this many bits to rise in. With fewer, the
/// run would most likely be wasted.
pub const HEADROOM_BITS: usize = 3;
/// Big integers get this many bits beyond the weight of a path. An estimate passes the highest
/// before it by at most that weight, so no run lasts long enough to use them up.
pub const SPARE_BIG_BITS: usize = 126;
/// The memory of a big integer on an arc, without its digits.
pub const BYTES_PER_BIG_ARC: usize = 32;

// Discounted sums.

/// Rounding can make the iteration in floats cycle, so it is cut off. The exact run finishes it.
pub const MOST_FLOAT_PASSES: usize = 1000;
/// A few sweeps in which both players switch at once save many passes in which they take turns.
pub const WARM_UP_SWEEPS: usize = 8;
/// From this many vertices on, plain value iteration comes first: it is far cheaper than a pass.
pub const FEWEST_FOR_VALUE_ITERATION: usize = 2000;
/// It only has to bring the strategies near the best ones, so it stops after this many sweeps.
pub const VALUE_ITERATION_SWEEPS: usize = 96;
/// It works in `f32` on weights of at most 1, where a smaller change is noise.
pub const VALUE_ITERATION_TOLERANCE: f32 = 1e-6;
/// A relative gain in `f64` below this may be a rounding error, and is no reason to switch.
pub const SWITCH_TOLERANCE: f64 = 1e-13;
/// The binary places with which a float becomes an integer: a few more than the 53 that it has.
pub const ENCLOSURE_BITS: usize = 56;
/// Longer needs are not kept for every vertex on the way: a chain would need quadratic memory.
pub const LONGEST_KEPT_NEED_BITS: usize = 1 << 15;
/// The memory of a kept need, without its digits.
pub const BYTES_PER_KEPT_NEED: usize = 64;
/// The budget is looked at after this many vertices, since reading the clock is not free.
pub const VERTICES_PER_LOOK: u32 = 64;

// Games in which Eve does not see everything.

/// The effort allowed to a search that may never end, if it has no deadline. One unit is one
/// comparison of two beliefs.
pub const DEFAULT_EFFORT: u64 = 60_000_000;
/// The refinements allowed to such a search. They add up even where each has only a few beliefs.
pub const DEFAULT_LEVELS: usize = 40;
/// The effort of looking for an answer at all.
pub const EFFORT_PER_BRANCH: usize = 40;
/// The effort of moving one cell along one answer.
pub const EFFORT_PER_CELL: usize = 10;
/// With a discount, each refinement keeps this many more steps exact: a round, and one to spare.
pub const EXACT_STEPS_PER_LEVEL: usize = 4;
/// Between two reviews of which beliefs are needed, at least this many are expanded.
pub const FEWEST_BETWEEN_REVIEWS: usize = 16;
/// And one more for this many needed ones, so that reviews take a fixed share of the time.
pub const NEEDED_PER_EXPANSION: usize = 4;
/// The memory of a node of the search, without its cells.
pub const BYTES_PER_BELIEF: usize = 320;
/// The memory of one answer of Eve's, with its entry among the dependents of its target.
pub const BYTES_PER_ANSWER: usize = 24;
/// The memory of an integer of a grid, without its digits.
pub const BYTES_PER_GRID_NUMBER: usize = 24;
/// A confined slack may need more room than the last proof did, so a second look for it is this
/// many refinements further on.
pub const FINER_LEVELS_FOR_CONFINEMENT: usize = 2;
/// That look uses no antichains, so beyond this many beliefs the rest are left to Eve.
pub const MOST_CONFINEMENT_BELIEFS: usize = 100_000;
/// A bound on the credit only starts another search, so its beliefs have at most this many cells.
pub const MOST_CREDIT_CELLS: usize = 60_000;
/// The widest gaps that it tracks, in heaviest weights. A narrow cap lets those cells reach
/// further, and a wide one forgets less, so both are tried.
pub const CREDIT_CAPS: [u8; 2] = [1, 4];

// The least x for which a game is won.

/// A game with fewer vertices is solved too quickly for merging them to pay.
pub const FEWEST_FOR_MERGING: usize = 5000;
/// Merging is given up unless it leaves at most one vertex in this many.
pub const WORTHWHILE_MERGING: usize = 3;
/// It is also given up after this many refinements, which take as long as a few solves.
pub const MOST_REFINEMENTS: usize = 48;
/// So many guesses at an x that is enough stay near the lower bound.
pub const MODEST_STEPS: usize = 4;
/// Following the chosen arcs misses the cache, and takes about as long as this many passes that
/// switch them. After more passes the cycles that it finds are better, too.
pub const SWITCHES_PER_WALK: usize = 12;

// The work that is charged to a budget's meter, in units of about 20 nanoseconds. Where two engines
// race, the one that is charged less wins, so these only have to be in proportion to the time.

/// Solving a game, for each of its vertices and of its edges.
pub const WORK_PER_VERTEX: usize = 25;
pub const WORK_PER_EDGE: usize = 4;
/// Preparing a search over beliefs, for each vertex.
pub const WORK_PER_BAND_VERTEX: usize = 40;
/// That search is charged one unit for this much of its effort.
pub const EFFORT_PER_WORK: usize = 3;
/// And this for each cell that it moves and sorts.
pub const WORK_PER_MOVED_CELL: usize = 2;
/// The search for a cycle is charged one unit for looking at this many arcs.
pub const ARCS_PER_WORK: usize = 2;
