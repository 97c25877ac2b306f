//! How work leaves the drawing thread, and how its results come back.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::Sender;

use super::limits::STACK_BYTES;

/// Sends messages of type `T` to the drawing thread, over the one event channel.
pub struct EventSender<T> {
    deliver: Arc<dyn Fn(T) + Send + Sync>,
    report_failure: Arc<dyn Fn() + Send + Sync>,
}

impl<T> Clone for EventSender<T> {
    fn clone(&self) -> Self {
        Self { deliver: self.deliver.clone(), report_failure: self.report_failure.clone() }
    }
}

impl<T: Send + 'static> EventSender<T> {
    /// `failure` is sent if a thread panics or cannot start, so that nobody waits for it for ever.
    pub fn new(channel: Sender<T>, failure: fn() -> T) -> Self {
        // The channel closes only when the explorer has quit, and then no message matters.
        let deliver = Arc::new(move |message| _ = channel.send(message));
        Self { deliver: deliver.clone(), report_failure: Arc::new(move || deliver(failure())) }
    }

    pub fn send(&self, message: T) {
        (self.deliver)(message);
    }

    /// A sender of another type of message, which `wrap` converts to this one's.
    pub fn wrapping<U>(&self, wrap: impl Fn(U) -> T + Send + Sync + 'static) -> EventSender<U> {
        let deliver = self.deliver.clone();
        EventSender {
            deliver: Arc::new(move |message| deliver(wrap(message))),
            report_failure: self.report_failure.clone(),
        }
    }

    /// Runs `work` on a thread of its own.
    pub fn spawn(&self, work: impl FnOnce(&Self) + Send + 'static) {
        let sender = self.clone();
        let guarded = move || {
            if catch_unwind(AssertUnwindSafe(|| work(&sender))).is_err() {
                (sender.report_failure)();
            }
        };
        if std::thread::Builder::new().stack_size(STACK_BYTES).spawn(guarded).is_err() {
            (self.report_failure)();
        }
    }
}
