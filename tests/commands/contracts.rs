//! Inputs that drop out, contracts and rates.

use serde_json::{Value, json};

use super::{Outcome, fields, run, run_in};

const WEAK_PUMP: &str = "tests/faults/domain/weak-pump.toml";
const PUMP: &str = "tests/contracts/pump.toml";
const DRIVER: &str = "tests/contracts/driver.toml";
/// Eve can only win by shutting down, which leaves Adam without an input.
const SHUTDOWN: &str = "
    inputs = ['job']
    outputs = ['wait', 'shut']
    variables = { queue = '0..2', up = 'bool init true' }
    assume = { running = 'up' }
    always = 'queue < 2'
    rules = [{ input = 'job', output = 'wait', then = 'queue += 1' },
             { input = 'job', output = 'shut', then = 'up = false' }]";
/// One loop that costs 3 in two rounds, all of it in the first.
const SEESAW: &str = "
    parameters = { price = 3 }
    inputs = ['tick']
    outputs = ['pay']
    variables = { due = 'bool init true' }
    assume = []
    rules = [{ input = 'tick', output = 'pay', weight = 'due ? -price : 0', then = 'due = !due' }]";

fn run_on(text: &str, line: &str) -> Outcome {
    run_in(".".as_ref(), line, text)
}

fn object(outcome: &Outcome) -> Value {
    serde_json::from_str(&outcome.out).unwrap()
}

