//! The tightest bound that Eve can keep.
//!
//! Thresholds with perfect information are read off the solved game. Everything else is a search
//! over Eve's *room*, which is easier for her the larger it is: the regret, the ratio, or minus the
//! value.

mod bracket;
mod least_room;
mod optimum;
mod probe;
mod ratio;
mod simplest;
mod thresholds;
mod values;

pub use optimum::Optimum;
pub use probe::optimize;
pub use simplest::simplest_looser;
pub use values::values;
