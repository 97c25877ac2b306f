//! `optimize` as scripts see it, and the verdicts that follow from its bounds.

use serde_json::{Value, json};
use wsynt::{Options, Problem, Verdict};

const FAULTS: &str = "tests/faults/optimize";

struct Outcome {
    status: i32,
    out: String,
    err: String,
}

/// `line` holds the arguments with `|` between them.
fn run(line: &str) -> Outcome {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_wsynt"));
    let output = command.current_dir(env!("CARGO_MANIFEST_DIR")).args(line.split('|')).output();
    let (output, text) = (output.unwrap(), |bytes| String::from_utf8(bytes).unwrap());
    let status = output.status.code().unwrap();
    Outcome { status, out: text(output.stdout), err: text(output.stderr) }
}

/// The values at these JSON pointers.
fn fields<const N: usize>(line: &str, paths: [&str; N]) -> Value {
    let object: Value = serde_json::from_str(&run(&format!("{line}|--json")).out).unwrap();
    let field = |path| object.pointer(path).unwrap_or_else(|| panic!("no {path} in {object}"));
    paths.into_iter().map(field).cloned().collect()
}

#[track_caller]
fn assert_first_line(line: &str, first: &str) {
    let Outcome { status, out, err } = run(line);
    let expected = (Some(first), i32::from(first == "UNREALIZABLE"));
    assert_eq!((out.lines().next(), status), expected, "{line}\n{out}{err}");
}

#[test]
fn optima_that_are_limits_are_exact() {
    let cases = [
        ("tests/faults/optimize/unknown-ratio-limit.toml|ratio", "ratio <= 3/2"),
        ("tests/faults/optimize/unknown-ratio-infinite.toml|ratio", "UNREALIZABLE"),
        ("tests/faults/explain/ratio-poor-input.toml|ratio", "ratio <= 1 + 1"),
        ("@paging|ratio|--objective|ratio <= 1 + 1", "ratio <= 2 + 1"),
        ("tests/faults/optimize/unknown-regret-avg.toml|regret", "regret < 5/4"),
    ];
    for (line, first) in cases {
        assert_first_line(&format!("optimize|{line}"), first);
    }
    let found =
        fields("optimize|tests/models/list-update-free.toml|ratio", ["/objective", "/exact"]);
    assert_eq!(
        (found[0].as_str().unwrap().split(' ').nth(2), &found[1]),
        (Some("3/2"), &json!(true))
    );
}

#[test]
fn the_time_runs_out_only_when_it_has() {
    // A slow machine can only make the run longer, so this cannot fail by chance.
    let line = format!("optimize|{FAULTS}/slow-regret-dsum.toml|regret|--timeout|1");
    let start = std::time::Instant::now();
    let Outcome { status, out, .. } = run(&line);
    let has_used_the_time = start.elapsed().as_secs() >= 1 && out.contains("the time ran out");
    assert!(status == 0 || has_used_the_time, "{out}");
}

#[test]
fn bounds_that_settle_the_verdict_give_it() {
    let file = format!("{FAULTS}/hidden-no-bound.toml");
    for command in ["solve", "explain"] {
        assert_first_line(&format!("{command}|{file}"), "UNREALIZABLE");
    }
    assert_first_line(&format!("optimize|{file}|value"), "UNREALIZABLE");
    let problem = Problem::load(file, &Options::default()).unwrap();
    assert_eq!(problem.solve().unwrap().verdict(), Verdict::Unrealizable);
}

#[test]
fn the_competitive_ratio_comes_with_its_constant_and_its_loop() {
    let line = "optimize|@paging|competitive|--set|cache=3";
    assert_first_line(line, "ratio <= 3 + 0");
    assert!(run(line).out.contains("How Adam forces it"));
    let found = fields(line, ["/objective", "/exact", "/ratio", "/constant"]);
    assert_eq!(found, json!(["ratio <= 3 + 0", true, "3", "0"]));
    let lap = fields(line, ["/lap/weight", "/lap/best_weight"]);
    let cost = |index: usize| lap[index].as_str().unwrap().parse::<i32>().unwrap();
    assert!(cost(0) < 0 && cost(0) == 3 * cost(1), "{lap}");
    assert_eq!(
        fields("optimize|tests/models/packets.toml|competitive", ["/ratio"]),
        json!(["4/3"])
    );
    assert_eq!(run("optimize|@patrol|competitive").status, 2);
}

#[test]
fn known_strategies_have_their_known_ratios() {
    let lists = "tests/models/list-update-free.toml";
    let cases = [
        ("@paging|--against|@lru".to_owned(), json!("2")),
        ("@paging|--against|@fifo".to_owned(), json!("2")),
        ("@paging|--against|@lru|--set|cache=3".to_owned(), json!("3")),
        ("@paging|--against|@fifo|--set|cache=3".to_owned(), json!("3")),
        ("@paging|--against|@mru".to_owned(), json!(null)),
        (format!("{lists}|--against|tests/models/move-to-front.strategy.toml"), json!("3/2")),
        (format!("{lists}|--against|tests/models/transpose.strategy.toml|--set|L=4"), json!("8/3")),
    ];
    for (line, ratio) in cases {
        let found = fields(&format!("optimize|{line}|competitive"), ["/ratio", "/exact", "/lap"]);
        assert_eq!((&found[0], &found[1]), (&ratio, &json!(true)), "{line}");
        assert!(found[2]["moves"].is_array(), "{line}");
    }
}

