//! Changes that make a problem realizable.
//!
//! Candidates are tried on the solved model where that is faster. The one that is offered is then
//! made as the user would make it, loaded again and solved (`confirm`).

mod bound;
mod change;
mod condition;
mod confirm;
mod contract;
mod forbid;
mod parameter;
mod rate;
mod subject;
mod weight;

pub use bound::bound;
pub use change::{Change, Origin, Repair};
pub use confirm::is_hollow;
pub use contract::as_contract;
pub use forbid::forbid;
pub use parameter::parameter;
pub use rate::long_run;
pub use subject::Subject;
pub use weight::weights;
