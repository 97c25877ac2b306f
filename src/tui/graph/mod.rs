//! Draws a graph on character cells.
//!
//! The vertices form a breadth-first tree that grows to the right, and every edge has a row of its
//! own for its label, so labels cannot collide. An edge outside the tree is routed to its target if
//! there is a clean way, and otherwise ends in the target's name.

mod drawable;
mod layout;
mod paint;
mod route;
mod viewport;

pub use drawable::{Drawable, Excerpt, ModelGraph};
pub use paint::{EdgeLook, Mark, Stroke, Styling};
pub use viewport::{Coverage, Subject, Viewport};
