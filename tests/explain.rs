//! Files that are easy to explain wrongly, through the real program.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::tempdir;

/// What the program prints. Paths start in `tests/faults/explain`.
fn printed(args: &[&str]) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/faults/explain");
    let mut command = Command::new(env!("CARGO_BIN_EXE_wsynt"));
    let output = command.current_dir(folder).args(args).output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(matches!(output.status.code(), Some(0 | 1 | 3)), "{args:?}: {errors}");
    String::from_utf8(output.stdout).unwrap()
}

fn object(args: &[&str]) -> Value {
    serde_json::from_str(&printed(&[args, &["--json"]].concat())).unwrap()
}

/// With a far deadline, a slow machine leaves nothing out.
fn patiently_explained(file: &str) -> Value {
    object(&["explain", file, "--timeout", "600"])
}

fn repairs<'a>(explanation: &'a Value, kind: &str) -> Vec<&'a Value> {
    let all = explanation["repairs"].as_array().unwrap();
    all.iter().filter(|repair| repair["kind"] == kind).collect()
}

fn assert_says(field: &Value, words: &str) {
    assert!(field.as_str().unwrap().contains(words), "{field} does not say: {words}");
}

const THERMOSTAT: &str = "../../models/thermostat.toml";

#[test]
fn constant_cold_is_too_dear_for_the_thermostat() {
    let explanation = patiently_explained(THERMOSTAT);
    assert_eq!(explanation["cause_kind"], "poor-input");
    assert_says(&explanation["cause"], "`w(cold)` all the time");
    assert_says(&explanation["cause"], "39/32 a step");
    assert_eq!(explanation["core_inputs"], json!(["w(cold)"]));
    let is_peak = |repair: &&Value| repair["name"] == "peak";
    let peak = repairs(&explanation, "parameter").into_iter().find(is_peak).unwrap();
    assert_eq!([&peak["edit"], &peak["nearest"]], [&json!("peak = 2"), &json!(true)]);
    for (setting, verdict) in [("peak=2", "realizable"), ("peak=3", "unrealizable")] {
        assert_eq!(object(&["solve", THERMOSTAT, "--set", setting])["verdict"], verdict);
    }
}

#[test]
fn no_repair_of_two_servers_empties_the_domain() {
    let explanation = patiently_explained("../../models/two-servers.toml");
    assert_eq!(explanation["cause_kind"], "no-timely-answer");
    // Adam wins with several sets of requests, so no single one can be forbidden either.
    assert!(repairs(&explanation, "forbid").is_empty());
    assert!(repairs(&explanation, "forbid-input").is_empty());
}

#[test]
fn a_poor_input_is_found_at_the_end_of_a_long_chain() {
    let explanation = patiently_explained("long-chain.toml");
    assert_eq!(explanation["cause_kind"], "poor-input");
    let moves = json!([{ "repeat": ["a", "x"], "times": "150000" }]);
    assert_eq!(explanation["story"]["moves_folded"], moves);
}

#[test]
fn a_model_without_a_loop_has_no_losing_loop() {
    let explanation = patiently_explained("ratio-no-loop.toml");
    assert_eq!(explanation["cause_kind"], "no-timely-answer");
    assert!(!explanation["cause"].as_str().unwrap().contains("loop"));
}

#[test]
fn a_ratio_below_one_has_a_poor_input() {
    let explanation = patiently_explained("ratio-poor-input.toml");
    assert_eq!(explanation["cause_kind"], "poor-input");
    assert_eq!(explanation["story"]["moves"], json!(["a", "x", "a", "x", "a", "x"]));
    assert_eq!(explanation["story"]["value"], "-3");
}

#[test]
fn an_empty_word_that_fails_comes_before_a_loop() {
    let explanation = patiently_explained("explain-no-repair.toml");
    assert_eq!(explanation["cause_kind"], "poor-input");
    assert_says(&explanation["cause"], "The empty word already fails");
    assert_eq!(explanation["countertrace"], json!([]));
}

#[test]
fn the_only_edge_of_an_action_is_not_forbidden() {
    let explanation = patiently_explained("hidden-forbid.toml");
    assert!(repairs(&explanation, "forbid").is_empty());
    assert_eq!(repairs(&explanation, "bound")[0]["objective"], "value >= -1");
}

#[test]
fn a_hidden_game_shows_the_path_that_loses() {
    let text =
        printed(&["explain", "@hidden-coin", "--objective", "value >= 0", "--timeout", "600"]);
    assert!(text.contains("`wait tails h paid` is worth -2"), "{text}");
    assert!(text.contains("`wait heads t paid` is worth -1"), "{text}");
    assert!(!text.contains("heads h paid") && !text.contains("heads h/paid"), "{text}");
}

#[test]
fn the_closest_call_forces_the_ratio() {
    for (example, ratio) in [("@paging", "2"), ("@power-down", "5/3")] {
        let closest = &patiently_explained(example)["closest"];
        assert_eq!([&closest["ratio"], &closest["exact"]], [&json!(ratio), &json!(true)]);
        assert_ne!(closest["value"], "0");
    }
}

