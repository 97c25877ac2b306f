//! Changes that make a problem realizable.
//!
//! Candidates are tried on the solved model where that is faster. The one that is offered is then
//! made as the user would make it, loaded again and solved (`confirm`). Its win must not be hollow
//! (`honesty`).

mod assume;
mod bound;
mod change;
mod condition;
mod confirm;
mod contract;
mod extent;
mod forbid;
mod honesty;
mod parameter;
mod rate;
mod setting;
mod subject;
mod weight;

pub use assume::assume;
pub use bound::bound;
pub use change::{Change, Origin, Repair};
pub use contract::as_contract;
pub use extent::extent;
pub use forbid::forbid;
pub use honesty::{Flaw, trick};
pub use parameter::{Scanned, parameter};
pub use rate::long_run;
pub use setting::{Settings, Trial};
pub use subject::Subject;
pub use weight::weights;
