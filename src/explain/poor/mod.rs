//! Inputs that are too poor: they are in the domain, and even their best outputs miss the objective.
//!
//! Whether there is one is undecidable in general, since it asks whether a weighted automaton is
//! universal. Short loops and Adam's own plays usually give one at once (`loops`). Otherwise a search
//! through all inputs finds one, proves that there is none, or gives up (`search`).

mod find;
mod loops;
mod runs;
mod search;
mod witness;

pub use find::{find, losing_loop, losing_loop_if_always_accepted};
pub use witness::{PoorInput, RepeatedInput};
