//! How long the machine thinks, and how large a play may get.

use std::time::Duration;

/// Of the search for a quick win, in runs extended: a few milliseconds, so that a key is answered
/// within a frame.
pub const LOOKAHEAD_EFFORT: usize = 6000;
/// A run whose fraction has this many bits counts as one more in that effort.
pub const LOOKAHEAD_BITS_PER_RUN: usize = 512;
/// A win that is further away is not quick, however narrow the way there.
pub const LOOKAHEAD_MOVES: usize = 48;
/// After n such searches have failed in a row, they pause for (n / this)^2 moves.
pub const MISSES_PER_PAUSE: u32 = 8;
/// How long a losing side thinks about all its moves together, if there is no deadline.
pub const THINKING_TIME: Duration = Duration::from_millis(500);
/// The share of the time left that it takes for that, if there is one.
pub const THINKING_SHARE: u32 = 4;
/// How long a losing Eve looks for the tightest bound that she can keep, if there is no deadline.
/// Her move waits for it.
pub const FALLBACK_TIME: Duration = Duration::from_secs(2);

/// Of listing the plays that tell how many rounds a loss takes, in the units of `Position::effort`:
/// under a second.
pub const SHAPES_EFFORT: usize = 400_000;
/// Of all sweeps over them, in moves looked at: about as long.
pub const SWEEPS_EFFORT: usize = 4_000_000;
/// The first sweeps wait for this many nodes, since fewer are listed in no time.
pub const FIRST_SHAPES: usize = 32;
/// A discount makes the fractions longer at each sweep. After this many, a move counts once more.
pub const DISCOUNTED_SWEEPS_PER_EFFORT: usize = 4;
/// One figure of a move takes at most one in this many parts of the time left, so that a search
/// that never ends leaves time for the other moves.
pub const FIGURE_SHARE: u32 = 2;
/// The same if there is no deadline.
pub const FIGURE_TIME: Duration = Duration::from_secs(5);

/// Of one line of a play. A folded trace may be astronomically long, and a longer line would make
/// the explorer's searches along it take more than a frame.
pub const MOST_MOVES: usize = 200_000;
/// Of all positions of a play. With a discount they grow at every step, so few moves can take much.
pub const MOST_GIBIBYTES: usize = 1;
/// Of the plays that a search for a condition keeps. They may be endlessly many.
pub const MOST_SOUGHT_BYTES: usize = 256 << 20;
