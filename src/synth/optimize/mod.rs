//! The tightest bound that Eve can keep.
//!
//! The searches speak of Eve's *room*: the regret, the ratio, or minus the value that a bound allows.
//! More room is always easier for her, so the tightest bound is the least room that is enough.
//!
//! Thresholds with perfect information are read off the solved game. Without a discount, the least
//! ratio and the least average regret are those of a cycle or a path in the game on work functions
//! (`by_cycles`), and the highest `rate` is the mean of a loop of the model.
//! Elsewhere `probe` solves for one bound after another. `against` finds the tightest
//! bound of one given strategy, and `from_position` the tightest from a position of a play.

mod against;
mod against_plays;
mod against_worst;
mod by_cycles;
mod from_position;
mod optimum;
mod probe;
mod rate;
mod ratio;
mod room_test;
mod simplest;
mod thresholds;
mod tightest;
mod values;

pub use against::{Rating, optimize_against};
pub use against_worst::{WorstLoop, WorstWord};
pub use from_position::BoundFromPosition;
pub use optimum::Optimum;
pub use rate::{HighestRate, optimize_rate};
pub use simplest::simplest_looser;
pub use tightest::{optimize, optimize_with_loop};
pub use values::values;
