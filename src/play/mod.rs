//! A play: its history, its gauges and the machine's moves. Nothing here needs a terminal.

pub mod following;
mod gauges;
mod history;
mod limits;
mod lookahead;
mod machine;
pub mod narrate;
mod rivals;
mod session;

pub use gauges::{Gauges, Scale};
pub use history::{History, Misfit, NodeId, Replay};
pub use machine::{Choice, Machine};
pub use rivals::rival_outputs;
pub use session::{MoveError, Session};
