//! The mistakes and the random contracts of `tests/contracts`, and single files.

use std::path::Path;

use super::brute;
use crate::explain::{Folds, Layout, explain};
use crate::format::Options;
use crate::model::{Player, Stop};
use crate::synth::Solution;
use crate::tests::explanations::case::{Case, explained, list, text, texts};
use crate::tests::explanations::samples::Sample;
use crate::tests::{load, unhurried, winner};

fn read(file: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(file)).unwrap()
}

fn rows(table: &str) -> Vec<Vec<String>> {
    let cells = |line: &str| line.split('\t').map(str::to_owned).collect();
    read(table).lines().skip(1).map(cells).collect()
}

fn case(text: &str) -> Case {
    Case::new(Sample { text: text.to_owned(), options: Options::default() }, &unhurried()).unwrap()
}

fn planted(file: &str, old: &str, new: &str) -> String {
    let text = read(&format!("contracts/{file}"));
    assert!(text.contains(old));
    text.replacen(old, new, 1)
}

#[track_caller]
fn assert_says(case: &Case, words: &[&str]) {
    for words in words {
        assert!(case.printed.contains(words), "`{words}` is not in\n{}", case.printed);
    }
}

fn kinds(case: &Case) -> Vec<&str> {
    list(&case.json["repairs"]).iter().map(|repair| text(&repair["kind"])).collect()
}

/// Only the cause is sought: the explanation is cancelled as soon as it has one.
#[test]
fn each_planted_mistake_has_its_cause() {
    let mistakes = rows("contracts/mistakes.tsv");
    assert_eq!(mistakes.len(), 10);
    for row in mistakes {
        let [file, old, new, cause, length] = &row[..] else { panic!("{row:?}") };
        let (problem, budget) = (load(&planted(file, old, new), &Options::default()), unhurried());
        let (mut solution, mut first) = (Solution::of(&problem, &budget).unwrap(), None);
        let outcome = explain(&mut solution, None, &budget, &mut |found| {
            if found.cause.is_some() {
                first.get_or_insert_with(|| found.clone());
                budget.cancel();
            }
        });
        assert_eq!(outcome.err(), Some(Stop::Cancelled));
        let found = first.unwrap();
        let kind = match cause.as_str() {
            "fatal" => "fatal-input",
            "watching" => "must-watch",
            _ => "losing-loop",
        };
        assert_eq!(serde_json::json!(found.cause_kind()), kind, "{row:?}");
        let input = found.countertrace.map(|input| input.items().cloned().collect::<Vec<_>>());
        assert_eq!(input.as_ref().map(Vec::len), length.parse().ok(), "{row:?}");
        assert!(input.is_none_or(|input| brute::is_fatal(&problem.model, &input)), "{row:?}");
    }
}

#[test]
fn random_contracts_have_their_shortest_fatal_inputs() {
    let facts = rows("contracts/random/facts.tsv");
    assert_eq!(facts.len(), 64);
    for row in facts {
        let [file, rate, _, length] = &row[..] else { panic!("{row:?}") };
        let case = case(&read(&format!("contracts/random/{file}")));
        let found = case.json["countertrace"].as_array().map(Vec::len);
        assert_eq!(found, length.parse().ok(), "{file}");
        assert_eq!(case.json["cause_kind"] == "fatal-input", found.is_some(), "{file}");
        assert_eq!(case.json["cause_kind"] == "must-watch", found.is_none() && rate == "none");
    }
}

#[test]
fn a_fatal_input_names_the_guarantee_and_the_guard_that_bars_the_way_out() {
    let case = case(&planted("bus.toml", "\"pending(g)", "\"g < clients & pending(g)"));
    assert_says(&case, &["ends in round 4, where the guarantee on line 5 fails at"]);
    assert_says(&case, &["`grant(4)`: the rule on line 8 fails at `g < clients`"]);
    assert_says(&case, &["even if it is the only one:\nline 5: `wait[4] <= deadline`"]);
    assert_says(
        &case,
        &["could keep the guarantees:\n`g < clients`, in the rule `* / grant(g)` on line 8"],
    );
    assert!(list(&case.json["tree"]).is_empty());
}

const VALVE: &str = "inputs = ['drip', 'dry']\noutputs = ['hold', 'drain']
    parameters = { size = 2, most = 1 }\nvariables = { level = '0..size' }
    assume = 'input = drip => most > 0'\nrules = [\n\
    { input = 'drip', output = 'hold', when = 'level < size', then = 'level = level + 1' },\n\
    { input = 'drip', output = 'drain', when = 'level > size', then = 'level = 0' },\n\
    { input = 'dry', output = 'hold' }]";

#[test]
fn an_input_without_an_answer_comes_with_the_guard_of_each_output() {
    let case = case(VALVE);
    assert_eq!(texts(&case.json["countertrace"]), ["drip"; 3]);
    assert_says(&case, &["ends in round 3, where Eve has no answer to `drip`."]);
    assert_says(&case, &["`hold`: the rule on line 7 fails at `level < size` (level=2, size=2)"]);
    assert_says(&case, &["`drain`: the rule on line 8 fails at `level > size` (level=2, size=2)"]);
}

