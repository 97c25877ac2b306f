//! The tightest bound that Eve can keep.
//!
//! Thresholds with perfect information are read off the solved game. Everything else is a search
//! over Eve's *room*, which is easier for her the larger it is: the regret, the ratio, or minus the
//! value. Without a discount, the least ratio and the least average regret are those of a cycle or
//! a path in the game on work functions (`by_cycles`). `probe` solves for one bound after another.
//! `against` finds the tightest bound of one given strategy, and `from_position` that from a position.

mod against;
mod against_plays;
mod against_worst;
mod bracket;
mod by_cycles;
mod from_position;
mod least_room;
mod optimum;
mod probe;
mod ratio;
mod simplest;
mod thresholds;
mod tightest;
mod values;

pub use against::{Rating, optimize_against};
pub use against_worst::{WorstLoop, WorstWord};
pub use from_position::BoundFromPosition;
pub use optimum::Optimum;
pub use simplest::simplest_looser;
pub use tightest::{optimize, optimize_with_loop};
pub use values::values;
