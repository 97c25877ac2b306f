//! A play: its history, its gauges and the machine's moves. Nothing here needs a terminal.
//!
//! The [`Machine`] knows good moves. The [`Driver`] decides whether it or someone in its place
//! moves, and a [`Session`] joins a driver to a [`History`].

pub mod arithmetic;
mod briefing;
mod driver;
pub mod firing;
pub mod following;
mod gauges;
mod history;
mod limits;
mod line;
mod lookahead;
mod machine;
pub mod narrate;
pub mod ranking;
mod recollection;
mod replay;
mod rivals;
pub mod seek;
mod session;

pub use briefing::briefing;
pub use driver::{Driver, EvePlayer, guide_for};
pub use gauges::{Gauges, Scale};
pub use history::{History, NodeId};
pub use line::Line;
pub use lookahead::quickest_win;
pub use machine::{Choice, Machine};
pub use replay::{Misfit, Move, replay};
pub use rivals::rival_outputs;
pub use session::{MoveError, Session};
