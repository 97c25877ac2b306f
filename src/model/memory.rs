//! The memory of the whole process, as the system counts and limits it.
//!
//! The figures are those of Linux. Where they are missing, only the estimates of a budget count.

pub mod speed;

use std::cell::Cell;
use std::fs::read_to_string;
use std::hint::black_box;
use std::path::Path;
use std::sync::LazyLock;
use std::thread;
use std::time::{Duration, Instant};

use super::limits::{ADDRESSES_PER_BYTE, GROUP_BYTES_PER_BYTE, RESERVED_ADDRESSES, SAMPLING_PAUSE};

/// The bytes that the process really holds, without the files that it has mapped.
pub fn resident_bytes() -> Option<usize> {
    let status = read_to_string("/proc/self/status").ok()?;
    number_after(&status, "RssAnon:")?.checked_mul(1 << 10)
}

/// Whether the process holds more than `ceiling` bytes, and more than when this thread last looked.
/// The allocator keeps freed pages for a while, and work that only reuses them may go on.
pub(super) fn is_growing_past(ceiling: usize) -> bool {
    thread_local! {
        static LAST_SAMPLE: Cell<Option<(Instant, usize)>> = const { Cell::new(None) };
    }
    let last = LAST_SAMPLE.get();
    if last.is_some_and(|(time, _)| time.elapsed() < SAMPLING_PAUSE) {
        return false;
    }
    let bytes = resident_bytes().unwrap_or(0);
    LAST_SAMPLE.set(Some((Instant::now(), bytes)));
    bytes > ceiling && last.is_some_and(|(_, before)| bytes > before)
}

/// Waits until the process holds at most `bytes`, but no longer than `patience`.
pub(super) fn await_release(bytes: usize, patience: Duration) {
    let started = Instant::now();
    while resident_bytes().is_some_and(|held| held > bytes) && started.elapsed() < patience {
        thread::sleep(SAMPLING_PAUSE);
        // The allocator has no timer. It releases the pages that are due when a large block is freed.
        drop(black_box(Vec::<u8>::with_capacity(1 << 20)));
    }
}

/// Whether it costs nothing to reserve memory that is never touched.
pub fn is_reserving_free() -> bool {
    read_to_string("/proc/self/limits").is_ok_and(|limits| address_allowance(&limits).is_none())
}

/// The largest budget, in bytes, that is safe under the system's limits on this process.
/// `None` if it has none.
pub fn allowance() -> Option<usize> {
    static ALLOWANCE: LazyLock<Option<usize>> = LazyLock::new(|| {
        let limits = read_to_string("/proc/self/limits").unwrap_or_default();
        let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
        let by_group = group_limit(Path::new("/sys/fs/cgroup"), &groups);
        let by_group = by_group.map(|limit| limit / GROUP_BYTES_PER_BYTE);
        address_allowance(&limits).into_iter().chain(by_group).min()
    });
    *ALLOWANCE
}

/// What `ulimit -v` and `ulimit -d` leave. Both count memory that is only reserved.
fn address_allowance(limits: &str) -> Option<usize> {
    let rows = ["Max address space", "Max data size"];
    let least = rows.into_iter().filter_map(|row| number_after(limits, row)).min()?;
    // Under a very low limit small models must still be solved.
    let reserved = RESERVED_ADDRESSES.min(least / 2);
    Some((least - reserved) / ADDRESSES_PER_BYTE)
}

/// The least limit of the control groups that `groups` lists, and of those above them.
fn group_limit(mount: &Path, groups: &str) -> Option<usize> {
    let mut limits = Vec::new();
    for line in groups.lines() {
        let (root, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => (mount.to_owned(), "memory.max", group),
            [_, "memory", group] => (mount.join("memory"), "memory.limit_in_bytes", group),
            _ => continue,
        };
        for folder in Path::new(group.trim_start_matches('/')).ancestors() {
            let limit = read_to_string(root.join(folder).join(file)).unwrap_or_default();
            limits.extend(limit.trim().parse::<usize>());
        }
    }
    limits.into_iter().min()
}

/// The first word after `label` on its line, unless that is no number, such as `unlimited`.
fn number_after(table: &str, label: &str) -> Option<usize> {
    let row = table.lines().find_map(|line| line.strip_prefix(label))?;
    row.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_soft_limit_on_addresses_counts() {
        let allowed = |data: &str, addresses: &str| {
            let table =
                format!("Max data size  {data}  9 bytes\nMax address space  {addresses}  9");
            address_allowance(&table).map(|bytes| bytes >> 20)
        };
        assert_eq!(allowed("unlimited", "unlimited"), None);
        assert_eq!(allowed("unlimited", "4096000000"), Some(1216));
        assert_eq!(allowed("314572800", "4096000000"), Some(50));
    }

    #[test]
    fn a_control_group_is_bound_by_those_above_it() {
        let mount = tempfile::tempdir().unwrap();
        let files = [
            ("a/b/memory.max", "max\n"),
            ("a/memory.max", "700\n"),
            ("memory/memory.limit_in_bytes", "500\n"),
        ];
        for (name, limit) in files {
            let path = mount.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, limit).unwrap();
        }
        assert_eq!(group_limit(mount.path(), "0::/a/b\n"), Some(700));
        assert_eq!(group_limit(mount.path(), "4:memory:/c\n1:cpu:/a\n"), Some(500));
        assert_eq!(group_limit(mount.path(), "0::/\n"), None);
    }
}
