//! Files with tables, formulas, `every_round` and `step = "round"`, through the real program.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

const MIGRATION: &str = "tests/stored/format-1/page-migration.toml";
const THERMOSTAT: &str = "specs/thermostat.toml";

fn object(args: &[&str]) -> Value {
    let mut command = Command::new(env!("CARGO_BIN_EXE_wsynt"));
    let output =
        command.current_dir(env!("CARGO_MANIFEST_DIR")).args(args).arg("--json").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{args:?}");
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn page_migration_keeps_its_ratio_and_no_less() {
    assert_eq!(object(&["solve", MIGRATION])["verdict"], "realizable");
    let three = object(&["solve", MIGRATION, "--objective", "ratio <= 3"]);
    assert_eq!(three["verdict"], "unrealizable");
    let uniform = ["--set", "distance=[[0,1,1],[1,0,1],[1,1,0]]", "--set", "size=1"];
    let found = object(&[&["optimize", MIGRATION, "competitive"], &uniform[..]].concat());
    assert_eq!([&found["ratio"], &found["constant"]], ["3", "0"]);
}

#[test]
fn a_round_is_one_step_in_averages_and_discounts() {
    // The first request may cost 12, and if Eve stays where she is, none costs more.
    let average = object(&["optimize", MIGRATION, "value", "--measure", "avg"]);
    assert_eq!(average["objective"], "value >= -12");
    let discounted = ["optimize", MIGRATION, "value", "--measure", "dsum", "--discount", "1/2"];
    assert_eq!(object(&discounted)["objective"], "value > -12");
}

/// `text` after an edit of the form `line 41: weight = ...` or `after line 14: forbid = ...`.
fn edited(text: &str, edit: &str) -> String {
    let (place, new) = edit.split_once(": ").unwrap();
    let number: usize = place.rsplit(' ').next().unwrap().parse().unwrap();
    let mut lines: Vec<_> = text.lines().collect();
    match new.strip_prefix("add ") {
        Some(pair) => lines.insert(number, pair),
        None if place.starts_with("after") => lines.insert(number, new),
        None => lines[number - 1] = new,
    }
    lines.join("\n")
}

#[test]
fn the_thermostats_core_names_its_rules_and_each_repair_works_when_typed_in() {
    let goal = ["--objective", "value >= -3/2"];
    let explanation = object(&[&["explain", THERMOSTAT, "--timeout", "600"], &goal[..]].concat());
    let text = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(THERMOSTAT));
    let (text, grid) = (text.unwrap(), &explanation["core_rules"][0]);
    assert_eq!(
        [&explanation["core_inputs"], &grid["rule"]],
        [&json!(["cold"]), &json!("* / grid")]
    );
    let header = grid["line"].as_u64().unwrap() as usize;
    assert_eq!(text.lines().nth(header + 1), Some("output = \"grid\""));

    let folder = tempfile::tempdir().unwrap();
    let (copy, mut kinds) = (folder.path().join("copy.toml"), Vec::new());
    for repair in explanation["repairs"].as_array().unwrap() {
        let (kind, edit) = (repair["kind"].as_str().unwrap(), repair["edit"].as_str());
        let repaired = match kind {
            "bound" => continue,
            "rate" => {
                let rate =
                    ["--measure", "sum", "--objective", repair["objective"].as_str().unwrap()];
                let solved = object(&[&["solve", THERMOSTAT], &rate[..]].concat());
                assert_eq!(solved["verdict"], "realizable", "{repair}");
                continue;
            }
            // `peak` is an entry of the table of prices.
            "parameter" => text.replace("peak = 5", edit.unwrap()),
            _ => edited(&text, edit.unwrap()),
        };
        std::fs::write(&copy, repaired).unwrap();
        let solved = object(&[&["solve", copy.to_str().unwrap()], &goal[..]].concat());
        assert_eq!(solved["verdict"], "realizable", "{repair}");
        kinds.push(kind);
    }
    assert_eq!(kinds[0], "forbid-input", "the mildest comes first");
    assert_eq!(
        kinds.into_iter().collect::<std::collections::BTreeSet<_>>(),
        ["parameter", "forbid-input", "rule-weight"].into()
    );
}
