//! Readers for the formats of other tools.

mod dot;
mod float;
pub mod fst;
pub mod hoa;
pub mod mealy;
pub mod mpg;
pub mod quak;
mod reading;

pub use reading::Reading;
