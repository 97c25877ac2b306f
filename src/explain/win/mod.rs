//! Why a problem is realizable, and how narrowly.

mod calls;
mod closest;
mod leeway;
mod reliance;

pub use calls::{Call, closest_call};
pub use closest::{Closest, Nearness, closest_to_bound};
pub use leeway::{End, Leeway, leeway};
pub use reliance::{Assumption, Need, reliance};
