//! What ends a search early: the user's limits on time and memory, and cancelling.

use std::time::Duration;

use crate::model::Budget;

/// Stops calls that are running, from another thread. Its clones stop the same calls.
///
/// A call that is stopped ends as if its time had run out, mostly with
/// [`Error::Unknown`](crate::Error::Unknown). Cancelling cannot be undone: to try again, load the
/// problem with a new canceller.
///
/// ```
/// use wsynt::{Canceller, Error, Options, Problem};
///
/// let canceller = Canceller::default();
/// let problem = Problem::load("@paging", &Options::default().canceller(&canceller))?;
/// std::thread::spawn(move || canceller.cancel()).join().unwrap();
/// assert!(matches!(problem.solve(), Err(Error::Unknown(_))));
/// # Ok::<(), wsynt::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Canceller {
    /// It has no limits of its own. The budget of each call is cut from it, and stops with it.
    root: Budget,
}

impl Default for Canceller {
    fn default() -> Self {
        Self { root: Budget::new(None, Budget::MOST_MEBIBYTES) }
    }
}

impl Canceller {
    /// Stops the running and all later searches of the problems that were loaded with this
    /// canceller. It does not wait for them.
    pub fn cancel(&self) {
        self.root.cancel();
    }
}

/// The user's limits, in the library, a command or the explorer. They apply to each search anew.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub timeout: Option<Duration>,
    pub mebibytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { timeout: None, mebibytes: Budget::DEFAULT_MEBIBYTES }
    }
}

impl Limits {
    /// A budget whose time counts from now.
    pub fn budget(self) -> Budget {
        self.budget_with(&Canceller::default())
    }

    /// The same, but `canceller` stops it too.
    pub(super) fn budget_with(self, canceller: &Canceller) -> Budget {
        let budget = canceller.root.with_memory(self.mebibytes.saturating_mul(1 << 20));
        match self.timeout {
            Some(timeout) => budget.share(1, timeout),
            None => budget,
        }
    }
}
