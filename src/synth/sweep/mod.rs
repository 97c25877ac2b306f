//! Solves one model for each value of a parameter, on all cores.
//!
//! `point` loads and solves for one value, `schedule` decides which value is next and how long it
//! may take, and `run` holds the threads.

mod point;
mod run;
mod schedule;

pub use point::{IgnoredWord, Outcome, Point, Sweep};
pub use run::sweep;
