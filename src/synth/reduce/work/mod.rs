//! The game on work functions: regret and ratio without a discount, with perfect information.
//!
//! After an input, the *work function* lists the best run to each state, relative to the best of
//! all. It depends on the input alone, and it tells how the best value changes with the next
//! letter. So the work functions are the states of a deterministic automaton for the best value,
//! and Eve's task is a plain threshold game on pairs of her own state and a work function. Each step
//! weighs her own weight against the change of the best value.
//!
//! Runs that can never matter are dropped (`leads`), or else even ski rental would have infinitely
//! many functions. They may still be infinitely many. Unlike a belief, a work function holds no
//! slack, so one game serves every bound.
//!
//! The rivals of a contract do not depend on Eve's run either, so its functions and leads are those
//! of the specification whose final states are the critical ones. Only the game differs: Adam's
//! inputs are those that are allowed in Eve's state, and she is judged where she is critical. She
//! must go on when no rival can count any more, so a function may be empty.

mod amounts;
mod answers;
mod functions;
mod game;
mod lead_table;
mod leads;
mod rivals;
mod solved;

pub use answers::Answers;
pub use functions::{Functions, Precision};
pub use game::WorkGame;
pub use leads::Leads;
pub use rivals::{Rival, Stepper};
pub use solved::{Work, solve};
