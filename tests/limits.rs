//! `--timeout` and `--memory` hold in each phase of each command, and no output replaces a file
//! that is in use.
//!
//! No result depends on the speed of the machine: the work would never end, or its budget is spent
//! from the start, or it is given more time until it gets far enough.
#![cfg(target_os = "linux")]

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use flate2::write::GzEncoder;
use serde_json::Value;
use tempfile::{TempDir, tempdir};
use wait4::Wait4;

const LOOKAHEAD: &str = include_str!("../specs/lookahead.toml");
const TIME: &str = "the time ran out (raise --timeout)";
const MEMORY: &str = "the memory budget ran out (raise --memory)";

/// Each command that reads a model, with `MODEL` for its file.
const COMMANDS: [&str; 8] = [
    "solve MODEL --strategy out.toml",
    "run MODEL --as adam --save out.toml",
    "optimize MODEL value",
    "check MODEL @always-d --save out.toml",
    "explain MODEL --tree out.dot",
    "values MODEL",
    "nonempty MODEL 1",
    "convert MODEL out.toml",
];
/// Each place at which a command reads a second file, with `FILE` for that.
const SECOND_FILES: [&str; 3] = [
    "check @lookahead FILE",
    "optimize @lookahead value --against FILE",
    "run @lookahead --as adam --trace FILE",
];

struct Outcome {
    status: Option<i32>,
    out: String,
    err: String,
}

