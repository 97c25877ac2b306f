//! One open model with its play: what all views share. Nothing here draws.

mod moving;
mod prompt;
mod replay;
mod replies;
mod settings;
mod state;

pub use state::{Asked, Drive, Explorer, Seat, Verdict};
