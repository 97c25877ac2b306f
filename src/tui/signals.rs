//! What the system does to the explorer: signals, job control and the loss of the terminal.

pub use system::{
    forward, is_in_background, is_stdout_closed, stop_job, stop_process, wake_reader,
};

#[cfg(unix)]
mod system {
    use std::io;
    use std::os::fd::AsFd;

    use nix::errno::Errno;
    use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
    use nix::sys::signal::{Signal, killpg, raise};
    use nix::unistd::{getpgrp, tcgetpgrp};
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    use signal_hook::iterator::Signals;

    use crate::tui::event::Event;
    use crate::tui::sender::EventSender;

    /// Turns signals and the loss of the terminal into events.
    pub fn forward(events: &EventSender<Event>) -> io::Result<()> {
        let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT])?;
        events.spawn(move |events| {
            for signal in signals.forever() {
                events.send(match signal {
                    SIGTSTP => Event::Suspended,
                    SIGCONT => Event::Continued,
                    _ => Event::Interrupted,
                });
            }
        });
        // Only some processes get SIGHUP, and crossterm reads a dead terminal again and again.
        events.spawn(|events| {
            if hangs_up_within(PollTimeout::NONE) {
                events.send(Event::Interrupted);
            }
        });
        Ok(())
    }

    /// Whether the other end of standard output, a terminal or a pipe, is closed. It does not wait.
    pub fn is_stdout_closed() -> bool {
        hangs_up_within(PollTimeout::ZERO)
    }

    fn hangs_up_within(timeout: PollTimeout) -> bool {
        let screen = io::stdout();
        let mut polled = [PollFd::new(screen.as_fd(), PollFlags::POLLHUP)];
        while poll(&mut polled, timeout) == Err(Errno::EINTR) {}
        let gone = PollFlags::POLLHUP | PollFlags::POLLERR;
        polled[0].revents().is_some_and(|happened| happened.intersects(gone))
    }

    /// Whether another job has the terminal.
    pub fn is_in_background() -> bool {
        tcgetpgrp(io::stdout()).is_ok_and(|foreground| foreground != getpgrp())
    }

    /// Does what Ctrl-Z does outside raw mode: sends SIGTSTP to the whole job, since a shell waits
    /// for a script that started us too. That includes this process.
    pub fn stop_job() {
        let is_in_foreground = tcgetpgrp(io::stdout()) == Ok(getpgrp());
        if !is_in_foreground || killpg(getpgrp(), Signal::SIGTSTP).is_err() {
            stop_process();
        }
    }

    /// Makes a read of the terminal's events return, as if the window had a new size.
    pub fn wake_reader() {
        let _ = raise(Signal::SIGWINCH);
    }

    /// Returns once the process is continued.
    pub fn stop_process() {
        let _ = raise(Signal::SIGSTOP);
    }
}

#[cfg(not(unix))]
mod system {
    use crate::tui::event::Event;
    use crate::tui::sender::EventSender;

    pub fn forward(_: &EventSender<Event>) -> std::io::Result<()> {
        Ok(())
    }

    pub fn is_stdout_closed() -> bool {
        false
    }

    pub fn is_in_background() -> bool {
        false
    }

    pub fn wake_reader() {}

    pub fn stop_job() {}

    pub fn stop_process() {}
}