/// Runs a line of the shell in `folder`. Its standard input stays open and silent.
fn shell(folder: &TempDir, line: &str) -> Outcome {
    let programs = Path::new(env!("CARGO_BIN_EXE_wsynt")).parent().unwrap();
    let mut child = Command::new("sh")
        .args(["-c", line])
        .env("PATH", format!("{}:{}", programs.display(), std::env::var("PATH").unwrap()))
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let _silent = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

fn folder_with(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempdir().unwrap();
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    assert_eq!(shell(&folder, "mkfifo pipe.toml").status, Some(0));
    folder
}

/// Runs `line` with `--json`, and asserts that it leaves no file.
#[track_caller]
fn run_as_json(folder: &TempDir, line: &str) -> (Option<i32>, Value) {
    let files = || folder.path().read_dir().unwrap().count();
    let before = files();
    let Outcome { status, out, err } = shell(folder, &format!("{line} --json"));
    assert_eq!(files(), before, "{line}");
    (status, serde_json::from_str(&out).unwrap_or_else(|_| panic!("{line}\n{out}{err}")))
}

/// Asserts that `line` ends as UNKNOWN for `reason` and leaves no file, and returns its JSON.
#[track_caller]
fn assert_stops(folder: &TempDir, line: &str, reason: &str) -> Value {
    let (status, object) = run_as_json(folder, line);
    assert_stopped(line, status, &object, reason);
    object
}

#[track_caller]
fn assert_stopped(line: &str, status: Option<i32>, object: &Value, reason: &str) {
    assert_eq!(status, Some(3), "{line}\n{object}");
    assert_eq!(object["verdict"], "unknown", "{line}");
    assert_eq!(object["reason"], reason, "{line}");
}

/// Each command with `file` in each place at which it reads one.
fn all_readings(file: &str) -> Vec<String> {
    let lines = COMMANDS.iter().chain(&SECOND_FILES).chain(&["sweep MODEL n=1..2"]);
    lines
        .map(|line| format!("wsynt {}", line.replace("MODEL", file).replace("FILE", file)))
        .collect()
}

/// A game of Adam's whose vertices form one loop.
fn ring(vertices: usize) -> String {
    let edge = |from| format!("{{ from = {from}, weight = 1, to = {} }},\n", (from + 1) % vertices);
    let edges: String = (0..vertices).map(edge).collect();
    format!("kind = 'game'\ninitial = 0\nedges = [{edges}]\neve = []\ncritical = [0]")
}

#[test]
fn reading_stops_at_a_pipe_that_never_starts() {
    let folder = &folder_with(&[]);
    std::thread::scope(|scope| {
        for line in [all_readings("-"), all_readings("pipe.toml")].concat() {
            scope.spawn(move || assert_stops(folder, &format!("{line} --timeout 0.1"), TIME));
        }
    });
    let explorer = shell(folder, "wsynt play - --timeout 0");
    assert_eq!((explorer.status, explorer.out.lines().next()), (Some(3), Some("UNKNOWN")));
}

#[test]
fn reading_stops_at_a_pipe_that_never_ends_and_at_a_packed_bomb() {
    let mut member = GzEncoder::new(Vec::new(), flate2::Compression::default());
    member.write_all(&[b' '; 1 << 20]).unwrap();
    let folder = folder_with(&[("bomb.gz", &member.finish().unwrap().repeat(2000))]);
    for (start, file) in [("yes |", "-"), ("", "bomb.gz")] {
        for line in all_readings(file) {
            assert_stops(&folder, &format!("{start} {line} --timeout 0"), TIME);
            assert_stops(&folder, &format!("{start} {line} --memory 4"), MEMORY);
        }
    }
}

#[test]
fn parsing_stops_whether_or_not_the_rows_are_plain() {
    let (plain, quoted) = (ring(20_000), ring(20_000).replace("edges", "'edges'"));
    let folder = folder_with(&[("plain", plain.as_bytes()), ("quoted", quoted.as_bytes())]);
    for command in COMMANDS {
        for file in ["plain", "quoted"] {
            let line = format!("wsynt {} --format toml", command.replace("MODEL", file));
            assert_stops(&folder, &format!("{line} --timeout 0"), TIME);
            assert_stops(&folder, &format!("{line} --memory 1"), MEMORY);
        }
    }
}

#[test]
fn expansion_stops() {
    let counter = "inputs = ['a']\noutputs = ['x']\nvariables = { n = '0..1000000000' }
        rules = [{ input = 'a', output = 'x', when = 'n < 1000000000', then = 'n = n + 1' }]";
    let folder = folder_with(&[("counter.toml", counter.as_bytes())]);
    for command in COMMANDS {
        let line = format!("wsynt {}", command.replace("MODEL", "counter.toml"));
        assert_stops(&folder, &format!("{line} --max-states 1000000000 --timeout 0.05"), TIME);
        assert_stops(&folder, &format!("{line} --memory 1"), MEMORY);
    }
}

#[test]
fn solving_stops() {
    let folder = folder_with(&[]);
    for command in COMMANDS.iter().filter(|command| !command.starts_with("convert")) {
        let line = format!("wsynt {}", command.replace("MODEL", "@lookahead"));
        assert_stops(&folder, &format!("{line} --timeout 0"), TIME);
        assert_stops(&folder, &format!("{line} --memory 0"), MEMORY);
    }
}

#[test]
fn a_replay_stops_and_says_what_is_proved() {
    let trace = b"kind = 'trace'\nmoves = [{ repeat = ['a', 'c'], times = 1000000000 }]";
    let folder = folder_with(&[("long.toml", trace)]);
    let line = "wsynt run @lookahead --as eve --trace long.toml --save out.toml --measure dsum \
        --discount 9/10 --objective 'value >= -100'";
    assert_stops(&folder, &format!("{line} --timeout 0.5"), TIME);
    assert_eq!(
        assert_stops(&folder, &format!("{line} --memory 1"), MEMORY)["proved"],
        "realizable"
    );
}

#[test]
fn an_output_that_nobody_reads_stops_and_says_what_is_proved() {
    let folder = &folder_with(&[]);
    let cases = [
        ("solve @lookahead --strategy pipe.toml", Some("realizable")),
        ("solve @lookahead --objective best --game pipe.toml", Some("unrealizable")),
        ("run @lookahead --as adam --save pipe.toml", Some("realizable")),
        ("explain @lookahead --objective best --tree pipe.toml", Some("unrealizable")),
        ("check @lookahead @always-d --objective best --save pipe.toml", None),
        ("convert @lookahead pipe.toml", None),
    ];
    // A command whose time runs out before it has a result to write never gets to the pipe. So it
    // gets more time until it does: a slow machine makes the test longer, and changes nothing else.
    for seconds in [1, 4, 16, 64] {
        let run = |line| run_as_json(folder, &format!("wsynt {line} --timeout {seconds}"));
        let outcomes = std::thread::scope(|scope| {
            cases.map(|(line, _)| scope.spawn(move || run(line))).map(|run| run.join().unwrap())
        });
        let has_verdict = |index: usize| outcomes[index].1.get("proved").is_some();
        if (0..cases.len()).all(|index| cases[index].1.is_none() || has_verdict(index)) {
            for ((line, proved), (status, object)) in cases.iter().zip(&outcomes) {
                assert_stopped(line, *status, object, TIME);
                assert_eq!(object["proved"].as_str(), *proved, "{line}");
            }
            return;
        }
    }
    panic!("some command never said what is proved");
}

/// No watchdog ends a sweep, so its own checks must keep to the watchdog's bound.
#[test]
fn the_threads_of_a_sweep_keep_to_the_memory_together() {
    let mut sweep = Command::new(env!("CARGO_BIN_EXE_wsynt"));
    sweep.args("sweep @list-update items=6..7 --memory 50 --timeout 5".split(' '));
    let usage = sweep.stdout(Stdio::null()).stderr(Stdio::null()).spawn().and_then(Wait4::wait4);
    let mebibytes = usage.unwrap().rusage.maxrss >> 20;
    // The system counts the program's file too, and the watchdog does not.
    let program = fs::metadata(env!("CARGO_BIN_EXE_wsynt")).unwrap().len() >> 20;
    assert!(mebibytes <= 50 * 3 / 2 + 64 + program, "{mebibytes} MiB");
}

#[test]
fn the_limits_of_the_system_lower_the_budget() {
    let folder = folder_with(&[]);
    for limit in ["ulimit -v 500000", "ulimit -d 300000"] {
        let endless = format!("{limit}; wsynt solve /dev/zero");
        assert_stops(&folder, &endless, MEMORY);
        assert!(shell(&folder, &endless).err.contains("the system's limits allow --memory"));
        assert_eq!(shell(&folder, &format!("{limit}; wsynt solve @lookahead")).out, "REALIZABLE\n");
    }
}

#[test]
fn no_output_replaces_an_input_or_another_output() {
    let (input, output) = ("this is an input file", "another output is the same file");
    let cases = [
        ("solve - --strategy m.toml < m.toml", input),
        ("solve /dev/stdin --format toml --strategy m.toml < m.toml", input),
        ("solve m.toml --strategy soft.toml", input),
        ("solve soft.toml --strategy m.toml", input),
        ("solve m.toml --strategy hard.toml", input),
        ("solve m.toml --strategy sub/../m.toml", input),
        ("solve m.toml --strategy here/m.toml", input),
        ("convert - hard.toml < m.toml", input),
        ("run m.toml --as adam --save ./m.toml", input),
        ("check m.toml - --save eve.toml < eve.toml", input),
        ("explain m.toml --tree soft.toml", input),
        ("solve m.toml >> hard.toml", "standard output goes to this input"),
        ("solve - < m.toml >> m.toml", "standard output goes to this input"),
        ("sweep m.toml n=1..2 >> m.toml", "standard output goes to this input"),
        ("check m.toml eve.toml >> eve.toml", "standard output goes to this input"),
        ("solve m.toml --strategy old.dot >> old.dot", "standard output goes to this file too"),
        ("solve m.toml --strategy o.dot --game o.dot", "two outputs have this name"),
        ("solve m.toml --strategy o.dot --game ./o.dot", output),
        ("solve m.toml --strategy o.dot --game sub/../o.dot", output),
        ("solve m.toml --strategy o.dot --strategy here/o.dot", output),
        ("solve m.toml --strategy dangling.dot --game o.dot", output),
        ("solve m.toml --strategy old.dot --game twin.dot", output),
    ];
    let folder = folder_with(&[("m.toml", LOOKAHEAD.as_bytes()), ("old.dot", b"old")]);
    let links = "mkdir sub && ln -s m.toml soft.toml && ln m.toml hard.toml && ln -s . here \
        && ln -s o.dot dangling.dot && ln old.dot twin.dot && wsynt new eve.toml --from always-d";
    assert_eq!(shell(&folder, links).status, Some(0));
    let files = || shell(&folder, "ls -A; cat m.toml hard.toml eve.toml old.dot").out;
    let before = files();
    for (line, message) in cases {
        let Outcome { status, err, .. } = shell(&folder, &format!("wsynt {line}"));
        assert!(status == Some(2) && err.contains(message), "{line}\n{err}");
        assert_eq!(files(), before, "{line}");
    }
    let apart = "wsynt solve - --strategy dangling.dot --game sub/o.dot < m.toml > log 2>&1 \
        && test -L dangling.dot && test -s o.dot && test -s sub/o.dot";
    assert_eq!(shell(&folder, apart).status, Some(0));
}
