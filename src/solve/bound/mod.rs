//! Searches for the least number that passes a monotone test, among integers and among fractions.

mod bisect;
mod bracket;

pub use bisect::{bisect, gallop};
pub use bracket::{Bracket, Test, simplest_between};
