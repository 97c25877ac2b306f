//! Plays words again, straight from the model and the definitions.
//!
//! Nothing here uses slack or the solvers' numbers: weights and bounds are num-rational's, and
//! totals are num-bigint's. The rest of the tool's numbers only carry the results out, and count
//! repetitions. Words may be folded. What is too costly ends in `Stop::Size`, never in a guess.

mod arithmetic;
mod best;
mod demand;
mod path;
mod play;
mod runs;
mod survivors;
mod work;

pub use arithmetic::{Arithmetic, Stretch, rational};
pub use best::{best_total, hindsight};
pub use demand::Demand;
pub use path::{Followed, follow};
pub use play::{PlayEnd, Replayed, replay};
pub use survivors::beats_every_eve;
