//! Readers for the formats of other tools.

mod dot;
pub mod fst;
pub mod mealy;
pub mod mpg;
pub mod quak;
