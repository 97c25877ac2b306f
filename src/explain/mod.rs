//! Why a problem is unrealizable and what to change, or how near the bound Eve comes if it is not.
//!
//! Every sentence is a claim. The searches here only propose: `check` confirms each play and value
//! before it is kept, and a repair is kept only if it is realizable: a new bound on the loaded
//! model, and any other change on the edited file, loaded again.
//! `parts` runs the searches in turn, and `sections` words what they found.

mod cause;
mod closest;
mod core;
mod countertrace;
mod dilemma;
mod effort;
mod explanation;
mod idle;
mod limits;
mod parts;
mod plays;
mod poor;
mod repair;
mod sections;
mod story;
mod survivors;
mod tree;
mod wording;

pub use self::core::{AdamMove, Core};
pub use cause::CauseKind;
pub use closest::{Closest, Nearness};
pub use explanation::Explanation;
pub use parts::explain;
pub use plays::Lap;
pub use repair::{Change, Origin, Repair};
pub use sections::{Line, Link, Section};
pub use story::{Outputs, Story, forcing_loop};
pub use tree::{Branch, Folds};
