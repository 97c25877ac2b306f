//! The rules of play, straight from the definitions: legal moves, their effect, and the end.
//!
//! Nothing here solves. Each kind of model has a module that implements `place::Place`, and
//! `position` holds the one dispatch to them.

mod board;
mod contract;
mod ending;
mod game;
mod hidden;
mod influence;
mod place;
mod position;
mod rules;
mod words;

pub use board::Run;
pub use ending::Ending;
pub use influence::Influence;
pub use place::{Situation, Step};
pub use position::Position;
pub use rules::{Referee, reduced};