/// `most = 0` is realizable, but only because `drip` is then never allowed. So is ruling it out once
/// the valve is full, after which it never comes again.
#[test]
fn no_repair_takes_a_letter_from_adam_altogether() {
    let silenced = load(&VALVE.replace("most = 1", "most = 0"), &Options::default());
    assert_eq!(winner(&silenced), Player::Eve);
    let case = case(VALVE);
    assert_eq!(kinds(&case), [""; 0]);
    assert_says(&case, &["`most = 0` is not offered: `drip` then never arrives."]);
}

#[test]
fn no_repair_puts_an_actuator_out_of_use() {
    let case = case(
        "inputs = ['tick']\noutputs = ['idle', 'heat']\nparameters = { heaters = 1 }
        variables = { hot = 'bool' }\nalways = '!hot'\nrules = [
        { input = 'tick', output = 'idle', when = 'heaters = 0' },
        { input = 'tick', output = 'heat', when = 'heaters > 0', then = 'hot = true' }]",
    );
    assert_eq!(kinds(&case), [""; 0]);
    assert_says(&case, &["`heaters = 0` is not offered: the rule on line 8"]);
}

#[test]
fn an_assumption_that_was_taken_out_is_suggested_again() {
    let cases = [
        (
            "driver.toml",
            "device = running & busy = latency => input = irq",
            "busy = latency => input = irq",
        ),
        ("pump.toml", "burst < longest", "burst = longest => air != gas"),
    ];
    for (file, old, condition) in cases {
        let case = case(&planted(file, old, "true"));
        let repairs = list(&case.json["repairs"]);
        assert_eq!(
            repairs.iter().find(|it| it["kind"] == "assume").unwrap()["condition"],
            condition
        );
    }
}

#[test]
fn the_mildest_repair_comes_first() {
    let case = case(&planted(
        "driver.toml",
        "done\", then = \"device = ready",
        "done\", then = \"device = off",
    ));
    let names: Vec<_> =
        list(&case.json["repairs"]).iter().filter_map(|it| it["name"].as_str()).collect();
    assert_eq!(names, ["deadline", "latency", "slots"]);
}

#[test]
fn a_lap_that_is_too_dear_comes_with_the_play_that_keeps_eve_in_it() {
    let case = case(
        &planted("disk.toml", "max(waking - 1, 0)", "waking").replace("burst = 4", "burst = 1"),
    );
    assert_says(&case, &["If she answers `go(idle)` or `go(standby)` or `go(sleep)` in round 1"]);
    assert!(case.printed.lines().any(|line| line.starts_with("round") && line.contains("waking")));
}

#[test]
fn a_broken_start_is_a_fatal_input_without_letters() {
    let case = case(&format!("always = 'level > 0'\n{VALVE}"));
    assert_eq!(case.json["cause_kind"], "fatal-input");
    assert_eq!(case.json["countertrace"], serde_json::json!([]));
    assert_says(&case, &["fails at the start, before any move: the guarantee on line 1"]);
}

#[test]
fn a_search_that_gives_up_claims_neither_cause() {
    let problem =
        load(&planted("driver.toml", "deadline = 7", "deadline = 6"), &Options::default());
    let mut solution = Solution::of(&problem, &unhurried()).unwrap();
    let found = explain(&mut solution, None, &unhurried().with_memory(200), &mut |_| {}).unwrap();
    assert_eq!(serde_json::json!(found.cause_kind()), "unsafe");
    let sections = found.sections(&problem, &Folds::default(), Layout::Page);
    let printed: String = sections.into_iter().flat_map(|it| it.lines).map(|it| it.text).collect();
    assert!(printed.contains("gave up") && !printed.contains("must watch"), "{printed}");
    assert!(printed.contains("beats every controller is not known, because the memory"));
}

#[test]
fn a_rate_that_is_too_high_is_repaired_by_the_highest() {
    let case = case(&planted("pump.toml", "rate >= -3", "rate >= -2"));
    assert_says(&case, &["Eve can keep every guarantee", "Against her best answers, a lap of"]);
    assert_says(&case, &["19/8 a round in the long run, where 2 is allowed"]);
    assert_eq!(case.json["repairs"][0]["objective"], "rate >= -19/8");
}

#[test]
fn a_rate_is_explained_in_a_game_and_in_a_specification() {
    let game =
        "kind = 'game'\ninitial = 'p'\neve = ['p']\ncritical = ['p']\nobjective = 'rate >= 0'
        edges = [{ from = 'p', weight = -2, to = 'p' }, { from = 'p', weight = -3, to = 'q' },
        { from = 'q', weight = 1, to = 'p' }]";
    let spec = "inputs = ['a']\noutputs = ['x', 'y']\ninitial = 'p'\nfinal = ['p']
        objective = 'rate >= 0'\ntransitions = [
        { from = 'p', input = 'a', output = 'x', weight = -2, to = 'p' },
        { from = 'p', input = 'a', output = 'y', weight = -3, to = 'p' }]";
    for (text, lap) in [(game, ["q", "p"]), (spec, ["a", "x"])] {
        let case = case(text);
        assert_eq!(texts(&case.json["story"]["lap"]["moves"]), lap);
        assert_eq!(case.json["repairs"][0]["objective"], "rate >= -1");
    }
}

