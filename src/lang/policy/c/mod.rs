//! A policy as one file of C99.
//!
//! | job | module |
//! |---|---|
//! | identifiers, comments and strings that are safe whatever the model says | `names` |
//! | C expressions with the ranges of their values | `term` |
//! | our expressions and letters as those | `translate` |
//! | the state and the step, from the rules of the policy and of the model | `rules` |
//! | the whole file, and a table where the rules cannot be translated | `file` |

mod file;
mod names;
mod rules;
mod term;
mod translate;

pub use file::{CFile, as_c};
