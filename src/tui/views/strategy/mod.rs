//! The Strategy view: Eve's strategy as rules, a table or a graph, with where the play has brought it.

mod keys;
mod learning;
mod policy;
mod rules;
mod rules_page;
mod sheet;
mod state;
mod table;
mod transducer;

pub use state::Strategy;
