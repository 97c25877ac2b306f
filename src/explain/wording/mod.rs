//! Turns findings into sentences, with a file for each part. Nothing here searches or decides.
//!
//! `sections` puts the parts in order, and `phrases` holds what several of them say alike.

mod cause;
mod closest;
mod core;
mod dilemma;
mod failure;
mod line;
mod omission;
mod phrases;
mod rate;
mod repair;
mod sections;
mod story;
mod stray;
mod tree;
mod untried;
mod unused;
mod win;

pub use line::{Line, Link, Section};
pub use sections::Layout;
