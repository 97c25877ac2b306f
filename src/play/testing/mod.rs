//! Plays Adam against a controller that can only be run, and finds plays that it loses.
//!
//! | job | module |
//! |---|---|
//! | the user's program, and the process that ends it if we cannot | `program`, `reaper` |
//! | one play, judged by the solved game | `trial` |
//! | which inputs to try | `explore` |
//! | a shorter play that fails too | `shrink` |
//! | further counterexamples to a strategy that is written down | `others` |
//!
//! A play that is found is lost by the referee's rules. Finding none proves nothing.

mod explore;
mod others;
mod program;
mod reaper;
mod shrink;
mod trial;

pub use explore::{Coverage, explore};
pub use others::other_failures;
pub use program::{CommandLine, Mishap, Program};
pub use reaper::reap_if_asked;
pub use shrink::{first_difference, shrunk};
pub use trial::{Judge, Trial};
