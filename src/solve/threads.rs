//! Work on two threads. It is cut into parts by its size alone, never by the number of cores, so
//! that every machine gets the same result.

use std::ops::Range;
use std::sync::{LazyLock, Mutex, PoisonError};
use std::thread;

/// A pass over fewer vertices is too short to pay for starting a thread.
const FEWEST_FOR_TWO: usize = 1 << 15;

/// How many of `count` vertices make a part: half of them, or all if they are few. It is not 0.
pub fn part_length(count: usize) -> usize {
    if count < FEWEST_FOR_TWO { count.max(1) } else { count.div_ceil(2) }
}

/// The parts of `0..count`.
pub fn parts(count: usize) -> impl Iterator<Item = Range<usize>> {
    let length = part_length(count);
    (0..count).step_by(length).map(move |start| start..count.min(start + length))
}

/// Does `work` on each of `parts`, and returns the results in their order.
pub fn map<Part: Send, Outcome: Send>(
    parts: impl IntoIterator<Item = Part>,
    work: impl Fn(Part) -> Outcome + Sync,
) -> Vec<Outcome> {
    static HAS_SECOND_CORE: LazyLock<bool> =
        LazyLock::new(|| thread::available_parallelism().is_ok_and(|cores| cores.get() > 1));
    let parts = Vec::from_iter(parts);
    if parts.len() < 2 || !*HAS_SECOND_CORE {
        return parts.into_iter().map(work).collect();
    }
    let mut outcomes: Vec<_> = parts.iter().map(|_| None).collect();
    let waiting = Mutex::new(parts.into_iter().zip(&mut outcomes));
    let next = || waiting.lock().unwrap_or_else(PoisonError::into_inner).next();
    let take_parts = || {
        while let Some((part, outcome)) = next() {
            *outcome = Some(work(part));
        }
    };
    thread::scope(|scope| {
        // If the system has no thread to give, this one takes all parts.
        _ = thread::Builder::new().spawn_scoped(scope, take_parts);
        take_parts();
    });
    outcomes.into_iter().flatten().collect()
}
