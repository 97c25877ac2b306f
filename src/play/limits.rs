//! How long the machine thinks, and how large a play may get.

use std::time::Duration;

/// How long a losing side thinks about all its moves together, if there is no deadline.
pub const THINKING_TIME: Duration = Duration::from_millis(500);
/// With a deadline, it thinks for the time left divided by this.
pub const THINKING_SHARE: u32 = 4;
/// How long a losing Eve looks for the tightest bound that she can keep, if there is no deadline.
/// Her move waits for it.
pub const FALLBACK_TIME: Duration = Duration::from_secs(2);

/// The most moves in one line of a play. A folded trace may be astronomically long, and a longer
/// line would make the explorer's searches along it take more than a frame.
pub const MOST_MOVES: usize = 200_000;
/// The most memory for the positions of a play. With a discount they grow at every step.
pub const MOST_GIBIBYTES: usize = 1;
/// The most memory for the plays that a search for a condition keeps. They may be endlessly many.
pub const MOST_SOUGHT_BYTES: usize = 256 << 20;

/// How many moves back a loop under `rate` is looked for. That happens for each frame.
pub const LONGEST_LOOP_TOLD: usize = 10_000;
