//! `states`, and the variables and scenes of `run`.

use serde_json::{Value, json};

use super::{Outcome, run_in};

const TANK: &str =
    "inputs = ['add(n: 0..1)']\noutputs = ['wait', 'drain']\nobjective = 'rate >= -1'
variables = { level = '0..3', seen = 'array 1..2 of bool', mode = '{dry, wet}' }
always = 'level < 3'\nevery_round = 'seen[1] = (n = 1), mode = (n = 1 ? wet : dry)'
rules = [
  { input = '*', output = 'wait', then = 'level += n' },
  { input = '*', output = 'drain', when = 'level = 1', weight = -2, then = 'level = 0' },
]\n";

fn on_tank(more: &str, line: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("tank.toml"), format!("{TANK}{more}")).unwrap();
    run_in(folder.path(), &line.replacen('|', "|tank.toml|", 1), "")
}

#[test]
fn states_lists_what_keeps_the_guarantees_with_safety_and_needs() {
    let out = on_tank("", "states|--timeout|60").out;
    let mut lines: Vec<_> = out.lines().map(|line| line.replace('\t', " ")).collect();
    assert_eq!(lines.remove(0), "level seen[1] seen[2] mode safe needs");
    lines.sort();
    let expected = [
        "0 false false dry yes 0",
        "0 true false wet yes 0",
        "1 false false dry yes 1",
        "1 true false wet yes 1",
        "2 false false dry no inf",
        "2 true false wet no inf",
    ];
    assert_eq!(lines, expected);
    let listed = run_in(std::path::Path::new("."), "states|@lookahead", "");
    assert!(listed.status == 2 && listed.err.contains("only a file with rules"), "{}", listed.err);
}

#[test]
fn a_round_has_its_variables_and_its_scene() {
    let scene = "[scene]\ncolumns = '0..2'\nrows = 'r in 1..2'\ncells = [
        { when = 'r = 1 & column = level', text = '{{{mode}}}', colour = 'Blue' },
        { when = 'r = 1', text = \"\\t\" }]";
    let out = on_tank(scene, "run|--as|adam|--moves|add(1)|--json").out;
    let round = &serde_json::from_str::<Value>(&out).unwrap()["rounds"][0];
    assert_eq!(round["variables"], json!({"level": 1, "seen": [true, false], "mode": "wet"}));
    assert_eq!(round["scene"], json!(["\\t    {wet} \\t   ", ".     .     .    "]));
    for line in ["run|--as|adam|--moves|add(1)", "explain|--objective|rate >= 0"] {
        assert!(on_tank(scene, line).out.contains("{wet}"), "{line}");
    }
}

#[test]
fn a_mistake_in_a_scene_is_an_error_with_its_place() {
    let cases = [
        ("cells = [{ when = 'levl > 0', text = 'x' }]", "tank.toml:12:20", "unknown name `levl`"),
        ("cells = [{ text = 'a {levl}' }]", "tank.toml:12:23", "unknown name `levl`"),
        ("cells = [{ text = 'a {level' }]", "tank.toml:12:19", "never closed"),
        ("cells = [{ text = '{n}' }]", "tank.toml:12:19", "cannot read `n`"),
        ("cells = [{ text = 'a', colour = 'rde' }]", "tank.toml:12:33", "unknown colour"),
        ("rows = '3'\ncells = []", "tank.toml:12:", "expected `..`"),
        ("rows = 'level in 1..2'\ncells = []", "tank.toml:12:8", "another name"),
        ("cells = [{ text = '{1 / (1 - level)}' }]", "tank.toml:12:", "divides by zero"),
    ];
    for (scene, place, message) in cases {
        let Outcome { status, err, .. } =
            on_tank(&format!("[scene]\n{scene}"), "run|--as|adam|--moves|add(1)");
        assert!(status == 2 && err.contains(place) && err.contains(message), "{scene}\n{err}");
    }
}

#[test]
fn a_scene_that_is_too_large_does_not_keep_a_model_from_being_played() {
    let outcome =
        on_tank("[scene]\nrows = '1..1000000000000'\ncells = []", "run|--as|adam|--moves|add(1)");
    assert!(
        outcome.status == 0 && outcome.out.contains("the scene is not drawn"),
        "{}",
        outcome.out
    );
}

#[test]
fn a_lost_hidden_game_is_told_on_the_path_that_fails() {
    let out =
        run_in(std::path::Path::new("."), "run|@two-counters|--as|eve|--moves|go,inc,zero", "").out;
    assert!(out.contains("Adam halt: value -1,") && !out.contains("looks the same"), "{out}");
}
