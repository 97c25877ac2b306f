//! Adam's winning strategy as a tree that branches on Eve's answers.
//!
//! Equal subtrees are shared. A loop that leaves Eve worse off is folded: if she leaves it on a
//! later lap, the branches of its first lap beat her all the more.

mod build;
mod outline;
mod rows;

pub use build::build;
pub use outline::{Branch, Folds};
pub use rows::{Hopeless, Outcome, Row, Tree};
