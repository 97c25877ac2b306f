//! Searches for the least number that passes a monotone test, among integers and among fractions.
//!
//! A test that answers only yes or no is enough here. `average` runs [`bisect`] for many vertices at
//! once, and `parametric` narrows a [`Bracket`] faster, because each of its tests gives a strategy.

mod bisect;
mod bracket;

pub use bisect::{bisect, gallop};
pub use bracket::{Bracket, Test, simplest_between};
