//! The widgets that views are made of: one file a panel.

pub mod arena;
pub mod chart;
pub mod gauges;
pub mod margins;
pub mod message;
mod move_row;
pub mod moves;
pub mod rivals;
mod ruled_out;
pub mod source;
pub mod state;
pub mod steps;
pub mod surface;
pub mod trace;
