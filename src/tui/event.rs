//! Everything that can wake the explorer. All of it arrives on one channel, so it sleeps when idle.

use super::Opened;
use super::app::Preview;
use super::worker::{Reply, WorkerId};
use crate::format::FileError;

/// A message to the drawing thread.
pub enum Event {
    Terminal(crossterm::event::Event),
    /// The number is the ticket of the request.
    Opened(u64, Box<Result<Opened, FileError>>),
    /// The worker is named, since that of an older model may still be answering.
    Work(WorkerId, Box<Reply>),
    /// For the gallery's entry with this index.
    Preview(usize, Box<Preview>),
    FileChanged,
    /// A signal, the loss of the terminal, or the failure of a thread.
    Interrupted,
}
