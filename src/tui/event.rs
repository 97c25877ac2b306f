//! Everything that can wake the explorer. All of it arrives on one channel, so it sleeps when idle.

use std::sync::mpsc::Sender;

use super::Opened;
use super::state::Preview;
use super::worker::Reply;
use crate::format::FileError;

pub enum Event {
    Terminal(crossterm::event::Event),
    /// The number is the ticket of the request.
    Opened(u64, Box<Result<Opened, FileError>>),
    /// The number tells workers apart, since an old one may still be answering.
    Work(u64, Box<Reply>),
    Preview(usize, Box<Preview>),
    FileChanged,
    /// A signal, or the loss of the terminal.
    Interrupted,
}

/// Expressions are evaluated recursively, and a thread's default stack is small.
const STACK_BYTES: usize = 16 << 20;

/// Runs `work` off the drawing thread. If it panics the explorer quits, rather than wait for ever.
pub fn spawn(events: &Sender<Event>, work: impl FnOnce(&Sender<Event>) + Send + 'static) {
    let own = events.clone();
    let guarded = move || {
        if std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| work(&own))).is_err() {
            let _ = own.send(Event::Interrupted);
        }
    };
    if std::thread::Builder::new().stack_size(STACK_BYTES).spawn(guarded).is_err() {
        let _ = events.send(Event::Interrupted);
    }
}
