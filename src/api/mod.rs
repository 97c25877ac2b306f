//! The library's public face. It is small because it must keep working in every later release.

mod counterexample;
mod error;
mod game;
mod gauges;
mod graph;
mod options;
mod problem;
mod tightest;

pub use counterexample::Counterexample;
pub use error::Error;
pub use game::{Game, Verdict};
pub use gauges::Gauges;
pub use graph::{Edge, Vertex};
pub use options::Options;
pub use problem::Problem;
pub use tightest::{Bound, Tightest};
