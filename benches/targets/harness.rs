//! Runs whole processes, and prints their time and peak memory as a Markdown table.

use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use clap::Parser;
use wait4::Wait4;

#[derive(Parser)]
pub struct Options {
    /// Run only the groups whose name contains this
    pub filter: Option<String>,
    /// The binary of the fast value iteration peer
    #[arg(long)]
    pub peer: Option<PathBuf>,
    /// A program that builds the states of patrol-robot, given its size, charge and period
    #[arg(long)]
    pub builder: Option<PathBuf>,
    /// One more energy game to time, such as ieee1394.mpg (not gzipped)
    #[arg(long)]
    pub game: Option<PathBuf>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

pub struct Harness {
    pub options: Options,
    pub folder: tempfile::TempDir,
}

pub struct Measurement {
    pub time: Duration,
    pub mebibytes: u64,
    pub first_line: String,
}

/// Quick runs are repeated, and the median is reported.
const REPEATED_BELOW: Duration = Duration::from_secs(4);

/// The path of one of the realistic models that the tests use too.
pub fn model(name: &str) -> String {
    format!("{}/tests/models/{name}.toml", env!("CARGO_MANIFEST_DIR"))
}

impl Harness {
    pub fn new() -> Self {
        println!("| work | time | peak memory | result |\n|---|---:|---:|---|");
        Self { options: Options::parse(), folder: tempfile::tempdir().unwrap() }
    }

    pub fn file(
        &self,
        name: &str,
        write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
    ) -> String {
        let path = self.folder.path().join(name);
        let mut out = BufWriter::new(File::create(&path).unwrap());
        write(&mut out).and_then(|()| out.flush()).unwrap();
        path.display().to_string()
    }

    fn once(&self, program: &Path, args: &[&str]) -> Measurement {
        let output = self.folder.path().join("output");
        let mut command = Command::new(program);
        command.args(args).stdout(File::create(&output).unwrap()).stderr(Stdio::null());
        let start = Instant::now();
        let usage = command.spawn().and_then(Wait4::wait4).unwrap();
        let time = start.elapsed();
        let first_line = BufReader::new(File::open(output).unwrap())
            .lines()
            .next()
            .map_or(usage.status.to_string(), Result::unwrap);
        Measurement { time, mebibytes: usage.rusage.maxrss >> 20, first_line }
    }

    pub fn measure(&self, program: &Path, args: &[&str]) -> Measurement {
        let mut runs = vec![self.once(program, args)];
        if runs[0].time < REPEATED_BELOW {
            runs.extend([self.once(program, args), self.once(program, args)]);
        }
        runs.sort_by_key(|run| run.time);
        runs.swap_remove(runs.len() / 2)
    }

    pub fn wsynt(&self, args: &[&str]) -> Measurement {
        self.measure(Path::new(env!("CARGO_BIN_EXE_wsynt")), args)
    }

    /// One run, where only the answer matters or the run is long.
    pub fn wsynt_once(&self, args: &[&str]) -> Measurement {
        self.once(Path::new(env!("CARGO_BIN_EXE_wsynt")), args)
    }

    /// Measures wsynt, and prints a row.
    pub fn row(&self, work: &str, args: &[&str]) -> Measurement {
        let measurement = self.wsynt(args);
        measurement.print(work, if args[0] == "values" { "" } else { &measurement.first_line });
        measurement
    }
}

impl Measurement {
    pub fn print(&self, work: &str, result: &str) {
        println!(
            "| {work} | {:.2} s | {} MiB | {result} |",
            self.time.as_secs_f64(),
            self.mebibytes
        );
    }
}
