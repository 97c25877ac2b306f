//! Turns a problem into a game, and the game's solution back into moves, strategies and bounds.

mod bounds;
mod built;
mod derived;
mod domain;
mod engine;
mod matrix;
mod optimize;
mod pairs;
mod position;
mod ratio;
mod referee;
mod restricted;
mod solution;
mod transducer;
mod values;

pub use built::BuiltGame;
pub use derived::{determinized, mean_payoff_spec};
pub use domain::Doom;
pub use optimize::{Optimum, Quantity, optimize};
pub use position::{Position, Run, Situation};
pub use referee::{Ending, Referee};
pub use restricted::adam_wins_with;
pub use solution::{Solution, Threat};
pub use values::values;
