//! Ways to wait less for memory. None of them can change a result.

use std::hint::black_box;
use std::sync::atomic::{AtomicBool, Ordering};

/// Whether huge pages are off only because the work has been small so far.
static ARE_HUGE_PAGES_POSTPONED: AtomicBool = AtomicBool::new(false);

/// Turns huge pages off for the whole process, until a budget sees large work. They make fresh
/// memory and large tables faster, but with them the smallest model takes 100 MiB.
pub fn postpone_huge_pages() {
    #[cfg(target_os = "linux")]
    if nix::sys::prctl::get_thp_disable() == Ok(false) {
        let is_done = nix::sys::prctl::set_thp_disable(true).is_ok();
        ARE_HUGE_PAGES_POSTPONED.store(is_done, Ordering::Relaxed);
    }
}

/// Undoes [`postpone_huge_pages`]. In a process that never called it, nothing changes.
pub fn resume_huge_pages() {
    if ARE_HUGE_PAGES_POSTPONED.load(Ordering::Relaxed) {
        ARE_HUGE_PAGES_POSTPONED.store(false, Ordering::Relaxed);
        // If this fails, the work is only slower.
        #[cfg(target_os = "linux")]
        let _ = nix::sys::prctl::set_thp_disable(false);
    }
}

/// Reserves `times` the room that `table` fills now, so that it grows without being copied. If the
/// system refuses, it grows as usual.
pub fn reserve_times<T>(table: &mut Vec<T>, times: usize) {
    _ = table.try_reserve_exact(table.len().saturating_mul(times.saturating_sub(1)));
}

/// What this many vertices need of a table stays in the first cache after [`read_ahead`].
pub const READ_AHEAD: usize = 64;

/// Computes `numbers` and forgets them, only so that what they are read from is in the cache. In a
/// loop this short many reads wait for memory at once; in the loop that does the work, few would.
#[inline]
pub fn read_ahead(numbers: impl Iterator<Item = u32>) {
    black_box(numbers.fold(0, u32::wrapping_add));
}
