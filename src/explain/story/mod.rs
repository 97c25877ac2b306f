//! One play that shows how Eve loses: a prefix, a loop, what each lap costs, and the end.

mod breakdown;
mod forcing;
mod lasting;
mod parts;
mod played;

pub use breakdown::Breakdown;
pub use forcing::{forcing_lap, losing_lap};
pub use lasting::{first_loss, lasting_longest};
pub use parts::{Outputs, Story};
pub use played::{adams_inputs, played, seeing};