#[test]
fn an_average_that_fails_only_on_a_prefix_is_repaired_by_a_rate() {
    let case = case(
        "inputs = ['a']\noutputs = ['x']\nassume = []\nvariables = { warm = 'bool' }
        measure = 'avg'\nobjective = 'value >= -2'
        rules = [{ input = 'a', output = 'x', weight = 'warm ? -1 : -5', then = 'warm = true' }]",
    );
    assert_says(&case, &["`avg` judges every prefix", "`rate >= -2` is realizable"]);
    assert!(kinds(&case).contains(&"rate"));
}

/// Eve's only way to keep a bound is to stop the play.
#[test]
fn a_bound_that_is_kept_only_by_a_trick_is_not_offered() {
    let text = "inputs = ['a']\noutputs = ['work', 'stop']\nvariables = { on = 'bool init true' }
        assume = 'on'\nobjective = 'value >= 0'\nrules = [
        { input = 'a', output = 'work', weight = -1 },
        { input = 'a', output = 'stop', weight = -5, then = 'on = false' }]";
    let lost = case(text);
    assert!(!kinds(&lost).contains(&"bound") && lost.omits("`value >= -5`, is not offered"));
    assert_says(&case(&text.replace(">= 0", ">= -5")), &["leave Adam without an input"]);
}

#[test]
fn a_forbid_that_reads_what_eve_chose_is_repaired_by_a_contract() {
    let stray = read("faults/domain/stray-interrupt.toml");
    let keys = ["", "final = 'running >= 0'\ndomain = 'partial'\nmeasure = 'avg'\n"];
    for keys in keys {
        let case = case(&format!("{keys}{stray}"));
        assert_says(&case, &["A `forbid` reads what Eve chose", "As a contract (`assume = []`)"]);
        assert_eq!(kinds(&case)[0], "contract");
        let kind = &case.explanation.repairs[0].problem.model.kind;
        assert!(kind.is_contract());
        assert_eq!(kind.steps_per_round(), if keys.is_empty() { 1 } else { 2 });
    }
    let unanswered = case(&stray.replace("output = \"ack\",", "output = 'ack', when = 'd > 2',"));
    assert!(!unanswered.printed.contains("As a contract"), "{}", unanswered.printed);
}

#[test]
fn a_yes_shows_the_input_that_dropped_out() {
    let weak = read("faults/domain/weak-pump.toml");
    assert_says(&case(&weak), &["Nothing is asked of Eve on the input", "inflow(3)"]);
    let meant = load(&format!("domain = 'partial'\n{weak}"), &Options::default());
    assert!(explained(&meant).sections(&meant, &Folds::default(), Layout::Page).is_empty());
}

#[test]
fn a_smaller_whole_is_a_repair_but_not_one_that_leaves_adam_no_choice() {
    let text = |capacity| {
        format!(
            "inputs = ['pour(a: 0..jug, b: 0..jug)']\noutputs = ['ok']\nassume = 'a + b = jug'
            parameters = {{ jug = 3 }}\nvariables = {{ most = '0..9' }}\nalways = 'most <= {capacity}'
            rules = [{{ input = '*', output = 'ok', then = 'most = max(a, b)' }}]"
        )
    };
    assert_says(&case(&text(2)), &["Set `jug = 2`"]);
    assert_says(&case(&text(0)), &["`jug = 0` is not offered: Adam can then only say `pour(0,0)`"]);
}

const QUEUE: &str = "inputs = ['job(n: 0..1)']\noutputs = ['wait', 'serve']\nalways = 'queue < 3'
    variables = { queue = '0..4', busy = 'bool' }\nevery_round = 'busy = (n = 1)'\nrules = [
    { input = '*', output = 'wait', then = 'queue += n' },
    { input = '*', output = 'serve', when = 'n = 0', then = 'queue = max(queue - 1, 0)' }]\n";

#[test]
fn an_assumption_that_rules_out_nothing_is_named_and_so_are_the_updates() {
    let case = case(&format!("{QUEUE}assume = {{ spaced = 'n > 1 => !busy' }}"));
    let updates =
        "`queue` is set by `queue += n` (the rule on line 7) and `queue = max(queue - 1, 0)`";
    assert_says(&case, &["No input is ever ruled out by the assumption `spaced`", updates]);
}

#[test]
fn a_yes_says_if_every_play_runs_out_of_inputs() {
    let warning = "No play lasts more than 1 round";
    assert_says(&case(&format!("{QUEUE}assume = 'n = 1 & !busy'")), &[warning]);
    let meant = case(&format!("{QUEUE}assume = 'n = 1 => !busy'"));
    assert!(!meant.printed.contains("No play lasts") && !meant.printed.contains("ever ruled out"));
}
