//! Online problems at research size, their policies, and how often an optimum is exact.

use crate::generate;
use crate::harness::{Harness, model};
use crate::screen::first_playable_frame;

/// A model and its parameters.
type Case = (&'static str, &'static str);

const BY_WORK_FUNCTIONS: [Case; 7] = [
    ("@paging", "cache=10"),
    ("paging-weighted", "k=5 slope=1 b=100"),
    ("k-server", "n=10 b=100"),
    ("k-server", "k=3 n=7 circle=1 b=100"),
    ("task-system", "n=6 d=4 b=100"),
    ("list-update-paid-4", "b=100"),
    ("bahncard", "C=4 T=16 b=100"),
];
const SOLVED_ONLY: [Case; 5] = [
    ("list-update-free", "L=4 b=100"),
    ("tcp-ack", "A=30 b=100"),
    ("@paging", "cache=12"),
    ("k-server", "k=3 n=8 circle=1 b=100"),
    ("bin-stretching", ""),
];
const PAGE_MIGRATION: Case = ("page-migration", "D=3 x=5 y=12 z=13");
/// Each family with its fixed parameters, the one that grows, and the values to try for that.
const FAMILIES: [(Case, &str, &[u32]); 7] = [
    (("@paging", ""), "cache", &[16, 17, 18]),
    (("paging-weighted", "slope=1"), "k", &[6, 7]),
    (("k-server", ""), "n", &[13, 14, 15]),
    (("k-server", "k=3 circle=1"), "n", &[10, 11]),
    (("task-system", "d=4"), "n", &[6, 7]),
    (("bahncard", "C=4"), "T", &[16, 20, 24]),
    (("list-update-free", ""), "L", &[4, 5]),
];
/// Each with the objective that its policy must keep, if that is not the file's.
const POLICIES: [(Case, Option<&str>); 8] = [
    (("thermostat", ""), Some("value >= -5/4")),
    (("list-update-free", "L=4 b=100"), None),
    (("@ski-rental", "price=100"), Some("ratio <= 199/100")),
    (("@ski-rental", "price=1000"), Some("ratio <= 1999/1000")),
    (("tcp-ack", "A=30 b=100"), None),
    (("bahncard", "C=4 T=16 b=100"), None),
    (("@paging", ""), None),
    (("@paging", "cache=3 pages=5"), Some("ratio <= 3")),
];
const RANDOM_MODELS: u64 = 400;

fn arguments((name, settings): Case) -> Vec<String> {
    let file = if name.starts_with('@') { name.to_owned() } else { model(name) };
    let settings = settings.split_whitespace().flat_map(|setting| ["--set", setting]);
    [file].into_iter().chain(settings.map(str::to_owned)).collect()
}

fn command<'a>(name: &'a str, arguments: &'a [String], last: &[&'a str]) -> Vec<&'a str> {
    [name]
        .into_iter()
        .chain(arguments.iter().map(String::as_str))
        .chain(last.iter().copied())
        .collect()
}

pub fn targets(harness: &Harness) {
    for case @ (name, settings) in BY_WORK_FUNCTIONS {
        let arguments = arguments(case);
        harness.row(&format!("`{name}` {settings}: solve"), &command("solve", &arguments, &[]));
        harness
            .row("the same: competitive ratio", &command("optimize", &arguments, &["competitive"]));
        first_playable_frame(harness, &command("play", &arguments, &[]));
    }
    for case @ (name, settings) in SOLVED_ONLY {
        harness
            .row(&format!("`{name}` {settings}: solve"), &command("solve", &arguments(case), &[]));
    }
    let work = format!("`{}` {}: competitive ratio", PAGE_MIGRATION.0, PAGE_MIGRATION.1);
    harness.row(&work, &command("optimize", &arguments(PAGE_MIGRATION), &["competitive"]));
}

pub fn policies(harness: &Harness) {
    let file = harness.file("policy.toml", |_| Ok(()));
    for (case @ (name, settings), objective) in POLICIES {
        let mut last = vec!["--policy", &file];
        last.extend(objective.into_iter().flat_map(|objective| ["--objective", objective]));
        let run = harness.wsynt(&command("solve", &arguments(case), &last));
        assert_eq!(run.first_line, "REALIZABLE");
        let policy = std::fs::read_to_string(&file).unwrap();
        let memory = if policy.contains("variables") { "with" } else { "without" };
        let rules = policy.matches("output =").count();
        let size = format!("{rules} rule{} {memory} memory", if rules == 1 { "" } else { "s" });
        run.print(&format!("`{name}` {settings}"), &size);
    }
}

/// The share of seeded models whose optimum is exact within a second.
pub fn exactness(harness: &Harness) {
    let questions: [(&str, i64, &[&str]); 3] = [
        ("ratio", 0, &["ratio"]),
        ("ratio with the constant 3", 0, &["ratio", "--objective", "ratio <= 1 + 3"]),
        ("regret under `avg`", 4, &["regret", "--measure", "avg"]),
    ];
    for (name, highest, question) in questions {
        let (mut exact, mut finite) = (0, 0);
        for seed in 0..RANDOM_MODELS {
            let file =
                harness.file("small.toml", |out| generate::small_spec(out, seed, -4..=highest));
            let args = [&["optimize", &file, "--timeout", "1"], question].concat();
            let answer = harness.wsynt_once(&args).first_line;
            exact += usize::from(answer != "UNKNOWN");
            finite += usize::from(answer.starts_with(question[0]));
        }
        println!(
            "| {name}, {RANDOM_MODELS} models | | | {exact} exact, {finite} of them with a bound |"
        );
    }
}

/// Grows each family until its competitive ratio takes more than a minute or the default memory.
pub fn reach(harness: &Harness) {
    for (case @ (name, settings), growing, values) in FAMILIES {
        let mut largest = None;
        for value in values {
            let (setting, arguments) = (format!("{growing}={value}"), arguments(case));
            let last = ["competitive", "--set", &setting, "--timeout", "60"];
            let run = harness.wsynt_once(&command("optimize", &arguments, &last));
            if run.first_line == "UNKNOWN" {
                break;
            }
            largest = Some((setting, run));
        }
        if let Some((setting, run)) = largest {
            run.print(&format!("`{name}` {settings} {setting}"), &run.first_line);
        }
    }
}
