//! Tells that the reader of standard output has gone, without writing to it.

/// Whether the other end of standard output is closed. It does not wait.
#[cfg(unix)]
pub fn is_stdout_closed() -> bool {
    use std::os::fd::AsFd;

    use nix::poll::{PollFd, PollFlags, PollTimeout, poll};

    let stdout = std::io::stdout();
    let mut polled = [PollFd::new(stdout.as_fd(), PollFlags::POLLHUP)];
    let gone = PollFlags::POLLHUP | PollFlags::POLLERR;
    poll(&mut polled, PollTimeout::ZERO).is_ok()
        && polled[0].revents().is_some_and(|happened| happened.intersects(gone))
}

/// Elsewhere only the next write tells.
#[cfg(not(unix))]
pub fn is_stdout_closed() -> bool {
    false
}