#[track_caller]
fn assert_says(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

#[test]
fn every_yes_shows_the_input_that_drops_out() {
    let cases = [
        (WEAK_PUMP, "inflow(3)", "`final` fails at `level < flood`"),
        ("tests/faults/domain/busy-server.toml", "two", "fails at `queue < 3`"),
    ];
    for (file, letter, reason) in cases {
        for command in ["solve|FILE", "optimize|FILE|value", "run|FILE|--as|adam"] {
            let outcome = run(&format!("{}|--json", command.replace("FILE", file)));
            assert_eq!(object(&outcome)["ignored_input"], json!(vec![letter; 4]), "{command}");
            assert_says(&outcome.err, &["note: ", reason, "assume = []"]);
            assert_eq!(outcome.status, 0);
        }
    }
    let rated = format!("optimize|{WEAK_PUMP}|value|--against|tests/faults/domain/always-on.toml");
    assert_eq!(fields(&rated, ["ignored_input"]), json!([vec!["inflow(3)"; 4]]));
}

#[test]
fn a_domain_that_is_partial_on_purpose_gets_no_note_and_no_advice() {
    let text = format!("domain = 'partial'\n{}", include_str!("../faults/domain/busy-server.toml"));
    let outcome = run_on(&text, "run|-|--as|adam|--moves|two,two,two,two|--json");
    let played = object(&outcome);
    assert_eq!((played.get("ignored_input"), &*outcome.err), (Some(&Value::Null), ""));
    let message = played["message"].as_str().unwrap();
    assert_says(message, &["by default", "`queue < 3`"]);
    assert!(!message.contains("assume"), "{message}");
}

#[test]
fn a_play_that_leaves_the_domain_is_no_plain_win() {
    let line = format!("run|{WEAK_PUMP}|--as|adam|--moves|{}", ["inflow(3)"; 4].join(","));
    let played = fields(&line, ["status", "message"]);
    assert_eq!(played[0], "eve-wins");
    let parts = ["by default", "no outputs could have served", "`level < flood`", "`always`"];
    assert_says(played[1].as_str().unwrap(), &parts);

    // Here every input drops out at once, so the play ends before Adam can say one.
    let full = "inputs = ['job']\noutputs = ['wait']\nvariables = { queue = '0..1' }
        rules = [{ input = 'job', output = 'wait', when = 'queue < 1', then = 'queue += 1' }]";
    let told = run_on(full, "run|-|--as|adam|--moves|job").out;
    assert_says(&told, &["by default", "No outputs could serve `job` next", "`queue < 1`"]);
}

#[test]
fn a_sweep_notes_the_first_value_at_which_an_input_drops_out() {
    let line = format!("sweep|{WEAK_PUMP}|power=1..3");
    let outcome = run(&line);
    assert_eq!(outcome.out, "1\tREALIZABLE\n2\tREALIZABLE\n3\tREALIZABLE\n");
    assert_says(
        &outcome.err,
        &["with power=1: ", "`level < flood`", "also drops out with power=2."],
    );
    let rows = fields(&line, ["results"]);
    let ignored = [0, 1, 2].map(|row| rows[0][row]["ignored_input"].clone());
    assert_eq!(ignored, [json!(vec!["inflow(3)"; 2]), json!(vec!["inflow(3)"; 4]), Value::Null]);
}

#[test]
fn an_input_that_is_ruled_out_is_an_error_that_names_the_assumption() {
    let typed = run(&format!("run|{DRIVER}|--as|adam|--moves|tick,irq"));
    let trace = "kind = 'trace'\nmoves = ['tick', 'nop', 'irq']";
    let traced = run_on(trace, &format!("run|{DRIVER}|--as|adam|--trace|-"));
    for outcome in [typed, traced] {
        assert_eq!(outcome.status, 2);
        assert_says(&outcome.err, &["may not say `irq`", "`no_stray_interrupt`", "device=off"]);
    }
}

#[test]
fn a_lost_contract_is_told_in_its_own_terms() {
    let cases = [
        (["nop"; 12].join(","), "the guarantee `on_time`"),
        ("ack".to_owned(), "fails at `device = done`"),
    ];
    for (moves, reason) in cases {
        let told = run(&format!("run|{DRIVER}|--as|eve|--moves|{moves}")).out;
        assert_says(&told, &["Adam wins: ", reason]);
        assert!(!["domain", "accepted", "final"].iter().any(|word| told.contains(word)), "{told}");
    }
}

#[test]
fn a_win_by_leaving_adam_no_input_is_no_plain_win() {
    let played = object(&run_on(SHUTDOWN, "run|-|--as|eve|--moves|shut|--json"));
    assert_eq!(played["status"], "eve-wins");
    assert_says(played["message"].as_str().unwrap(), &["You win by default", "`running`"]);
    let solved = run_on(SHUTDOWN, "solve|-|--json");
    assert_eq!(solved.status, 0);
    let solved_object = object(&solved);
    assert_says(&solved.err, &[solved_object["hollow_wins"][0].as_str().unwrap(), "job/shut"]);
    assert_eq!(fields(&format!("solve|{DRIVER}"), ["hollow_wins"]), json!([[]]));
}

#[test]
fn optimize_gives_the_rate_and_its_credit() {
    let keys = ["objective", "exact", "rate", "credit"];
    let found = fields(&format!("optimize|{PUMP}|rate"), keys);
    assert_eq!(found, json!(["rate >= -19/8", true, "-19/8", "19/2"]));
    let never_judged = "optimize|tests/contracts/random/contract-000.toml|rate";
    assert_eq!(fields(never_judged, keys), json!([null, true, "inf", null]));
    let too_weak = format!("optimize|{PUMP}|rate|--set|power=2");
    assert_eq!(fields(&too_weak, keys), json!([null, true, null, null]));
    assert_eq!([run(never_judged).status, run(&too_weak).status], [0, 1]);
    assert_eq!(run(&format!("optimize|{PUMP}|rate|--measure|avg")).status, 2);

    assert!(run_on(SEESAW, "optimize|-|rate").out.starts_with("rate >= -3/2\n"));
    let solved = object(&run_on(SEESAW, "solve|-|--objective|rate >= -2|--json"));
    assert_eq!(solved["credit"], "1");
    let sweep = "sweep|-|price=2..3|--optimize|rate";
    assert_eq!(run_on(SEESAW, sweep).out, "2\trate >= -1\n3\trate >= -3/2\n");
    assert_eq!(object(&run_on(SEESAW, &format!("{sweep}|--json")))["results"][1]["credit"], "3/2");
}

#[test]
fn run_gauges_the_credit_and_tells_a_losing_loop() {
    let kept =
        object(&run_on(SEESAW, "run|-|--as|adam|--moves|tick,tick|--objective|rate >= -2|--json"));
    let keys = ["average", "credit_used", "credit_needed", "least_credit"];
    let gauge = |round: usize| keys.map(|key| kept["rounds"][round][key].clone());
    assert_eq!([gauge(0), gauge(1)], [["-3", "1", "1", "1"], ["-3/2", "0", "0", "1"]]);
    let lost = run_on(SEESAW, "run|-|--as|eve|--moves|pay,pay,pay|--objective|rate >= -1").out;
    assert_says(&lost, &["no credit is enough", "a loop of 2 rounds whose average, -3/2"]);
}

#[test]
fn check_shows_the_loop_that_misses_a_rate() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("pay.toml"), "kind = 'policy'\nrules = [{ output = 'pay' }]")
        .unwrap();
    let asked = |line: &str| object(&run_in(folder.path(), &format!("{line}|--json"), SEESAW));
    let missed = asked("check|-|pay.toml|--objective|rate >= -1");
    assert_eq!(
        [&missed["verdict"], &missed["average"], &missed["lap"]["weight"]],
        ["violated", "-3/2", "-3"]
    );
    assert_eq!(asked("check|-|pay.toml|--objective|rate >= -3/2")["verdict"], "holds");
    let rated = asked("optimize|-|rate|--against|pay.toml");
    assert_eq!([&rated["rate"], &rated["credit"]], ["-3/2", "3/2"]);
}

