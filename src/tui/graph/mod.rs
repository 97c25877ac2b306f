//! Draws a graph on character cells, so that no two wires cross.
//!
//! A `patch` is the part of a graph that a drawing may show, with each round as one branch. It is
//! laid out in one of two ways:
//!
//! - As a `tree` that grows to the right, after `fold` has put the rounds that go the same way on
//!   one arrow. An arrow outside the tree ends in its target's name, unless `route` finds it a
//!   short and free way.
//! - As a `table` of transitions, which holds more. `sheet` gives its cells their places.
//!
//! `choice` picks the one that suits the room, `naming` shortens the states' names, `paint` puts
//! the `layout` on the screen, and `viewport` keeps it between frames and scrolls.

mod choice;
mod drawable;
mod excerpt;
mod fold;
mod layout;
mod naming;
mod paint;
mod patch;
mod route;
mod sheet;
mod table;
#[cfg(test)]
mod tests;
mod tree;
mod viewport;

pub use drawable::ModelGraph;
pub use excerpt::Excerpt;
pub use paint::{EdgeLook, Mark, Stroke, Styling};
pub use viewport::{Coverage, Subject, Viewport};
