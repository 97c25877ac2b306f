//! Controllers as programs: the C that we write, and `wsynt test`.
#![cfg(unix)]

use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

const WSYNT: &str = env!("CARGO_BIN_EXE_wsynt");

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = tempdir().unwrap();
        files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        Self(folder)
    }

    /// The status, and all that was printed. `line` holds the arguments with `|` between them.
    fn run(&self, program: &str, line: &str) -> (i32, String) {
        let output =
            Command::new(program).current_dir(&self.0).args(line.split('|')).output().unwrap();
        (
            output.status.code().unwrap(),
            String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
        )
    }

    fn json(&self, line: &str) -> Value {
        let output =
            Command::new(WSYNT).current_dir(&self.0).args(line.split('|')).output().unwrap();
        serde_json::from_slice(&output.stdout).unwrap()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn compile(&self) {
        for flags in ["-c", "-O1|-DWSYNT_MAIN"] {
            let compiled =
                self.run("cc", &format!("-std=c99|-Wall|-Wextra|-Werror|{flags}|eve.c|-o|eve"));
            assert_eq!(compiled, (0, String::new()), "{}", self.read("eve.c"));
        }
    }

    /// Writes the C for `model`, and checks that it answers a long random play as the policy does.
    /// Returns what `solve` printed.
    fn export(&self, model: &str) -> String {
        let (status, printed) = self.run(WSYNT, &format!("solve|{model}|--policy|eve.c"));
        assert_eq!(status, 0, "{printed}");
        self.run(WSYNT, &format!("solve|{model}|--policy|eve.toml"));
        self.compile();
        let play =
            self.json(&format!("run|{model}|--as|adam|--against|eve.toml|--random|500|--json"));
        let lines = |side: &str| {
            play[side]
                .as_array()
                .unwrap()
                .iter()
                .map(|it| format!("{}\n", it.as_str().unwrap()))
                .collect::<String>()
        };
        fs::write(self.0.path().join("inputs"), lines("input")).unwrap();
        assert_eq!(
            self.run("sh", "-c|./eve < inputs"),
            (0, lines("output")),
            "{}",
            self.read("eve.c")
        );
        let (status, tested) = self.run(WSYNT, &format!("test|{model}|--rounds|4000|--|./eve"));
        assert!(
            status == 0 && tested.starts_with("PASSED\n") && tested.contains("no proof"),
            "{tested}"
        );
        printed
    }
}

#[test]
fn the_c_of_the_examples_compiles_cleanly_and_plays_like_the_policy() {
    let folder = Folder::with(&[]);
    for model in [
        "@pump",
        "@driver",
        "@bus",
        "@robot",
        "@paging",
        "@k-server",
        "@list-update",
        "@makespan",
        "@thermostat",
        "@lookahead",
    ] {
        let printed = folder.export(model);
        assert!(!printed.contains("table"), "{model}: {printed}");
    }
}

/// Eve must say whether `x` is negative after `update`, so a wrong value in C soon gives a wrong answer.
fn computing(update: &str) -> String {
    format!(
        "inputs = ['step(a: -3..3, b: -2..2)']\noutputs = ['low', 'high']\nassume = 'b != 0'
        parameters = {{ t = [[1, -2], [3, 0]] }}\nvariables = {{ x = '-9..9', p = 'permutation of 1..3' }}
        every_round = 'x = max(-9, min(9, {update})), p = (a > 0 ? [p[2], p[3], p[1]] : p)'
        rules = [{{ input = '*', output = 'low', when = 'x < 0' }}, {{ input = '*', output = 'high', when = 'x >= 0' }}]"
    )
}

#[test]
fn arithmetic_in_c_means_what_it_means_in_the_model() {
    let plain = [
        "(x + a) % b + floor((x - a) / b) - ceil(x / 2)",
        "abs(x * a) % 7 - 3 + t[a > 0 ? 1 : 2][b > 0 ? 1 : 2] - p[1]",
        "sum(i in b..a: i) + count(i in 1..3: p[i] > a) - argmax(i in 1..3: p[i] * b) + x",
        "(exists(i in a..2: i = b) ? x * 100000 * 100000 % 5 : -2) + min(i in -2..b: i * a)",
    ];
    for update in plain {
        let printed = Folder::with(&[("m.toml", &computing(update))]).export("m.toml");
        assert!(!printed.contains("table"), "{update}: {printed}");
    }
    let others =
        [("floor(x / 2 + a / 3)", "fraction"), ("x * 4000000000 * 4000000000 % 7 + a", "64 bits")];
    for (update, reason) in others {
        let printed = Folder::with(&[("m.toml", &computing(update))]).export("m.toml");
        assert!(printed.contains("is a table of states") && printed.contains(reason), "{printed}");
    }
}

