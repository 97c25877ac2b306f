//! The syntax tree of the rules language, its parser and its printer. No name has a meaning yet.

mod parse;
mod print;
mod statement;
mod token;
mod tree;

pub use parse::{advice_for_if, expression};
pub use statement::{
    Assignment, Declaration, Type, assignments, axis, declaration, family, formula_head, pattern,
    several_initial_values,
};
pub use token::{is_name, one_line};
pub use tree::{Form, Infix, Level, Link, Over, Range, Syntax};
