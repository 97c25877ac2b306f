//! Eve's winning strategy, written down.

mod describe;
mod determinize;
mod state;
mod transducer;

#[cfg(test)]
pub use describe::Description;
pub use describe::{Descriptions, described_file};
pub use determinize::determinized;
pub use state::StrategyState;
