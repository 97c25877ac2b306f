//! The little that is enough for Adam: some input letters, the costs of some rules, some moves.

mod find;
mod guards;
mod minimal;
mod parts;

pub use find::{inputs_and_rules, moves, with_only_inputs};
pub use guards::{Guards, blocking};
pub use minimal::minimal;
pub use parts::{AdamMove, Core, CoreRules};
