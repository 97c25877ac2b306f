//! The first screen of the Why view, and its keys.

use std::fs;

use super::{Harness, open};
use crate::format::{Options, Source};
use crate::model::Budget;
use crate::tui::LoadRequest;

const CHARGER: &str = include_str!("../../../tests/models/ev-charger.toml");
const LIFTS: &str = include_str!("../../../tests/models/two-lifts.toml");

/// The Why view of a realizable `model`, after a slip that writes `wrong` for `right`.
fn after_slip(model: &str, settings: &[&str], [right, wrong]: [&str; 2]) -> Harness {
    assert_eq!(model.matches(right).count(), 1);
    let settings = settings.iter().map(|&setting| setting.to_owned()).collect();
    let options = Options { settings, ..Options::default() };
    let opened = |text| {
        Harness::new(Some(LoadRequest::new(Source::from_text("test.toml", text), options.clone())))
    };
    opened(model).shows(" REALIZABLE");
    let mut harness = opened(&model.replace(right, wrong));
    assert_eq!(harness.size, (80, 24));
    harness.press("2").shows("UNREALIZABLE");
    harness
}

const SMALL_LIFTS: [&str; 3] = ["floors=5", "shift=6", "slack=6"];

#[test]
fn the_first_screen_names_the_rule_with_a_mistyped_cost() {
    after_slip(CHARGER, &[], ["weight = -1\n", "weight = -10\n"])
        .shows("line 32: cheap / slow when t < hours & soc < cap, weight -10");
}

#[test]
fn the_first_screen_names_the_variable_of_a_forgotten_update() {
    let mut harness = after_slip(CHARGER, &[], ["cut = true, ", ""]);
    harness
        .shows("No rule ever changes `cut` (always false).")
        .shows("It works with `target = 4`.");
    harness.size = (80, 60);
    assert!(!harness.screen().contains("everywhere"), "then `peak` would never arrive");
}

#[test]
fn the_first_screen_names_a_guard_that_is_off_by_one() {
    let slip = ["n < shift & f >= a", "n < shift - 1 & f >= a"];
    after_slip(LIFTS, &SMALL_LIFTS, slip).shows("Guards that block Eve").shows("- 1` (line 23)");
}

#[test]
fn the_first_screen_shows_a_weight_with_the_wrong_variable() {
    after_slip(LIFTS, &SMALL_LIFTS, ["-max(f - b, b - f)", "-max(f - a, b - f)"])
        .shows("line 23: call(f) / sendB when n < shift & f >= a, weight -max(f - a, b");
}

#[test]
fn values_that_put_a_rule_out_of_use_are_no_repair() {
    let mut harness = open("buffer", "");
    harness.size = (100, 50);
    harness.press("2").shows("`size = 0` is not offered").shows("It works with `spill = 2`.");
    assert!(!harness.screen().contains("Set `size"));
}

#[test]
fn enter_moves_on_to_a_horn_and_plays_it() {
    let mut harness = open("lookahead", "best");
    harness.press("2\n").shows("►   Answering `c`").press("\n").shows("Adam   a   a   a   b");
}

#[test]
fn the_line_of_an_edit_tries_its_repair() {
    let mut harness = open("thermostat", "value >= -1");
    harness.press("2");
    for _ in 0..60 {
        if !harness.screen().contains("►     after line") {
            harness.press("j");
        }
    }
    harness.press("\n").shows("To keep it, edit the file").press("R2").shows("►     after line");
}

#[test]
fn d_shows_the_core() {
    open("lookahead", "best").press("2d").shows("Core").shows("Trace");
}

