//! Plays that Adam wins, for the stories and trees that show how.

mod adam;
mod confirm;
mod eve;
mod jump;
mod lap;
mod replies;

pub use adam::Adam;
pub use confirm::{Loss, confirmed_loss, failing_path, loss_if_any};
pub use eve::{Eve, standing};
pub use jump::repeat;
pub use lap::{Lap, by_rule, confirmed_lap, repetitions};
pub use replies::Replies;
