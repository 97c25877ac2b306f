//! Fatal inputs of a contract: on such an input, every run keeps the assumptions until it fails,
//! and fails. So it beats every controller, even one that knows it in advance.

mod search;
mod witness;

pub use search::shortest;
pub use witness::{FatalInput, LastRound, confirmed};
