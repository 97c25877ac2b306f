//! A play of a file with rules as a table, with a row a round and a column a variable.
//!
//! `rounds` follows the moves, `focus` picks the columns, and `layout` writes the lines.

mod film;
mod focus;
mod layout;
mod rounds;

pub use focus::Focus;
pub use rounds::Table;
