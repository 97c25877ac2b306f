//! The threads that work for one open model. The drawing thread asks, and never waits.
//!
//! One thread solves the model, keeps the solution, and then answers requests in their order. Each
//! long job that does not need that solution gets a thread of its own.

mod caveat;
mod handle;
mod messages;
mod solver;

pub use caveat::Caveat;
pub use handle::{Task, Worker};
pub use messages::{
    Competitive, Destination, Evaluation, ReplayBatch, Reply, Request, Solved, TaskId, ViewMessage,
    WorkerId,
};
