//! `sweep` as scripts see it.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

const TOLLS: &str = "tests/models/tolls.toml";
/// At `size=1` it is tiny, and from 3 on it takes far longer than any test may.
const STEEP: &str = "
    parameters = { size = 1 }
    variables = { n = '0..(size < 3 ? 1 : 900000000)' }
    inputs = ['tick']
    outputs = ['up']
    rules = [{ input = 'tick', output = 'up', then = 'n = min(n + 1, size < 3 ? 1 : 900000000)' }]";

struct Outcome {
    status: i32,
    out: String,
    err: String,
}

/// `line` holds the arguments with spaces between them.
fn run_on(stdin: &str, line: &str) -> Outcome {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_wsynt"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).args(line.split(' ')).write_stdin(stdin);
    let (output, text) = (command.output().unwrap(), |bytes| String::from_utf8(bytes).unwrap());
    let status = output.status.code().unwrap();
    Outcome { status, out: text(output.stdout), err: text(output.stderr) }
}

fn run(line: &str) -> Outcome {
    run_on("", line)
}

#[test]
fn each_result_is_the_first_line_of_solve_or_optimize() {
    let cases = [
        (TOLLS, "pass=-1..5:3/2", "-1 1/2 2 7/2 5", "", ""),
        (TOLLS, "days=1..5", "1 2 3 4 5", "value", " --set pass=5 --set days=9"),
        (TOLLS, "pass=2..4", "2 3 4", "regret", " --measure avg"),
        ("@ski-rental", "price=1..3", "1 2 3", "ratio", ""),
        ("@paging", "cache=1..2", "1 2", "competitive", ""),
    ];
    for (file, range, values, quantity, flags) in cases {
        let (option, single) = match quantity {
            "" => (String::new(), format!("solve {file}")),
            _ => (format!(" --optimize {quantity}"), format!("optimize {file} {quantity}")),
        };
        let name = range.split('=').next().unwrap();
        let line = |value| {
            let out = run(&format!("{single}{flags} --set {name}={value}")).out;
            format!("{value}\t{}\n", out.lines().next().unwrap())
        };
        let swept = run(&format!("sweep {file} {range}{option}{flags}"));
        assert_eq!((swept.status, swept.out), (0, values.split(' ').map(line).collect()));
    }
}

#[test]
fn json_is_one_object_with_numbers_as_strings() {
    let out = run(&format!("sweep {TOLLS} gap=0..1/2:1/2 --optimize value --json")).out;
    let mut object: Value = serde_json::from_str(&out).unwrap();
    assert!(object["results"][0]["error"].take().as_str().unwrap().contains("tolls.toml:8"));
    assert!(object["results"][0]["result"].take().as_str().unwrap().starts_with("ERROR: "));
    let results = json!([
        { "value": "0", "result": null, "verdict": null, "error": null },
        {
            "value": "1/2", "result": "value >= -6", "verdict": "realizable",
            "objective": "value >= -6", "exact": true, "unrealizable": null, "unbounded": false,
            "ignored_input": vec!["drive"; 5],
        },
    ]);
    assert_eq!(object, json!({ "parameter": "gap", "quantity": "value", "results": results }));
}

#[test]
fn a_refused_value_does_not_stop_the_rest() {
    let text = std::fs::read_to_string(TOLLS).unwrap();
    let Outcome { status, out, .. } = run_on(&text, "sweep - gap=-1..1");
    let lines: Vec<_> = out.lines().collect();
    assert_eq!((status, lines[0], lines[2]), (0, "-1\tREALIZABLE", "1\tREALIZABLE"));
    assert!(lines[1].starts_with("0\tERROR: ") && lines[1].contains("zero"), "{out}");
}

#[test]
fn what_is_wrong_for_all_values_is_an_error() {
    let cases = [
        ("@ski-rental prize=1..3", "did you mean `price`?"),
        ("@ski-rental price=1..3 --set prise=2", "did you mean `price`?"),
        ("@ski-rental price=3..1", "did you mean `1..3`?"),
        ("@ski-rental price=1..1e30", "give a larger step"),
        ("@ski-rental price=1..3:0", "the step 0 is not positive"),
        ("@ski-rental price=1-3", "write `price=1..10`"),
        ("@ski-rental price=1...3", "write `price=1..10`"),
        ("@ski-rental 1..3", "write `price=1..10`"),
        ("@ski-rental price=a..3", "`a` is not a number"),
        ("@ski-rental price=1..3 --measure avg --optimize ratio", "needs the measure `sum`"),
        ("@ski-rental price=1..3 --objective often", "is not an objective"),
        ("@lookahead price=1..3", "no parameters"),
    ];
    for (args, message) in cases {
        let Outcome { status, out, err } = run(&format!("sweep {args}"));
        assert_eq!((status, out.as_str()), (2, ""), "{args}");
        assert!(err.contains(message), "{args}: {err}");
    }
}

#[test]
fn warnings_and_notes_come_once() {
    let err = run("sweep @ski-rental price=1..4 --measure avg --discount 1/2").err;
    assert_eq!((err.matches("no effect").count(), err.matches("two steps").count()), (1, 1));
}

#[test]
fn every_value_has_its_line_when_the_time_is_up() {
    let Outcome { status, out, .. } = run("sweep @ski-rental price=1..3 --timeout 0");
    assert_eq!((status, out.as_str()), (0, "1\tUNKNOWN\n2\tUNKNOWN\n3\tUNKNOWN\n"));
}

#[test]
fn a_value_may_use_all_of_the_memory() {
    let flags = "--objective regret<=300 --memory";
    let solves = |mebibytes: &u32| {
        run(&format!("solve {TOLLS} --set days=300 {flags} {mebibytes}")).status != 3
    };
    let least = (1..64).find(solves).unwrap();
    let out = run(&format!("sweep {TOLLS} days=299..300 {flags} {least}")).out;
    assert_eq!(out, "299\tREALIZABLE\n300\tREALIZABLE\n");
}

#[test]
#[cfg(unix)]
fn lines_come_as_they_are_known_and_a_closed_pipe_ends_the_work() {
    let model = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    std::fs::write(&model, STEEP).unwrap();
    let mut child = Command::new(env!("CARGO_BIN_EXE_wsynt"))
        .args(["sweep", model.path().to_str().unwrap(), "size=2..500"])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "2\tREALIZABLE");
    assert!(child.wait().unwrap().success());
}