#[test]
fn the_tree_unfolds_on_request_and_leads_to_a_shared_row() {
    let text = include_str!("../../../tests/models/thermostat.toml");
    let request = LoadRequest::new(Source::from_text("test.toml", text), Options::default());
    let mut harness = Harness::new(Some(request));
    harness.size = (140, 60);
    assert!(!harness.press("2").screen().contains("goes on as"));
    harness.press("*").shows("► - Adam w(cold)");
    let chosen = |harness: &mut Harness| {
        harness.screen().lines().find(|line| line.starts_with('►')).unwrap().to_owned()
    };
    for _ in 0..30 {
        if !chosen(&mut harness).contains("goes on as") {
            harness.press("j");
        }
    }
    let reference = chosen(&mut harness);
    let last_choice = reference.trim_end_matches('`').rsplit([' ', '`']).next().unwrap();
    let shared = chosen(harness.press("l"));
    assert!(shared.contains(&format!("Eve {last_choice},")) && !shared.contains("=>"), "{shared}");
}

const PUMP: &str = include_str!("../../../tests/contracts/pump.toml");

#[test]
fn the_first_screen_names_the_guarantee_and_the_guard_of_a_fatal_input() {
    after_slip(PUMP, &[], ["air = clear &", "air = gas &"])
        .shows("The fatal input `(repeat mine(2,clear), 10 times)`")
        .shows("`off`: the guarantee `dry_feet` (line 24) fails at `level < flood`")
        .shows("`on`: the rule on line 31 fails at `air = gas` (air=clear)")
        .press("j\n")
        .shows("Adam wins");
}

#[test]
fn a_yes_shows_the_input_that_drops_out() {
    let text = include_str!("../../../tests/faults/domain/weak-pump.toml");
    let request = LoadRequest::new(Source::from_text("test.toml", text), Options::default());
    Harness::new(Some(request)).press("2").shows("An input that drops out").shows("inflow(3)");
}

/// The Why view of the driver with a slip, in a file, with the cursor on the repair that says `words`.
fn on_repair(
    folder: &tempfile::TempDir,
    [right, wrong]: [&str; 2],
    words: &str,
) -> (Harness, String) {
    let text = include_str!("../../../tests/contracts/driver.toml").replace(right, wrong);
    let path = folder.path().join("driver.toml");
    fs::write(&path, &text).unwrap();
    let source = Source::read_within(&path, &Budget::default()).unwrap();
    let mut harness = Harness::new(Some(LoadRequest::new(source, Options::default())));
    harness.press("2");
    for _ in 0..100 {
        if harness.screen().contains(&format!("► {words}")) {
            return (harness, text);
        }
        harness.press("j");
    }
    panic!("no repair says {words}")
}

#[test]
fn one_key_writes_a_repair_into_the_file_and_another_takes_it_out() {
    let slips = [
        (["deadline = 7", "deadline = 6"], "Set `deadline = 7`", "\ndeadline = 7\n"),
        (
            ["device_answers =", "# ="],
            "Assume",
            "\nsuggested = \"busy = latency => input = irq\"\n",
        ),
    ];
    for (slip, words, written) in slips {
        let folder = tempfile::tempdir().unwrap();
        let (mut harness, before) = on_repair(&folder, slip, words);
        let on_disk = || fs::read_to_string(folder.path().join("driver.toml")).unwrap();
        harness.press("a").shows(" REALIZABLE").shows("u undoes it");
        assert!(
            on_disk().contains(written)
                && harness.explorer().opened.request.options.settings.is_empty()
        );
        harness.press("u").shows("UNREALIZABLE");
        assert_eq!(on_disk(), before);
        harness.press("u").shows("No repair has been written");
    }
}

#[test]
fn a_repair_is_not_written_over_a_change_that_was_not_read() {
    let folder = tempfile::tempdir().unwrap();
    let (mut harness, before) =
        on_repair(&folder, ["deadline = 7", "deadline = 6"], "Set `deadline");
    let (path, edited) = (folder.path().join("driver.toml"), before + "# mine\n");
    fs::write(&path, &edited).unwrap();
    harness.press("a").shows("the file has changed since");
    assert_eq!(fs::read_to_string(&path).unwrap(), edited);
}
