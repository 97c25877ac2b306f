//! How quickly a loss is explained.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::generate;
use crate::harness::{Harness, model};
use crate::pty::Pty;

const SIZE: (u16, u16) = (120, 36);
const RUNS: usize = 3;

pub fn explain(harness: &Harness) {
    let thermostat = model("thermostat");
    let larger = ["--set", "day=24", "--set", "cap=12"];
    for (name, flags) in [("the thermostat", &[][..]), ("the same with `day=24 cap=12`", &larger)] {
        let args = [&[thermostat.as_str()], flags].concat();
        let mut times: Vec<_> = (0..RUNS).map(|_| start_to_cause(harness, &args)).collect();
        times.sort();
        let seconds = times[RUNS / 2].as_secs_f64();
        println!("| {name}: from the start to the cause in the Why view | {seconds:.2} s | | |");
        harness.row(&format!("{name}: everything"), &[&["explain"], &args[..]].concat());
    }
    mistakes(harness);
    let tight = ["--set", "capacity=10", "--objective", "value > -5/3"];
    harness.row(
        "`@thermostat` with `capacity=10` and `value > -5/3`",
        &[&["explain", "@thermostat"], &tight[..]].concat(),
    );
    let spec = harness.file("best.toml", |out| generate::random_spec(out, 2000, 10, true));
    harness.row(
        "`best`, 2000 states of Adam's: everything",
        &["explain", &spec, "--objective", "best"],
    );
    harness.row("`two-servers`: everything", &["explain", &model("two-servers")]);
    harness.row(
        "`@lookahead` with `value > 6`: everything",
        &["explain", "@lookahead", "--objective", "value > 6"],
    );
}

fn start_to_cause(harness: &Harness, args: &[&str]) -> Duration {
    let start = Instant::now();
    let mut pty = Pty::start(harness.folder.path(), SIZE, args);
    pty.expect("UNREALIZABLE");
    pty.press("2");
    pty.expect("even with hindsight");
    start.elapsed()
}

/// The slowest of the planted mistakes, and a large contract.
fn mistakes(harness: &Harness) {
    let folder = format!("{}/tests/contracts", env!("CARGO_MANIFEST_DIR"));
    let read = |name: &str| std::fs::read_to_string(format!("{folder}/{name}")).unwrap();
    let (mut stories, mut wholes) = (Vec::new(), Vec::new());
    for row in read("mistakes.tsv").lines().skip(1) {
        let cells: Vec<_> = row.split('\t').collect();
        let text = read(cells[0]).replacen(cells[1], cells[2], 1);
        let file = harness.file("mistake.toml", |out| out.write_all(text.as_bytes()));
        stories.push(start_to_story(&[&file]));
        wholes.push(harness.wsynt(&["explain", &file]));
    }
    let print = |work, time: Duration| println!("| {work} | {:.2} s | | |", time.as_secs_f64());
    print("the slowest of the planted mistakes: to its story", stories.into_iter().max().unwrap());
    wholes
        .into_iter()
        .max_by_key(|it| it.time)
        .unwrap()
        .print("the slowest of them: everything", "");
    let robot = format!("{folder}/patrol-robot.toml");
    let args = [&robot, "--set", "size=7", "--set", "charge=23", "--set", "period=34"];
    harness.row("patrol-robot at 7, 23, 34: `solve`", &[&["solve"], &args[..]].concat());
    print("the same: to its story", start_to_story(&args));
}

/// Until `explain` has printed the first row of a table.
fn start_to_story(args: &[&str]) -> Duration {
    let (start, mut command) = (Instant::now(), Command::new(env!("CARGO_BIN_EXE_wsynt")));
    let mut child = command.arg("explain").args(args).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().starts_with("  round ")));
    let time = start.elapsed();
    child.kill().and_then(|()| child.wait()).unwrap();
    time
}
