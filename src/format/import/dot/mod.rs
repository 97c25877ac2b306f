//! The DOT language, as Graphviz reads it, down to the attributes that a Mealy machine uses.

mod graph;
pub mod label;
mod parse;
mod subgraphs;
mod token;

pub use graph::{Digraph, Edge};
pub use parse::parse;
pub use token::starts_graph;
