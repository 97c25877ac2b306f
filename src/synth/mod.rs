//! Turns a problem into a game, and the game's solution back into moves, strategies and bounds.
//!
//! `reduce` builds the games, and an `engine` solves one of them. A [`Solution`] judges positions
//! with it. `strategy` and `optimize` build on solutions.

mod certificate;
mod engine;
mod hollow;
mod ignored;
mod judgement;
mod limits;
mod optimize;
mod outlook;
mod queries;
mod race;
mod reduce;
mod restricted;
mod shortcut;
mod solution;
mod solved_game;
mod strategy;
mod sweep;
mod verdict;

#[cfg(test)]
pub use engine::Method;
pub use hollow::hollow_wins_of;
pub use ignored::{IgnoredInput, ignored_input, ignored_input_of, may_ignore_inputs};
pub use judgement::Threat;
pub use optimize::{
    BoundFromPosition, HighestRate, Optimum, Rating, WorstLoop, WorstWord, optimize,
    optimize_against, optimize_rate, optimize_with_loop, simplest_looser, values,
};
pub use outlook::Outlook;
pub use reduce::pairs::PairIndex;
pub use reduce::single_run::safe_part;
pub use reduce::{Domain, Doom, mean_payoff_spec, open_question};
pub use restricted::adam_wins_with;
pub use solution::Solution;
pub use solved_game::SolvedGame;
#[cfg(test)]
pub use strategy::Description;
pub use strategy::{Descriptions, StrategyState, described_file, determinized};
pub use sweep::{IgnoredWord, Outcome, Point, Sweep, sweep};
pub use verdict::Ruling;
