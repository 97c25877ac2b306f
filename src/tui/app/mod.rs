//! The whole application's state, and how events change it. Nothing here draws.

mod events;
mod gallery;
mod going;
mod input;
mod loading;
mod state;
mod traces;

pub use gallery::{Entry, Gallery, GalleryNews, Row};
pub use state::{App, Handover, Overlay, Start};