#[test]
fn any_name_is_safe_in_c() {
    let model = r#"name = "ends */ opens /* ??/ \\"
        inputs = ["a b", "a_b", "*/", "é\"??/", "step"]
        outputs = ["int", "t"]
        variables = { int = "0..2", EOF = "bool", "größe" = "{linux, unix}", next = "bool", stdin = "bool" }
        every_round = "int = (int + 1) % 3, EOF = !EOF, größe = (EOF ? linux : unix), next = EOF, stdin = next"
        rules = [{ input = "*", output = "t", when = "größe = unix" }, { input = "*", output = "*", when = "größe = linux" }]"#;
    Folder::with(&[("m.toml", model)]).export("m.toml");
}

#[test]
fn a_bug_in_one_rare_state_is_found_shrunk_and_saved() {
    // One sequence of keys in 3^20 gets to the end, where Eve must brake or fail 3 rounds later.
    let model = "inputs = ['key(k: 0..2)']\noutputs = ['roll', 'brake']\nalways = { stops = 'skid < 3' }
        variables = { x = '0..20', skid = '0..3' }
        every_round = 'x = (x < 20 & k = x * x % 3 ? x + 1 : 0), skid = (skid > 0 | x = 20 & output = roll ? skid + 1 : 0)'
        rules = [{ input = '*', output = '*' }]";
    let folder = Folder::with(&[("m.toml", model)]);
    folder.export("m.toml");
    let bug =
        "if (s->x == 20 && input == eve_key_1) { output = eve_roll; }\n    if (output < 0) return";
    fs::write(
        folder.0.path().join("eve.c"),
        folder.read("eve.c").replace("if (output < 0) return", bug),
    )
    .unwrap();
    folder.compile();
    let found = folder.json("test|m.toml|--rounds|300000|--save|lost.toml|--json|--|./eve");
    assert_eq!([&found["verdict"], &found["winning_output"]], ["violated", "brake"], "{found}");
    assert!(found["reason"].as_str().unwrap().contains("`stops`"));
    assert_eq!(
        (&found["losing_round"], found["input"].as_array().unwrap().len()),
        (&json!(21), 23)
    );
    let replayed = folder.json("run|m.toml|--as|adam|--trace|lost.toml|--json");
    assert_eq!((&replayed["status"], &replayed["input"]), (&json!("adam-wins"), &found["input"]));
}

const TOLL: &str =
    "inputs = ['car', 'none']\noutputs = ['free', 'paid']\nobjective = 'rate >= -1/2'\nassume = []
    rules = [{ input = '*', output = 'free' }, { input = '*', output = 'paid', weight = -1 }]";

fn test_script(script: &str, flags: &str) -> (i32, String) {
    Folder::with(&[("m.toml", TOLL), ("eve.sh", script)])
        .run(WSYNT, &format!("test|m.toml|{flags}--|sh|eve.sh"))
}

#[test]
fn a_rate_is_judged_against_a_stated_credit() {
    let greedy = "while read -r it; do if [ $it = car ]; then echo paid; else echo free; fi; done";
    let (status, text) = test_script(greedy, "--credit|2|");
    assert!(
        status == 1
            && text.contains("After round 5 the sum is 5/2")
            && text.contains("the credit is 2"),
        "{text}"
    );
    assert!(test_script(greedy, "").1.contains("the credit is 50"));
    let fair = "while read -r it; do echo paid; read -r it; echo free; done";
    assert_eq!(test_script(fair, "--credit|1/2|--rounds|3000|").0, 0);
}

#[test]
fn a_program_that_misbehaves_is_told_apart() {
    let cases = [
        (
            "read -r it; echo free; read -r it; echo oops >&2; exit 7",
            "ended without an answer (exit status: 7). Its last words: oops",
        ),
        ("read -r it; echo hello", "printed `hello`, which is no output letter"),
        ("while :; do echo free; done", "floods its output"),
        ("read -r it; while :; do printf 0123456789abcdef; done", "floods its output"),
        (
            "if [ -e ran ]; then it=free; else it=paid; fi; : > ran; while read -r _; do echo $it; done",
            "answered differently in round 1",
        ),
    ];
    for (script, message) in cases {
        let (status, text) = test_script(script, "");
        assert!(
            status == 1 && text.starts_with("VIOLATED\n") && text.contains(message),
            "{script}\n{text}"
        );
    }
    assert!(test_script("sleep 600", "--patience|0.1|").1.contains("stayed silent for 0.1 s"));
    let (status, text) = Folder::with(&[]).run(WSYNT, "test|@pump|--|echo off; true");
    assert!(
        status == 2 && text.contains("cannot be started") && text.contains("without a shell"),
        "{text}"
    );
}

