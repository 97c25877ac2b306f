//! The library's public face. It is small because it must keep working in every later release.
//!
//! `lib.rs` lists what is public. The rest of what is exported here are the steps that the library
//! shares with the commands and the explorer.

mod counterexample;
mod error;
mod explanation;
mod game;
mod gauges;
mod graph;
mod ignored;
mod limits;
mod options;
mod policy;
mod problem;
mod tightest;
mod verdict;

pub use counterexample::Counterexample;
pub use error::Error;
pub use explanation::{Explanation, Repair, explanation_text, find_explanation, sections_text};
pub use game::Game;
pub use gauges::Gauges;
pub use graph::{Edge, Vertex};
pub use ignored::IgnoredInput;
pub use limits::{Canceller, Limits};
pub use options::Options;
pub use policy::Policy;
pub use problem::Problem;
pub use tightest::{Bound, Tightest};
pub use verdict::{Verdict, decide};
