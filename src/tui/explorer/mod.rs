//! One open model with its play: what all views share. Nothing here draws.

mod competitive;
mod driving;
mod going;
mod moving;
mod ranking;
mod recording;
mod replay;
mod replies;
mod settings;
mod state;

pub use recording::Recording;
pub use replies::Errand;
pub use state::{Asked, Drive, Explorer, Seat, Verdict};
