//! The whole application's state, and how events change it. Nothing here draws.

mod gallery;
mod input;
mod loading;
mod state;

pub use gallery::{Entry, Gallery, Preview};
pub use state::{App, Overlay, Start};
