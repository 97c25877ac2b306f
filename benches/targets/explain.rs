//! How quickly a loss is explained.

use std::time::{Duration, Instant};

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
