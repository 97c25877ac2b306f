//! The Map view: the states by two variables, with who wins, what Eve needs, or her move.

mod drawing;
mod state;
mod words;

pub use state::Map;