#[test]
fn a_counterexample_is_called_shortest_only_if_it_is() {
    let found = object(&["check", "check-not-shortest.toml", "check-not-shortest.strategy.toml"]);
    assert_eq!(found["input_folded"], json!([{ "repeat": ["a"], "times": "1703" }]));
}

#[test]
fn a_rejection_names_the_part_of_final_that_fails() {
    let found = object(&["check", THERMOSTAT, "../../models/thermostat-bang-bang.strategy.toml"]);
    assert_says(&found["reason"], "`final` fails at `temp >= 19` (temp=18)");
}

#[test]
fn a_rejection_names_the_guards_that_are_false() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("battery.toml");
    let strategy = "kind = 'strategy'\ninputs = ['w({mild, cold, sunny})']\noutputs = ['batt']
        rules = [{ input = 'w(x)', output = 'batt' }]";
    std::fs::write(&path, strategy).unwrap();
    let found = object(&["check", THERMOSTAT, path.to_str().unwrap(), "--objective", "boolean"]);
    assert_says(&found["reason"], "the rule on line 29 fails at `soc > 0` (soc=0)");
}

#[test]
fn a_rejection_names_the_round_in_which_the_run_got_stuck() {
    let folder = tempdir().unwrap();
    let frame = "inputs = ['a']\noutputs = ['x', 'y']\nvariables = { n = '0..3' }\nfinal = 'n = 3'";
    let rule = |output, when| {
        format!("{{ input = 'a', output = '{output}', when = '{when}', then = 'n = n + 1' }}")
    };
    let [spec, strategy] = ["spec.toml", "strategy.toml"].map(|name| folder.path().join(name));
    let only_y = format!("kind = 'strategy'\n{frame}\nrules = [{}]", rule("y", "n < 3"));
    std::fs::write(&strategy, only_y).unwrap();
    for (guard, words) in [("n < 1", "output: in round 2, the rule"), ("n < 2", "output: the rule")]
    {
        let rules = [rule("x", "n < 3"), rule("y", guard)].join(", ");
        std::fs::write(&spec, format!("{frame}\nrules = [{rules}]")).unwrap();
        let found = object(&["check", spec.to_str().unwrap(), strategy.to_str().unwrap()]);
        assert_says(&found["reason"], words);
    }
}

#[test]
fn no_bound_is_a_fraction_of_many_digits() {
    const MOST_DIGITS: usize = 8;
    let cases = [
        ("../optimize/unknown-ratio-limit.toml", "ratio", "ratio <= 1"),
        ("../optimize/unknown-ratio-infinite.toml", "ratio", "ratio <= 1"),
        ("../optimize/unknown-regret-avg.toml", "regret", "regret <= 1"),
        ("../optimize/slow-regret-dsum.toml", "regret", "regret < 0"),
        ("../optimize/hidden-no-bound.toml", "value", "value >= 0"),
        ("ratio-poor-input.toml", "ratio", "ratio <= 1/2 + 1"),
    ];
    for (file, quantity, objective) in cases {
        // An answer that the deadline cuts short must be as readable as any other.
        let optimum = printed(&["optimize", file, quantity, "--timeout", "1"]);
        // Without a deadline the verdict does not depend on the clock, and only the parts are cut.
        let explanation = object(&["explain", file, "--objective", objective]);
        assert_eq!(explanation["verdict"], "unrealizable", "{file}");
        let text = format!("{optimum}{}{}", explanation["repairs"], explanation["omitted"]);
        let longest = text.split(|c: char| !c.is_ascii_digit()).map(str::len).max().unwrap();
        assert!(longest <= MOST_DIGITS, "{file}: {text}");
    }
}

#[test]
fn a_parameter_that_takes_the_lost_input_out_of_the_domain_says_so() {
    let explanation = patiently_explained("autoscaler.toml");
    assert!(repairs(&explanation, "parameter").iter().all(|repair| repair["name"] != "most"));
    assert_says(
        &explanation["untried"][1],
        "`most = 2` is not offered: the input of the lost play then only drops out",
    );
    let is_boot = |repair: &&Value| repair["name"] == "boot";
    let boot = repairs(&explanation, "parameter").into_iter().find(is_boot).unwrap();
    assert_eq!(boot["description"], "Set `boot = -1`, in place of 2.");
}

#[test]
fn a_yes_comes_with_the_input_that_dropped_out() {
    let weak = "../domain/weak-pump.toml";
    assert_eq!(patiently_explained(weak)["ignored_input"], json!(vec!["inflow(3)"; 4]));
    assert!(printed(&["explain", weak]).contains("An input that drops out"));
}

#[test]
fn a_stray_interrupt_is_blamed_on_its_forbid() {
    let explanation = patiently_explained("../domain/stray-interrupt.toml");
    assert_says(&explanation["cause"], "A `forbid` reads what Eve chose: line 5 forbids");
    assert_eq!(repairs(&explanation, "contract")[0]["edit"], "after line 2: assume = []");
}
