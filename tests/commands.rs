//! The commands as scripts see them: first lines, JSON fields, files and exit statuses.

#[path = "commands/contracts.rs"]
mod contracts;
#[path = "commands/states.rs"]
mod states;

use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::tempdir;

struct Outcome {
    status: i32,
    out: String,
    err: String,
}

/// `line` holds the arguments with `|` between them.
fn run_in(folder: &Path, line: &str, input: &str) -> Outcome {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_wsynt"));
    let output =
        command.current_dir(folder).args(line.split('|')).write_stdin(input).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

fn run(line: &str) -> Outcome {
    run_in(Path::new(env!("CARGO_MANIFEST_DIR")), line, "")
}

fn fields<const N: usize>(line: &str, keys: [&str; N]) -> Value {
    let object: Value = serde_json::from_str(&run(&format!("{line}|--json")).out).unwrap();
    keys.iter()
        .map(|&key| object.get(key).unwrap_or_else(|| panic!("no {key} in {object}")).clone())
        .collect()
}

#[test]
fn first_lines_and_exit_statuses() {
    let cases = [
        ("solve|specs/lookahead.toml|--verify", "REALIZABLE", 0),
        ("solve|@lookahead|--verify|--objective|value > 6", "UNREALIZABLE", 1),
        ("solve|@lookahead|--measure|AVG|--objective|regret ≤ 2/3", "REALIZABLE", 0),
        ("solve|@paging|--timeout|0", "UNKNOWN", 3),
        ("solve|@lookahead|--memory|0", "UNKNOWN", 3),
        ("check|@lookahead|@always-d", "HOLDS", 0),
        ("check|@lookahead|@always-d|--objective|best", "VIOLATED", 1),
        ("explain|@buffer", "UNREALIZABLE", 1),
        ("optimize|@strict-limit|value", "value > 1", 0),
        ("optimize|@hidden-coin|value", "value >= -1", 0),
        ("optimize|@paging|value|--measure|avg", "value >= -1/2", 0),
        ("optimize|@battery|value", "UNREALIZABLE", 1),
        ("nonempty|@lookahead|13|--measure|avg", "EMPTY", 1),
        ("nonempty|@lookahead|-7/4", "NONEMPTY", 0),
        ("values|@patrol", "gate\t0", 0),
        ("values|@hidden-coin", "toss\t-1", 0),
    ];
    for (line, first, status) in cases {
        let outcome = run(line);
        assert_eq!(
            (outcome.out.lines().next(), outcome.status),
            (Some(first), status),
            "{line}: {}",
            outcome.err
        );
    }
}

#[test]
fn a_loss_is_verified_however_long_it_takes_or_else_said_not_to_be() {
    let (folder, far) = (tempdir().unwrap(), "value >= -1000000000000");
    let pumped = "kind = 'game'\ninitial = 'u'\neve = []\ncritical = ['u']\n\
                  edges = [{ from = 'u', weight = -1, to = 'u' }]\n";
    std::fs::write(folder.path().join("pumped.toml"), pumped).unwrap();
    let outcome =
        run_in(folder.path(), &format!("solve|pumped.toml|--verify|--objective|{far}"), "");
    let said = "UNREALIZABLE\nVerified: the checker accepts Adam's certificate (2 claims).\n";
    assert_eq!((outcome.out.as_str(), outcome.status), (said, 1));
    let guessed = "solve|@lookahead|--verify|--objective|regret <= 3";
    assert_eq!(fields(guessed, ["verdict", "verified"]), json!(["unrealizable", true]));

    // This ring is solved within 1 MiB, but its certificate is larger.
    let edge =
        |from| format!("{{ from = 'v{from}', weight = -1, to = 'v{}' }},", (from + 1) % 3000);
    let edges: String = (0..3000).map(edge).collect();
    let ring =
        format!("kind = 'game'\ninitial = 'v0'\neve = []\ncritical = ['v0']\nedges = [{edges}]");
    std::fs::write(folder.path().join("ring.toml"), ring).unwrap();
    let cramped = format!("solve|ring.toml|--verify|--memory|1|--json|--objective|{far}");
    let outcome = run_in(folder.path(), &cramped, "");
    let object: Value = serde_json::from_str(&outcome.out).unwrap();
    assert_eq!((&object["verified"], outcome.status), (&json!(false), 1));
}

#[test]
fn lower_bounds_for_the_online_problems_are_verified() {
    let too_tight = [
        ("bahncard", "ratio <= 11/10 + 3"),
        ("k-server", "ratio <= 19/10 + 10"),
        ("list-update-free", "ratio <= 7/5 + 5"),
        ("makespan", "ratio <= 7/5"),
        ("packets", "ratio <= 5/4 + 1000000000000"),
        ("page-migration", "ratio <= 29/10 + 1000000000000"),
        ("paging-weighted", "ratio <= 19/10 + 5"),
        ("tcp-ack", "ratio <= 3/2 + 5"),
        ("thermostat", "value >= 0"),
        ("two-servers", "ratio <= 6/5"),
    ];
    for (model, objective) in too_tight {
        let line = format!("solve|tests/models/{model}.toml|--verify|--objective|{objective}");
        assert_eq!(fields(&line, ["verdict", "verified"]), json!(["unrealizable", true]), "{line}");
    }
}

#[test]
fn json_has_the_promised_fields() {
    assert_eq!(fields("solve|@lookahead", ["verdict"]), json!(["realizable"]));
    assert_eq!(
        fields("optimize|@lookahead|regret|--measure|avg", ["objective", "exact"]),
        json!(["regret <= 2/3", true])
    );
    assert_eq!(fields("optimize|@buffer|value", ["objective", "exact"]), json!([null, true]));
    assert_eq!(
        fields(
            "check|@lookahead|@always-d|--objective|value > 6",
            ["verdict", "input", "output", "value", "needed"]
        ),
        json!(["violated", ["a", "b"], ["d", "d"], "6", "6"])
    );
    let explained =
        fields("explain|@courier", ["cause_kind", "countertrace", "core", "repairs", "cause"]);
    assert_eq!((&explained[0], &explained[1]), (&json!("poor-input"), &json!(["far", "rain"])));
    assert_eq!(
        (&explained[2][0]["input"], &explained[3][0]["objective"]),
        (&json!("far"), &json!("value >= 1"))
    );
    let played = fields(
        "run|@lookahead|--objective|value > 6|--as|eve|--moves|d,d,c,c",
        ["input", "output", "status", "rounds"],
    );
    assert_eq!(
        played.as_array().unwrap()[..3],
        [json!(["a", "b"]), json!(["d", "d"]), json!("adam-wins")]
    );
    assert_eq!(
        (&played[3][1]["value"], &played[3][1]["energy"], &played[3][1]["in_domain"]),
        (&json!("6"), &json!("0"), &json!(true))
    );
    assert_eq!(fields("run|@lookahead|--as|adam|--moves|a", ["status"]), json!(["playing"]));
    assert_eq!(fields("run|@lookahead|--as|adam|--moves|b,a", ["status"]), json!(["eve-wins"]));
}

#[test]
fn errors_go_to_standard_error_with_status_2() {
    let cases = [
        ("solve|missing.toml", "cannot read it"),
        ("solv|spec.toml", "did you mean `wsynt solve`?"),
        ("solve|paging", "is called @paging"),
        ("solve|@lookahead|--measure|dsum", "needs a discount"),
        ("solve|@lookahead|--measure|dsum|--discount|1", "not strictly between"),
        ("solve|@lookahead|--objective|ratio <= 2", "positive weight"),
        ("solve|@patrol|--objective|best", "no rival runs"),
        ("solve|@ski-rental|--set|prize=3", "did you mean `price`?"),
        ("solve|@lookahead|--strategy|out.txt", "names no format"),
        ("run|@lookahead|--as|adam|--moves|z", "Adam has no move `z`"),
        ("check|@always-d|@lookahead", "is a strategy, not a model"),
        ("specs/lookahead.toml", "`wsynt solve FILE` or `wsynt run"),
    ];
    for (line, cause) in cases {
        let outcome = run(line);
        assert!(
            outcome.status == 2 && outcome.out.is_empty() && outcome.err.contains(cause),
            "{line}: {}",
            outcome.err
        );
    }
}

#[test]
fn standard_input_warnings_and_vacuous_wins() {
    let spec =
        "inputs = ['a']\noutputs = ['x']\ninitial = 'p'\nfinal = ['island']\ntransitions = []";
    let outcome = run_in(Path::new("."), "solve|-", spec);
    assert!(outcome.out.starts_with("REALIZABLE\nThe win is vacuous"), "{}", outcome.out);
    assert!(
        outcome.err.contains("1 state unreachable from the start: `island`"),
        "{}",
        outcome.err
    );
}

#[test]
fn outputs_never_replace_inputs_and_can_be_used_again() {
    let folder = tempdir().unwrap();
    let run = |line| run_in(folder.path(), line, "");
    assert_eq!([run("new|a.toml|--from|lookahead").status, run("new|a.toml").status], [0, 2]);
    for line in [
        "solve|a.toml|--strategy|./a.toml",
        "convert|a.toml|a.toml",
        "run|a.toml|--as|adam|--save|a.toml",
    ] {
        assert!(run(line).err.contains("never replaced"), "{line}");
    }
    assert_eq!(
        std::fs::read_to_string(folder.path().join("a.toml")).unwrap(),
        include_str!("../specs/lookahead.toml")
    );
    assert_eq!(run("solve|a.toml|--strategy|eve.json").status, 0);
    assert_eq!(run("check|a.toml|eve.json|--objective|best|--save|t.toml").status, 1);
    assert!(run("run|a.toml|--objective|best|--as|adam|--trace|t.toml").out.contains("You win"));
    assert!(
        run("run|@ski-rental|--as|adam|--trace|t.toml")
            .err
            .contains("stops after 0 moves: Adam has no move `a`")
    );
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
}

#[test]
fn a_misspelt_letter_and_a_missing_answer_are_named() {
    let strategy = "kind = 'strategy'\ninitial = 's'\nfinal = ['s']\ntransitions = [{ from = 's', input = 'skii', output = 'rent', to = 's' }]";
    let outcome = run_in(Path::new("."), "check|@ski-rental|-", strategy);
    assert!(
        outcome.err.contains("input `skii` is not in the model (did you mean `ski`?)"),
        "{}",
        outcome.err
    );
    let outcome = run_in(
        Path::new("."),
        "check|@ski-rental|-",
        &strategy.replace("from = 's'", "from = 't'"),
    );
    assert!(outcome.out.contains("no answer to `ski` in its state `s`"), "{}", outcome.out);
}

#[test]
fn a_policy_is_written_counted_and_accepted() {
    let folder = tempdir().unwrap();
    let run = |line: &str| run_in(folder.path(), line, "");
    for model in ["@paging", "@lookahead", "@patrol", "@hidden-coin"] {
        let solved = run(&format!("solve|{model}|--policy|p.toml|--json"));
        let object: Value = serde_json::from_str(&solved.out).unwrap();
        let text = std::fs::read_to_string(folder.path().join("p.toml")).unwrap();
        assert_eq!(object["policy_rules"], json!(text.matches("output =").count()), "{text}");
        assert_eq!(run(&format!("check|{model}|p.toml")).out, "HOLDS\n", "{text}");
    }
    assert_eq!(run("solve|@battery|--policy|lost.toml").status, 1);
    assert!(!folder.path().join("lost.toml").exists());
    let refused = run("solve|@paging|--policy|p.dot");
    assert!(refused.status == 2 && refused.err.contains("--strategy"), "{}", refused.err);
}

/// These files are as a release wrote them, and must never be edited.
#[test]
fn stored_files_still_open_whole() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored/format-1");
    for model in ["rules.toml", "listed.toml"] {
        for strategy in ["eve.toml", "eve.json", "eve.dot", "mealy.toml"] {
            assert_eq!(
                run_in(&folder, &format!("check|{model}|{strategy}"), "").out,
                "HOLDS\n",
                "{strategy}"
            );
        }
        if model == "rules.toml" {
            assert_eq!(run_in(&folder, "check|rules.toml|policy.toml", "").out, "HOLDS\n");
        }
        let replayed =
            run_in(&folder, &format!("run|{model}|--as|adam|--trace|play.toml|--json"), "");
        assert_eq!(
            (replayed.out.matches(r#""input":"request"#).count(), replayed.err.as_str()),
            (6, "")
        );
    }
    for model in ["contract.toml", "contract-listed.toml"] {
        assert_eq!(run_in(&folder, &format!("check|{model}|contract-eve.toml"), "").out, "HOLDS\n");
    }
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Command::new(env!("CARGO_BIN_EXE_wsynt"))
        .args(["convert", "@paging"])
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn completions_and_the_manual_name_the_commands() {
    assert!(run("completions|bash").out.contains("optimize"));
    assert!(run("man").out.contains(".SH \"WSYNT EXPLAIN\""));
}

#[test]
fn a_script_gets_one_line_for_each_example_with_its_group() {
    let listing = run("examples").out;
    let files = Path::new(env!("CARGO_MANIFEST_DIR")).join("specs").read_dir().unwrap();
    let files = files.filter(|file| file.as_ref().unwrap().path().is_file());
    assert_eq!(listing.lines().count(), files.count());
    let mut groups: Vec<_> =
        listing.lines().map(|line| line.rsplit("  ").next().unwrap().trim()).collect();
    groups.dedup();
    assert_eq!(
        groups,
        ["Learn the game", "Contracts", "Controllers", "Online algorithms", "The paper"]
    );
    assert!(listing.lines().all(|line| line.starts_with('@')), "{listing}");
}
