//! Turns findings into sentences, with a file for each part. Nothing here searches or decides.
//!
//! `sections` puts the parts in order, and `phrases` holds what several of them say alike.

mod cause;
mod closest;
mod core;
mod dilemma;
mod line;
mod omission;
mod phrases;
mod repair;
mod sections;
mod story;
mod tree;
mod unused;

pub use line::{Line, Link, Section};
