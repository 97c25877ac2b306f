//! Judges a strategy against a model. It imports the model layer only, so that it cannot share a
//! solver's mistake.
//!
//! The strategy and the model are multiplied into a graph whose paths are the plays (`words`,
//! `contracts`, `games`). A play is a counterexample if it reaches a node that is wrong in itself, or
//! a critical node with too little slack. Finding one is a shortest-path problem (`violation`). Only
//! a loop can miss a rate (`rate`). Each word that is found is then played again by the definitions,
//! in other arithmetic (`replay`).
//!
//! That Eve has no strategy at all is confirmed from a `certificate`.

mod blame;
mod certificate;
mod contracts;
mod counterexample;
mod cycles;
mod frontier;
mod games;
mod graph;
mod hollow;
mod judge;
mod letters;
mod limits;
mod long_run;
mod pump;
mod rate;
mod replay;
mod round;
mod slacks;
#[cfg(test)]
mod tests;
mod violation;
mod words;

pub use blame::rules_fired;
#[cfg(test)]
pub use certificate::Flaw;
pub use certificate::check_certificate;
pub use counterexample::{Counterexample, Failure, PlayLoop};
pub use graph::{Arc, PlayGraph};
pub use hollow::{Escape, HollowWin, hollow_wins};
pub use judge::{check, check_from, plays, witness};
pub use letters::foreign_letters;
pub use long_run::{BestLap, best_loop};
pub use replay::{PlayEnd, Replayed, beats_every_eve, hindsight, rational, replay};
pub use round::{Round, moves, sides, spelled, spelled_rounds};
pub use violation::EmptyWord;
