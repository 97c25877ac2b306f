//! The whole application's state, and how events change it. Nothing here draws.

mod events;
mod gallery;
mod goto;
mod input;
mod loading;
mod repairs;
mod state;
mod traces;

pub use gallery::{Entry, Gallery, GalleryEvent, Row};
pub use state::{App, JobControl, Overlay, Start};
