//! Readers for the formats of other tools.

pub mod fst;
pub mod mealy;
pub mod mpg;
pub mod quak;
