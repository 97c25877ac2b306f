//! Why a problem is unrealizable and what to change, or why it is realizable and how narrowly.
//!
//! `parts` runs the searches in turn. What they find is data, and only `wording` turns it into
//! sentences.
//!
//! Every finding is a claim, and the searches only propose. `check` confirms each play and value
//! before it is kept. A repair is kept only if it is realizable: a new bound on the loaded model,
//! and any other change on the edited file, loaded again.

mod cause;
mod core;
mod countertrace;
mod detour;
mod dilemma;
mod explanation;
mod fatal;
mod letters;
mod limits;
mod parts;
mod plays;
mod poor;
mod repair;
mod story;
mod stray;
mod survivors;
mod tree;
mod trial;
mod unused;
mod win;
mod wording;

pub use self::core::{AdamMove, Core};
pub use cause::CauseKind;
pub use explanation::Explanation;
pub use parts::explain;
pub use plays::{Lap, failing_path};
pub use repair::{Change, Origin, Repair, Trial};
pub use story::{Outputs, Story, forcing_lap};
pub use tree::{Branch, Folds};
pub use win::{Assumption, Call, Closest, End, Leeway, Nearness, Need};
pub use wording::{Layout, Line, Link, Section};
