//! How Adam breaks a contract whatever the weights are.
//!
//! On a *fatal input* every run keeps the assumptions until it fails, and fails. So it beats every
//! controller, even one that knows it in advance. If there is none, he has to reply to Eve.

mod search;
mod witness;

pub use search::shortest;
pub use witness::{FatalInput, confirmed, failures, holding_out};