#[test]
fn a_strategy_that_avoids_a_hollow_win_says_what_credit_that_takes() {
    let text =
        "objective = 'rate >= 0'\ninputs = ['job']\noutputs = ['work', 'shut']\nassume = 'up'
        variables = { up = 'bool init true', warm = 'bool' }
        rules = [{ input = 'job', output = 'work', weight = 'warm ? 0 : -2', then = 'warm = true' },
                 { input = 'job', output = 'shut', then = 'up = false' }]";
    assert_says(&run_on(text, "solve|-").out, &["The least credit is 0:", "takes a credit of 2,"]);
}

#[test]
fn a_sweep_warns_of_a_hollow_win_at_each_value() {
    let text = format!("parameters = {{ room = 1 }}{}", SHUTDOWN.replace("< 2", "< room"));
    let warnings = run_on(&text, "sweep|-|room=1..2").err;
    assert_says(&warnings, &["room=1: the win may be hollow", "room=2: the win may be hollow"]);
}

#[test]
fn an_objective_that_is_never_judged_is_told_with_a_yes_only() {
    let text = "inputs = ['a']\noutputs = ['x']\nassume = []\ncritical = 'n > 0'
        variables = { n = '0..1' }\nrules = [{ input = 'a', output = 'x', weight = -1 }]";
    assert_says(&run_on(text, "optimize|-|rate").out, &["the objective is never judged"]);
    let broken = run_on(&format!("{text}\nalways = 'n = 1'"), "solve|-|--verify").out;
    assert_eq!(broken, "UNREALIZABLE\nVerified: Eve has lost before the first move.\n");
}

#[test]
fn no_bound_is_put_down_to_the_contract_only_if_that_is_broken() {
    let text = "inputs = ['a']\noutputs = ['x']\nassume = []
        rules = [{ input = 'a', output = 'x', weight = -1 }]";
    let growing = run_on(text, "optimize|-|value").out;
    assert_eq!(growing, "UNREALIZABLE\nEve keeps no bound at all.\n");
    let broken = run_on(&format!("{text}\nalways = 'false'"), "optimize|-|value").out;
    assert_says(&broken, &["No controller keeps the contract itself."]);
}
