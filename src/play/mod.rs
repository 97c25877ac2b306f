//! A play: its history, its gauges and the machine's moves. Nothing here needs a terminal.
//!
//! The [`Machine`] knows good moves. The [`Autoplayer`] decides whether it or someone in its place
//! moves, and a [`Session`] joins an autoplayer to a [`History`].

pub mod arithmetic;
pub mod assumed;
mod autoplayer;
mod briefing;
mod dropout;
pub mod firing;
pub mod following;
mod gauges;
mod history;
mod limits;
mod line;
mod lookahead;
mod machine;
pub mod map;
mod memory;
pub mod narrate;
pub mod ranking;
mod rate;
mod replay;
mod rivals;
pub mod seek;
mod session;
pub mod summary;
mod table;
pub mod testing;

pub use autoplayer::{Autoplayer, EvePlayer, fallback_for};
pub use briefing::briefing;
pub use dropout::Dropout;
pub use gauges::{Gauges, Scale, without_run};
pub use history::{History, NodeId};
pub use line::Line;
pub use lookahead::quickest_win;
pub use machine::{Choice, Machine};
pub use rate::{RateGauge, lost_rate};
pub use replay::{Move, ReplayError, replay};
pub use rivals::rival_outputs;
pub use session::{MoveError, Session};
pub use table::{Focus, Table};
