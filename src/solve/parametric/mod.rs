//! The least x for which Eve wins a game whose summed weights are linear in x.
//!
//! She wins positionally, so that x is the *ratio* of a simple cycle or path against her best
//! strategy: the x at which its weight is 0. It is found and not approached. Each solve gives the
//! winner's strategy, and the ratio of that strategy is a proved bound. Eve's bounds it from above,
//! Adam's pump from below, and the search ends when they meet. Halving now and then keeps the number
//! of solves logarithmic, and a large game is first merged to its `quotient`.

mod cycles;
mod family;
mod quotient;
mod search;
mod strategies;
#[cfg(test)]
mod tests;

pub use family::{Family, Line};
pub use search::{Least, least};
