//! Ranks the moves of a position by exact figures: how long a lost play lasts, which bound Eve can
//! still keep, and how much she has to spare. All assume the best play of both sides.

mod downfall;
mod prospect;
mod ranker;
mod rounds;
mod shapes;
pub mod wording;

pub use prospect::{Criterion, Prospect, Rounds, best_moves};
pub use ranker::Ranker;
