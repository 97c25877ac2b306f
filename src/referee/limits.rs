//! The sizes by which the cost of a position is estimated.

/// Up to this many bits, a fraction is reduced about as fast as a run is looked up.
pub const CHEAP_FRACTION_BITS: usize = 2048;
/// What a position takes before any run is counted.
pub const POSITION_BYTES: usize = 200;
/// What a run takes before the digits of its total are counted.
pub const RUN_BYTES: usize = 64;
/// The count of steps stays below this, so that one more lap of a loop cannot overflow it.
pub const MOST_STEPS: u64 = 1 << 62;
