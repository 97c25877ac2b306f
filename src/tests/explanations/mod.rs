//! Every field of `explain --json`, and the sentences beside them, judged from the definitions.
//!
//! `play` is the brute force. It settles all claims about plays and numbers. A claim that Eve wins
//! is out of its reach, so there it can only refute, and the solver's strategy is confirmed too.

mod case;
mod cause;
mod closest;
mod contracts;
mod core;
mod countertrace;
mod dilemma;
mod edits;
mod known;
mod omitted;
mod play;
mod repairs;
mod samples;
mod seeded;
mod story;
mod tree;
mod verdict;

pub use case::explained;
