//! Hollow wins: those in which Eve sees to it that a contract asks nothing more of her.
//!
//! `tricks` says which of her answers do so, `parts` cuts them out of the game, and `avoid` looks for
//! a win in what is left. Where there is none, the checker finds the play that shows her trick.

mod avoid;
mod parts;
mod tricks;

pub use avoid::hollow_wins_of;
