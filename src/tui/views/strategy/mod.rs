//! The Strategy view: Eve's strategy as a table or a graph, with where the play has brought it.

mod graph;
mod keys;
mod sheet;
mod state;
mod table;

pub use state::Strategy;
