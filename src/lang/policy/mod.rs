//! Expressions in the terms of a finished model: policies, and what the user types.
//!
//! `terms` gives the names that the model lends, `program` checks a policy's rules, and `product`
//! follows the model and the policy together from the start. `excerpts` finds what a policy might
//! quote from the model, and `typed` reads a lone condition or number in its terms. `c` writes
//! a policy as code.

mod c;
mod excerpts;
mod product;
mod program;
mod terms;
mod typed;

pub use c::{CFile, as_c};
pub use excerpts::{Excerpt, Quoter};
pub use product::follow;
pub use program::PolicyProgram;
pub(super) use terms::Terms;
pub use typed::{condition_of_start, constant, states_where};
