//! Draws a graph on character cells.
//!
//! The vertices form a breadth-first tree that grows to the right, and every edge has a row of its
//! own for its label, so labels cannot collide. An edge outside the tree is routed to its target if
//! there is a clean way, and otherwise ends in the target's name.
//!
//! `tree` gives out the columns and `rows` the rows, `route` leads the other edges, `paint` puts the
//! `layout` on the screen, and `viewport` decides how much of it shows.

mod drawable;
mod excerpt;
mod layout;
mod paint;
mod route;
mod rows;
mod tree;
mod viewport;

pub use drawable::{Drawable, ModelGraph};
pub use excerpt::Excerpt;
pub use paint::{EdgeLook, Mark, Stroke, Styling};
pub use viewport::{Coverage, Subject, Viewport};
