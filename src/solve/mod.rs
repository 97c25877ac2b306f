//! Solves games. Nothing here knows of letters or files.

mod attractor;
pub mod average;
mod bulk;
mod contested;
mod discounted;
mod energy;
mod integer;
pub mod knowledge;
#[cfg(test)]
mod reference;
mod threshold;

pub use attractor::Attractor;
pub use threshold::{Need, Threshold, Urgency};
