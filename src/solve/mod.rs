//! Solves games. Nothing here knows of letters or files.
//!
//! [`Threshold`] solves games with perfect information. It cuts a game down to its `contested`
//! part, and hands that to `energy` for sums or to `discounted`. [`average`] and [`knowledge`] are
//! built on it.

mod attractor;
pub mod average;
pub mod bound;
mod components;
mod contested;
mod discounted;
mod energy;
mod integer;
pub mod knowledge;
mod limits;
mod need;
mod needs;
pub mod parametric;
mod pivot;
mod steps;
#[cfg(test)]
mod tests;
mod threads;
mod threshold;
mod value_iteration;

pub use attractor::Attractor;
pub use need::Need;
pub use threshold::{Course, Threshold, Urgency};
