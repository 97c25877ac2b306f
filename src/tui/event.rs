//! Everything that can wake the explorer. All of it arrives on one channel, so it sleeps when idle.

use super::Opened;
use super::app::GalleryNews;
use super::opening::Watch;
use super::trace_files::FileNews;
use super::worker::{Reply, WorkerId};
use crate::format::FileError;

/// A message to the drawing thread.
pub enum Event {
    Terminal(crossterm::event::Event),
    /// The number is the ticket of the request.
    Opened(u64, Box<Result<Loaded, FileError>>),
    /// The number is the ticket of the request.
    File(u64, Box<FileNews>),
    /// The worker is named, since that of an older model may still be answering.
    Work(WorkerId, Box<Reply>),
    Gallery(Box<GalleryNews>),
    /// The file of the model, or of the strategy under test, was touched.
    FileChanged,
    /// A signal, the loss of the terminal, or the failure of a thread.
    Interrupted,
}

/// A model that another thread has opened.
pub struct Loaded {
    pub opened: Opened,
    /// It is set up only for a model that was not open before.
    pub watch: Watch,
}
