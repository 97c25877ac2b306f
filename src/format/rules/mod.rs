//! Specifications with parameters, variables and guarded rules, expanded to their reachable states.
//!
//! The file is read into a `program`, whose expressions go through `token`, `parse` and `resolve`
//! to `eval`. `expand` runs it from the initial state, and the model keeps it to give `reasons`.

#[cfg(test)]
mod advice_tests;
mod condition;
mod declare;
mod domain;
mod eval;
mod every_round;
mod expand;
mod expr;
mod formulas;
mod idle;
#[cfg(test)]
mod language_tests;
mod letter;
mod located;
mod parameters;
mod parse;
pub mod policy;
mod program;
mod reasons;
mod resolve;
mod rule;
mod scope;
mod strays;
#[cfg(test)]
mod tests;
mod text;
mod token;
mod update;
mod value;

pub use expand::{Role, expand};
pub use parameters::{check_parameter, setting};
pub use program::constant;
pub use token::{is_arithmetic, one_line};

/// The keys that a specification or a strategy with rules may have.
pub const KEYS: &[&str] =
    &["parameters", "formulas", "every_round", "variables", "inputs", "outputs", "final", "rules"];
/// The further keys of a specification. A strategy cannot make assumptions.
pub const SPEC_KEYS: &[&str] = &["forbid"];
