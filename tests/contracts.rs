//! The known answers for contracts, and mistakes planted in two more, through the real program.

use std::process::Command;

use serde_json::Value;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/contracts");

fn text_of(name: &str) -> String {
    std::fs::read_to_string(format!("{FOLDER}/{name}")).unwrap()
}

/// The exit status, the standard output and the standard error of `command` on the model `text`.
fn run(command: &str, text: &str, args: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("model.toml"), text).unwrap();
    let mut wsynt = Command::new(env!("CARGO_BIN_EXE_wsynt"));
    let done =
        wsynt.current_dir(&folder).args([command, "model.toml"]).args(args).output().unwrap();
    let [out, err] = [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (done.status.code().unwrap(), out, err)
}

#[test]
fn each_model_has_its_rate_and_its_credit() {
    let table = text_of("answers.tsv");
    let rows: Vec<Vec<_>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert_eq!(rows.len(), 7);
    for row in rows {
        let [file, settings, states, safe, rate, credit] = row[..] else { panic!("{row:?}") };
        let settings = if settings == "-" { Vec::new() } else { vec!["--set", settings] };
        let listed = run("states", &text_of(file), &settings).1;
        let counts = [listed.lines().count() - 1, listed.matches("\tyes\t").count()];
        assert_eq!(counts.map(|count| count.to_string()), [states, safe], "{row:?}");
        let (status, out, _) =
            run("optimize", &text_of(file), &[&["rate", "--json"], &settings[..]].concat());
        let found: Value = serde_json::from_str(&out).unwrap();
        if rate == "none" {
            assert_eq!((status, &found["rate"]), (1, &Value::Null), "{row:?}");
            continue;
        }
        assert_eq!(
            (status, [&found["rate"], &found["credit"]]),
            (0, [&rate.into(), &credit.into()])
        );
        let (status, out, warnings) = run("solve", &text_of(file), &["--verify"]);
        assert!(status == 0 && out.contains("Verified") && warnings.is_empty(), "{out}{warnings}");
    }
}

/// A file, a text in it with its replacement, the exit status of `explain`, and what that must say.
const MISTAKES: [(&str, &str, &str, i32, &str); 10] = [
    ("crossing", "notice = 3", "notice = 1", 1, "`no_crash`"),
    ("crossing", "inside = longest => train = gone", "true", 1, "`cars_get_through`"),
    ("crossing", "then = \"gate -= 1\"", "then = \"gate -= 0\"", 1, "`cars_get_through`"),
    ("crossing", "train = sighted => clear", "train = sighted & clear", 0, "Adam has no input"),
    ("crossing", "gate > 0 ? -1 : 0", "-2", 1, "in the long run"),
    ("charger", "stay = 4", "stay = 3", 1, "`full_in_time`"),
    ("charger", "need[bay] > 0", "need[bay] > 1", 1, "`full_in_time`"),
    ("charger", "cars[i] => left[i] = 0", "cars[i] => left[i] > 0", 0, "never allowed"),
    ("charger", "\"need[bay] > 0\"", "\"true\"", 2, "out of range for `need`"),
    ("charger", "weight = \"-price\"", "weight = \"-2 * price\"", 1, "in the long run"),
];

#[test]
fn each_planted_mistake_is_reported() {
    for name in ["crossing.toml", "charger.toml"] {
        let (status, out, warnings) = run("solve", &text_of(name), &["--verify"]);
        assert!(status == 0 && warnings.is_empty(), "{name}: {out}{warnings}");
    }
    for (name, old, new, expected, report) in MISTAKES {
        let text = text_of(&format!("{name}.toml"));
        assert!(text.contains(old), "{old}");
        let (status, out, err) = run("explain", &text.replace(old, new), &["--timeout", "600"]);
        let said = (out + &err).split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(status == expected && said.contains(report), "{new}: {status} {said}");
    }
}

#[test]
fn a_core_has_only_inputs_that_are_allowed() {
    let settings = ["--set", "jug=3", "--set", "capacity=4", "--json"];
    let (status, out, _) = run("explain", &text_of("buckets.toml"), &settings);
    let found: Value = serde_json::from_str(&out).unwrap();
    let core = found["core_inputs"].as_array().unwrap();
    let poured = |letter: &Value| {
        letter.as_str().unwrap().chars().flat_map(|it| it.to_digit(10)).sum::<u32>()
    };
    assert!(status == 1 && !core.is_empty() && core.iter().all(|it| poured(it) == 3), "{core:?}");
}
