//! The explorer: key or click to action, action to state, state to frame.

mod action;
mod event;
mod graph;
mod keys;
mod lessons;
mod opening;
mod panels;
mod state;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod worker;

pub use opening::{Limits, Opened, Order};
pub use state::Start;
pub use terminal::run;
pub use theme::Look;
