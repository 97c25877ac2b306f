//! The Why view: the explanation as a list whose lines can be tried, played or unfolded.

mod drawing;
mod job;
mod keys;
mod state;

pub use state::Why;
