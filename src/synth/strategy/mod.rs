//! Eve's winning strategy, written down.

mod determinize;
mod transducer;

pub use determinize::determinized;
