//! Turns a problem into a game, and the game's solution back into moves, strategies and bounds.
//!
//! `reduce` builds the games. A [`Solution`] judges positions with them. `strategy`, `policy`
//! and `optimize` build on solutions.

mod certificate;
mod insight;
mod judgement;
mod limits;
mod method;
mod optimize;
mod policy;
mod race;
mod reduce;
mod restricted;
mod shortcut;
mod solution;
mod solved_game;
mod strategy;
mod sweep;
mod verdict;

pub use judgement::Threat;
#[cfg(test)]
pub use method::Method;
pub use optimize::{
    Onward, Optimum, Rating, WorstLoop, WorstWord, optimize, optimize_against, optimize_with_loop,
    simplest_looser, values,
};
pub use policy::{PolicyError, WrittenPolicy};
pub use reduce::{Doom, mean_payoff_spec, open_question};
pub use restricted::adam_wins_with;
pub use solution::Solution;
pub use solved_game::SolvedGame;
#[cfg(test)]
pub use strategy::Description;
pub use strategy::{Descriptions, Mind, described_file, determinized};
pub use sweep::{Outcome, Point, Sweep, sweep};
pub use verdict::Ruling;
