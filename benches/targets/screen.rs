//! How quickly the explorer draws, measured through a pseudo-terminal.

use std::time::{Duration, Instant};

use crate::generate;
use crate::harness::Harness;
use crate::pty::{LEFT, Pty, RIGHT};

const SIZE: (u16, u16) = (200, 60);

fn print(work: &str, mut times: Vec<Duration>) {
    times.sort();
    let [median, slowest] =
        [times[times.len() / 2], times[times.len() - 1]].map(|time| time.as_secs_f64() * 1000.0);
    println!("| {work} | {median:.1} ms | | slowest of {}: {slowest:.1} ms |", times.len());
}

/// A small model, so that all the time goes into the fractions.
fn long_discounted_trace(harness: &Harness) {
    let trace = harness.file("lookahead.toml", |out| {
        writeln!(out, "kind = 'trace'\nmoves = [{{ repeat = ['a', 'c'], times = 1e4 }}]")
    });
    for objective in ["value >= -100", "regret <= 100"] {
        let model =
            ["@lookahead", "--measure", "dsum", "--discount", "9/10", "--objective", objective];
        let args = [&model[..], &["--as", "adam", "--trace", &trace]].concat();
        let start = Instant::now();
        let mut pty = Pty::start(harness.folder.path(), SIZE, &args);
        pty.expect("loses");
        let seconds = start.elapsed().as_secs_f64();
        println!("| open a trace of 10^4 rounds, dsum 9/10, `{objective}` | {seconds:.2} s | | |");
        drop(pty);
        harness.wsynt(&[&["run"], &args[..]].concat()).print("`run` the same", "");
    }
}

/// Until the text of the screen has changed.
fn key_to_frame(pty: &mut Pty, key: &str) -> Duration {
    let (before, start) = (pty.text(), Instant::now());
    pty.press(key);
    assert!(pty.comes_to(|screen| screen != before));
    let time = start.elapsed();
    pty.settle(Duration::from_millis(100));
    time
}

/// The picture of the state with a scene, the source and the map, on 1.1 million states.
fn million_states(harness: &Harness) {
    let robot = harness.file("robot.toml", |out| {
        let cells = "[{ when = 'column = x & row = y', text = 'R' }, { when = 'column = cx & row = cy', text = 'C' }]";
        let model = include_str!("../../tests/contracts/patrol-robot.toml");
        writeln!(out, "{model}\n[scene]\ncolumns = '1..size'\nrows = '1..size'\ncells = {cells}")
    });
    let args = [&robot, "--set", "size=7", "--set", "charge=30", "--set", "period=34"];
    let mut pty = Pty::start(harness.folder.path(), SIZE, &args);
    pty.expect("Your move");
    pty.press("b");
    pty.settle(Duration::from_secs(2));
    let mut measure = |work: &str, keys: &[&str]| {
        print(work, keys.iter().map(|key| key_to_frame(&mut pty, key)).collect());
    };
    let keys = ["\r", "j", "k", "\r", LEFT, RIGHT, "F", "F", LEFT, LEFT].repeat(6);
    measure("key to frame, 1.1 million states: state, scene and source", &keys);
    let start = Instant::now();
    pty.press("5");
    pty.expect("in all states");
    println!("| the same: the first map | {:.2} s | | |", start.elapsed().as_secs_f64());
    let keys = ["h", "l", "j", "k"].repeat(14);
    pty.press("HHHHJJJJlllkk");
    pty.settle(Duration::from_millis(300));
    print(
        "the same: key to frame in the map",
        keys.iter().map(|key| key_to_frame(&mut pty, key)).collect(),
    );
}

/// Prints the median time from the start to a verdict with the user to move.
pub fn first_playable_frame(harness: &Harness, args: &[&str]) {
    let mut times = [(); 3].map(|()| {
        let start = Instant::now();
        let mut pty = Pty::start(harness.folder.path(), (120, 36), args);
        pty.expect("REALIZABLE");
        pty.expect("Your move");
        start.elapsed()
    });
    times.sort();
    println!("| the same: first playable frame | {:.2} s | | |", times[1].as_secs_f64());
}

pub fn explorer(harness: &Harness) {
    let folder = harness.folder.path();
    let listing = std::process::Command::new(env!("CARGO_BIN_EXE_wsynt"))
        .arg("examples")
        .output()
        .unwrap()
        .stdout;
    let first_frame = |line: &str| {
        let start = Instant::now();
        let mut pty = Pty::start(folder, SIZE, &[line.split(' ').next().unwrap()]);
        pty.expect("REALIZABLE");
        start.elapsed()
    };
    print(
        "bundled examples, start to a frame with the verdict",
        String::from_utf8(listing).unwrap().lines().map(first_frame).collect(),
    );

    long_discounted_trace(harness);
    million_states(harness);

    let grid = harness.file("grid.toml", |out| generate::grid(out, 317));
    let discounted = ["--measure", "dsum", "--discount", "9/10"];
    for (measure, power, flags) in
        [("sum", 4, &[][..]), ("dsum 9/10", 3, &discounted), ("dsum 9/10", 4, &discounted)]
    {
        let trace = harness.file("long.toml", |out| {
            writeln!(
                out,
                "kind = 'trace'\nmoves = [{{ repeat = ['east', 'go'], times = 1e{power} }}]"
            )
        });
        let start = Instant::now();
        let mut pty =
            Pty::start(folder, SIZE, &[&[grid.as_str(), "--trace", &trace], flags].concat());
        pty.expect("loses");
        let seconds = start.elapsed().as_secs_f64();
        println!("| open 10^5 states and 10^{power} rounds, {measure} | {seconds:.2} s | | |");
        pty.settle(Duration::from_secs(2));
        let keys = ["\r", "j", "\r", LEFT, LEFT, RIGHT, RIGHT].repeat(8);
        print(
            &format!("key to frame, 10^5 states, after 10^{power} rounds, {measure}"),
            keys.into_iter().map(|key| key_to_frame(&mut pty, key)).collect(),
        );
    }
}
