//! One open model with its play: what all views share. Nothing here draws.

mod autoplay;
mod competitive;
mod goto;
mod menu;
mod navigation;
mod ranking;
mod recording;
mod replay;
mod replies;
mod settings;
mod state;

pub use menu::{Menu, Row, first_parts};
pub use recording::Recording;
pub use replies::FollowUp;
pub use state::{Autoplay, Explorer, OnDemand, UserRole, Verdict};
