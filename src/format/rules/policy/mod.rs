//! Policies: strategies in the terms of a model, compiled against it into a transducer.
//!
//! `terms` gives the names that the model lends, `program` reads the rules and finds the first that
//! applies, and `product` follows the model and the policy together from the start. `excerpts` finds
//! what a policy might quote from the model, and `target` reads a lone condition in its terms.

mod excerpts;
mod product;
mod program;
mod target;
mod terms;
#[cfg(test)]
mod tests;

pub use excerpts::{Excerpt, Quoter};
pub use product::compile;
pub use target::{condition_of_start, states_where};
pub use terms::names_in_use;

/// The keys that a policy may have.
pub const KEYS: &[&str] = &[
    "format",
    "kind",
    "name",
    "description",
    "parameters",
    "formulas",
    "every_round",
    "variables",
    "rules",
];