#[test]
fn a_strategy_comes_with_its_worst_input() {
    let line = "optimize|@lookahead|value|--against|@always-d";
    assert_first_line(line, "value >= 6");
    assert_eq!(fields(line, ["/input", "/value", "/lap"]), json!([["a", "b"], "6", null]));
    assert_first_line("optimize|@paging|ratio|--against|@lru", "ratio <= 2");
    let line = "optimize|@paging|regret|--against|@mru";
    assert_first_line(line, "UNREALIZABLE");
    assert_eq!(fields(line, ["/objective", "/input"]), json!([null, null]));
    assert!(run(line).out.contains("break every bound"));
}

#[test]
fn a_strategy_that_is_stuck_keeps_no_bound() {
    let line = "optimize|@paging|value|--against|@always-d";
    assert_first_line(line, "UNREALIZABLE");
    let keys = ["/input", "/output", "/reason"];
    assert_eq!(fields(line, keys), fields("check|@paging|@always-d|--objective|boolean", keys));
}

#[test]
fn a_sum_that_may_be_meant_as_the_ratio_gets_a_warning() {
    let solve = |bound: &str| run(&format!("solve|@paging|--objective|ratio <= {bound}"));
    let misread = solve("1 + 2/cache");
    assert!(misread.err.contains("the ratio 1 with the additive constant 1"), "{}", misread.err);
    assert!(misread.err.contains("`ratio <= (1 + 2/cache)`") && misread.status == 1);
    for bound in ["(1 + 2/cache)", "(2) + 1/2", "2 + 3", "2 + cache"] {
        let Outcome { status, err, .. } = solve(bound);
        assert_eq!((status, err.as_str()), (0, ""), "{bound}");
    }
    // The advice works in a model without parameters too.
    let limit =
        |bound| run(&format!("solve|{FAULTS}/unknown-ratio-limit.toml|--objective|{bound}"));
    assert!(limit("ratio <= 1 + 0.5").err.contains("`ratio <= (1 + 0.5)`"));
    assert_eq!(limit("ratio <= (1 + 0.5)").status, 0);
}

#[test]
fn no_bundled_model_gets_that_warning() {
    let files = ["specs", "tests/models"].map(|folder| std::fs::read_dir(folder).unwrap());
    let mut with_a_ratio = 0;
    for path in files.into_iter().flatten().map(|file| file.unwrap().path()) {
        if path.is_file() && std::fs::read_to_string(&path).unwrap().contains("\"ratio <=") {
            let Outcome { status, err, .. } = run(&format!("convert|{}|-", path.display()));
            assert!(status == 0 && !err.contains("is read as"), "{err}");
            with_a_ratio += 1;
        }
    }
    assert!(with_a_ratio >= 10);
}

#[test]
fn a_word_that_is_free_with_hindsight_breaks_every_ratio() {
    let folder = tempfile::tempdir().unwrap();
    let (model, strategy) = (folder.path().join("model.toml"), folder.path().join("dear.toml"));
    let ends = "initial = 'p'\nfinal = ['q']";
    let round = |rest| format!("{{ from = 'p', input = 'a', to = 'q', output = {rest} }}");
    let (free, dear) = (round("'x'"), round("'y', weight = -1"));
    let letters = "inputs = ['a']\noutputs = ['x', 'y']";
    std::fs::write(&model, format!("{letters}\n{ends}\ntransitions = [{free}, {dear}]")).unwrap();
    let rounds = format!("transitions = [{}]", round("'y'"));
    std::fs::write(&strategy, format!("kind = 'strategy'\n{ends}\n{rounds}")).unwrap();
    let line = format!("optimize|{}|--against|{}", model.display(), strategy.display());
    let found = fields(&format!("{line}|ratio"), ["/objective", "/input", "/value", "/best"]);
    assert_eq!(found, json!([null, ["a"], "-1", "0"]));
    assert_first_line(&format!("{line}|competitive"), "ratio <= 1 + 1");
}

#[test]
fn list_update_with_paid_swaps_has_the_ratio_3_on_four_items() {
    let line = "optimize|tests/stored/format-1/list-update.toml|competitive|--set|L=4";
    assert_eq!(fields(line, ["/ratio", "/constant"]), json!(["3", "0"]));
}

#[test]
fn a_strategy_that_only_accepts_too_much_has_its_bound_on_the_domain() {
    let folder = tempfile::tempdir().unwrap();
    let narrower = folder.path().join("narrower.toml");
    let paging = include_str!("../specs/paging.toml");
    std::fs::write(&narrower, format!("forbid = [{{ input = \"request(4)\" }}]\n{paging}"))
        .unwrap();
    let line = format!("optimize|{}|ratio|--against|@lru|--set|pages=4", narrower.display());
    let out = run(&line).out;
    assert!(
        out.contains("On the domain the strategy keeps `ratio <= 2`, but it also accepts"),
        "{out}"
    );
    assert!(!out.contains("no bound"), "{out}");
    assert_eq!(fields(&line, ["/objective_on_domain"]), json!(["ratio <= 2"]));
}

#[test]
fn the_game_in_which_eve_sees_the_rival_is_labelled() {
    let Outcome { out, err, .. } = run("solve|@ski-rental|--objective|regret <= 2|--game|-");
    assert!(out.contains("label=\"This is an easier game") && err.contains("easier game"), "{out}");
    assert!(out.contains("needs >= 1 if she sees all") && !out.contains("needs >= 1\""), "{out}");
}
