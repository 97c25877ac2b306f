//! Text to model and back, with errors that point at their line.

mod draft;
mod error;
pub mod export;
pub mod gallery;
mod game;
mod import;
pub mod limits;
mod load;
mod rules;
mod save;
pub mod scalar;
mod source;
mod spec;
mod strategy;
mod table;
mod trace;

pub use draft::Draft;
pub use error::{Fault, FileError, Span};
pub use load::{Options, Syntax, load};
pub use save::{refuse_input, save};
pub use source::{Source, normalised};
pub use strategy::read_strategy;
pub use trace::Trace;

/// The keys that every kind of model may have.
const MODEL_KEYS: &[&str] =
    &["format", "kind", "name", "description", "measure", "discount", "objective"];
