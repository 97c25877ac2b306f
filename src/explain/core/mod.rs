//! The little that is enough for Adam: some guarantees, input letters, costs of rules and moves.

mod find;
mod guards;
mod minimal;
mod parts;
mod requirements;

pub use find::{inputs_and_rules, moves, with_only_inputs};
pub use guards::{Guards, blocking};
pub use minimal::{Shrunk, minimal};
pub use parts::{AdamMove, Core, CoreRules};
pub use requirements::{barring_guards, colliding_guarantees};
