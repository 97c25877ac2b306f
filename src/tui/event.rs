//! Everything that can wake the explorer. All of it arrives on one channel, so it sleeps when idle.

use super::Opened;
use super::app::GalleryEvent;
use super::trace_files::FileEvent;
use super::watch::WatchEvent;
use super::worker::{Reply, WorkerId};
use crate::format::FileError;

/// A message to the drawing thread.
pub enum Event {
    Terminal(crossterm::event::Event),
    /// The number is the ticket of the request.
    Opened(u64, Box<Result<Opened, FileError>>),
    /// The number is the ticket of the request.
    File(u64, Box<FileEvent>),
    /// The worker is named, since that of an older model may still be answering.
    Work(WorkerId, Box<Reply>),
    Gallery(Box<GalleryEvent>),
    Watch(WatchEvent),
    /// SIGTSTP: the process is to stop until it is continued.
    #[cfg_attr(not(unix), expect(dead_code))]
    Suspended,
    /// SIGCONT: others may have used the terminal meanwhile.
    #[cfg_attr(not(unix), expect(dead_code))]
    Continued,
    /// Another signal, the loss of the terminal, or the failure of a thread.
    Interrupted,
}