#[test]
fn the_program_and_its_children_end_when_we_are_killed() {
    // Once `sleep` is dead, nobody holds the pipe open.
    let folder = Folder::with(&[("eve.sh", "read -r it; sleep 600 > pipe & wait")]);
    assert_eq!(folder.run("mkfifo", "pipe").0, 0);
    let mut command = Command::new(WSYNT);
    command.args(["test", "@pump", "--patience", "600", "--", "sh", "eve.sh"]);
    let mut wsynt = command.current_dir(&folder.0).stdout(Stdio::null()).spawn().unwrap();
    let pipe = fs::File::open(folder.0.path().join("pipe")).unwrap();
    wsynt.kill().and_then(|()| wsynt.wait()).unwrap();
    let (sender, closed) = std::sync::mpsc::channel();
    std::thread::spawn(move || sender.send(std::io::read_to_string(pipe).is_ok()));
    assert_eq!(closed.recv_timeout(Duration::from_secs(60)), Ok(true));
}

#[test]
fn counterexamples_differ_and_each_is_a_loss() {
    let model = "inputs = ['up', 'down']\noutputs = ['stay', 'back']\nvariables = { x = '-3..3 init 0' }
        always = { low = 'x > -3', high = 'x < 2' }
        rules = [{ input = '*', output = 'stay', then = 'x += (input = up ? 1 : -1)' }, { input = '*', output = 'back' }]";
    let folder = Folder::with(&[
        ("m.toml", model),
        ("p.toml", "kind = 'policy'\nrules = [{ output = 'stay' }]"),
    ]);
    let found = folder.json("check|m.toml|p.toml|--counterexamples|5|--json");
    let inputs: Vec<_> =
        found["counterexamples"].as_array().unwrap().iter().map(|it| it["input"].clone()).collect();
    assert_eq!(inputs, [json!(["up", "up"]), json!(["down", "down", "down"])]);
    let (_, text) = folder.run(WSYNT, "check|m.toml|p.toml|--counterexamples|5");
    assert!(
        text.contains("Counterexample 2")
            && text.contains("`low`")
            && text.contains("found no other"),
        "{text}"
    );
}

#[test]
fn a_random_run_follows_its_seed_and_ends_with_a_summary() {
    let folder = Folder::with(&[]);
    let run =
        |seed: u8| folder.json(&format!("run|@pump|--as|adam|--random|300|--seed|{seed}|--json"));
    let play = run(1);
    assert!(play == run(1) && play["input"] != run(2)["input"]);
    let rounds = play["rounds"].as_array().unwrap();
    let levels = || rounds.iter().map(|it| it["variables"]["level"].as_i64().unwrap()).chain([10]);
    let (lowest, highest) = (levels().min().unwrap(), levels().max().unwrap());
    assert_eq!(
        (rounds.len(), &play["ranges"]["level"]),
        (300, &json!(format!("{lowest}..{highest}")))
    );
    assert!(
        play["closest_calls"][0]
            .as_str()
            .unwrap()
            .contains(&format!("was {} away from failing", 30 - highest))
    );
    assert_eq!(play["mean_weight"], rounds[299]["average"]);
}

#[test]
fn parts_that_do_not_touch_each_other_get_a_counter_each() {
    let folder = Folder::with(&[("m.toml", include_str!("faults/policies/two-rentals.toml"))]);
    let solved = folder.json("solve|m.toml|--policy|eve.toml|--json");
    assert!(solved["policy_rules"].as_u64().unwrap() <= 6, "{}", folder.read("eve.toml"));
    folder.export("m.toml");
}

#[test]
fn a_looser_bound_is_named_where_it_buys_a_much_shorter_policy() {
    let folder = Folder::with(&[]);
    let solve = |rate: &str| {
        folder
            .json(&format!("solve|@pump|--objective|{rate}|--policy|eve.toml|--timeout|600|--json"))
    };
    let (tight, loose) = (solve("rate >= -19/8"), solve("rate >= -5/2"));
    assert_eq!(tight["shorter_objective"], "rate >= -5/2");
    assert!(tight["shorter_rules"] == loose["policy_rules"] && loose["shorter_rules"].is_null());
}
