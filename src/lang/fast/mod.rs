//! A faster way to evaluate rules in many states.
//!
//! For one instance of a rule the letters and the bound names are known, so most of an expression
//! can be worked out once. `compile` does that, and leaves `code` on machine integers.
//!
//! The code never reports a fault and never rounds. Where it meets anything but a plain result, such
//! as a fraction, an overflow or an index out of range, it gives up, and the caller asks the
//! evaluator. So both ways give the same model and the same errors.

mod code;
mod compile;
mod partial;
mod updates;

pub use code::{Code, Machine};
pub use compile::{Compiler, Weight};
pub use updates::Writes;
