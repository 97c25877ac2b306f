//! The Sweep view: the tightest bound, or the verdict, against a parameter.

mod keys;
mod plan;
mod plot;
mod state;
mod words;

pub use state::Sweep;
