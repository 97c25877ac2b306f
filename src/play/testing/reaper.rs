//! Sees to it that the user's program does not outlive us, however we end.
//!
//! The program gets a process group of its own. A second copy of wsynt is told the number of that
//! group through a pipe. When the pipe closes, as it does even if we are killed, it kills the group.

use std::io::{BufRead, Write};
use std::process::{Child, Command, Stdio};

const FLAG: &str = "--end-the-tested-program";

/// The handle of that second process.
pub struct Reaper(Child);

/// Does the reaper's work if this process was started as one. Returns whether it was.
pub fn reap_if_asked() -> bool {
    if std::env::args_os().nth(1).is_none_or(|first| first != FLAG) {
        return false;
    }
    let last = std::io::stdin().lock().lines().map_while(Result::ok).last();
    last.and_then(|line| line.parse().ok()).into_iter().for_each(kill_group);
    true
}

impl Reaper {
    /// `None` where there are no process groups, or no second process can be started.
    pub fn start() -> Option<Self> {
        let mut command = Command::new(std::env::current_exe().ok().filter(|_| cfg!(unix))?);
        command.arg(FLAG).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        in_own_group(&mut command).spawn().ok().map(Self)
    }

    /// Names the process whose group is to be killed, or with `None` says that there is none.
    pub fn watch(&mut self, leader: Option<u32>) {
        let line = leader.map_or("\n".to_owned(), |id| format!("{id}\n"));
        let _ = self.0.stdin.as_mut().map(|pipe| pipe.write_all(line.as_bytes()));
    }
}

impl Drop for Reaper {
    fn drop(&mut self) {
        // This closes its input first.
        let _ = self.0.wait();
    }
}

/// Keys such as Ctrl-C then do not reach the process, and all that it starts can be killed with it.
pub fn in_own_group(command: &mut Command) -> &mut Command {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    command
}

pub fn kill_group(leader: u32) {
    // To the system, the groups 0 and 1 would mean our own and all others.
    #[cfg(unix)]
    if let Ok(id @ 2..) = i32::try_from(leader) {
        use nix::sys::signal::{Signal, killpg};
        let _ = killpg(nix::unistd::Pid::from_raw(id), Signal::SIGKILL);
    }
    #[cfg(not(unix))]
    let _ = leader;
}
