//! Text to model and back, with errors that point at their line.

mod code_page;
mod detect;
mod draft;
pub mod edit;
mod encoding;
mod error;
pub mod export;
pub mod gallery;
mod game;
mod import;
pub mod limits;
mod load;
mod open;
mod options;
mod place;
mod range;
mod rules;
mod save;
pub mod scalar;
mod source;
mod spec;
mod step;
mod strategy;
mod table;
mod trace;
mod transducer;
mod turns;

pub use draft::Draft;
pub use error::FileError;
pub use load::load;
pub use options::{Options, Syntax};
pub use range::Range;
pub use rules::{policy_as_c, states_where};
pub use save::{is_stream, refuse_input, refuse_output, refuse_printing_into, save, save_within};
pub use source::{Source, normalised};
pub use strategy::{compile_policy, read_strategy};
pub use trace::Trace;

pub use crate::lang::condition_of_start;
pub use crate::model::{Fault, Span};

/// The newest version of the file formats that this program reads, and the one that it writes.
const FORMAT: u32 = 1;

/// The keys that every kind of model may have.
const MODEL_KEYS: &[&str] =
    &["format", "kind", "name", "description", "measure", "discount", "step", "objective"];
