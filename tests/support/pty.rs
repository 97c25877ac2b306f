//! Runs the real program in a pseudo-terminal, and reads its screen.

// Each test and benchmark that includes this file uses a different part of it.
#![allow(dead_code)]

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

pub const DOWN: &str = "\x1b[B";
pub const LEFT: &str = "\x1b[D";
pub const RIGHT: &str = "\x1b[C";
/// Only a broken program takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Pty {
    parser: vt100::Parser,
    output: Receiver<Vec<u8>>,
    input: Box<dyn Write + Send>,
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
}

impl Pty {
    pub fn start(folder: &Path, size: (u16, u16), args: &[&str]) -> Self {
        Self::start_program(env!("CARGO_BIN_EXE_wsynt"), folder, size, args)
    }

    pub fn start_program(
        program: &str,
        folder: &Path,
        (cols, rows): (u16, u16),
        args: &[&str],
    ) -> Self {
        let pair =
            native_pty_system().openpty(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::new(program);
        command.args(args);
        command.cwd(folder);
        command.env_remove("NO_COLOR");
        command.env("TMPDIR", folder);
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) =
            (pair.master.try_clone_reader().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut chunk = vec![0; 1 << 16];
            while reader
                .read(&mut chunk)
                .is_ok_and(|length| length > 0 && sender.send(chunk[..length].to_vec()).is_ok())
            {
            }
        });
        Self {
            parser: vt100::Parser::new(rows.try_into().unwrap(), cols.try_into().unwrap(), 0),
            output,
            input: pair.master.take_writer().unwrap(),
            child,
            master: pair.master,
        }
    }

    pub fn press(&mut self, keys: &str) {
        self.input.write_all(keys.as_bytes()).unwrap();
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    pub fn text(&self) -> String {
        self.screen().rows(0, u16::MAX).map(|row| row.trim_end().to_owned() + "\n").collect()
    }

    /// Whether the screen came to satisfy `is_ready` in time.
    pub fn comes_to(&mut self, is_ready: impl Fn(&str) -> bool) -> bool {
        let deadline = Instant::now() + PATIENCE;
        while !is_ready(&self.text()) {
            let Ok(bytes) =
                self.output.recv_timeout(deadline.saturating_duration_since(Instant::now()))
            else {
                return false;
            };
            self.parser.process(&bytes);
        }
        true
    }

    #[track_caller]
    pub fn expect(&mut self, text: &str) {
        assert!(self.comes_to(|screen| screen.contains(text)), "no {text:?} in:\n{}", self.text());
    }

    /// Reads until nothing has been drawn for `quiet`.
    pub fn settle(&mut self, quiet: Duration) {
        while let Ok(bytes) = self.output.recv_timeout(quiet) {
            self.parser.process(&bytes);
        }
    }

    pub fn process_id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    /// Whether the terminal is in the modes in which it was found.
    pub fn is_restored(&self) -> bool {
        let screen = self.screen();
        #[cfg(unix)]
        if !format!("{:?}", self.master.get_termios().unwrap().local_flags).contains("ICANON") {
            return false;
        }
        !screen.alternate_screen()
            && !screen.hide_cursor()
            && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
    }

    /// Waits for the exit, checks that the terminal is as it was found, and returns the status.
    #[track_caller]
    pub fn finish(&mut self) -> u32 {
        self.settle(PATIENCE);
        let status = self.child.try_wait().unwrap().unwrap_or_else(|| self.child.wait().unwrap());
        assert!(self.is_restored());
        status.exit_code()
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}
