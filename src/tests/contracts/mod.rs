//! Contracts and the objective `rate`: known answers, and seeded comparisons with the definitions.

mod hollow;
mod known;
mod seeded;
pub mod table;
