//! Exact synthesis from weighted specifications.
//!
//! Adam says input letters, and Eve answers each with an output letter. A specification says which
//! pairs of words are accepted and what they are worth, and an objective says what Eve must reach.
//! This example loads one, solves it, and plays Adam against the synthesized Eve:
//!
//! ```
//! use wsynt::{BigRational, Options, Player, Problem, Verdict};
//!
//! let problem = Problem::load("@lookahead", &Options::default().objective("value >= 6"))?;
//! let mut game = problem.solve()?;
//! assert_eq!(game.verdict(), Verdict::Realizable);
//!
//! for input in ["a", "b"] {
//!     game.play(input)?;
//!     assert_eq!(game.play_machine()?, "d");
//! }
//! assert_eq!(game.winner(), Some(Player::Eve));
//! assert_eq!(game.value(), Some(BigRational::from_integer(6.into())));
//! # Ok::<(), wsynt::Error>(())
//! ```
//!
//! [`Game::gauges`] tells how Eve stands during a play, and [`Game::policy`] gives her strategy as a
//! few rules. A [`Problem`] also [explains](Problem::explain) its verdict, finds the
//! [tightest](Problem::tightest) bound, [checks](Problem::check) a strategy of yours, and gives its
//! [graph](Problem::graph) to [`petgraph`]. [`Options`] limit the time and memory of each call, and
//! a [`Canceller`] stops one. Every number is an exact [`BigRational`].

mod api;
mod check;
mod cli;
mod explain;
mod format;
mod lang;
mod model;
mod play;
mod policy;
mod referee;
mod solve;
mod synth;
#[cfg(test)]
mod tests;
mod tui;

pub use api::{
    Bound, Canceller, Counterexample, Edge, Error, Explanation, Game, Gauges, IgnoredInput,
    Options, Policy, Problem, Repair, Tightest, Verdict, Vertex,
};
pub use cli::main;
pub use model::{Player, Quantity};
pub use num_rational::BigRational;
pub use petgraph;
