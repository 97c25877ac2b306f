//! One play that shows how Eve loses: a prefix, a loop, what each lap costs, and the end.

mod account;
mod forcing;
mod played;
mod told;

pub use account::Account;
pub use forcing::forcing_loop;
pub use played::{adams_inputs, played, seeing};
pub use told::{Outputs, Story, inputs_of};
