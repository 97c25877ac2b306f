//! The Strategy view, the charts of variables, and going to a condition.

use insta::assert_snapshot;

use super::{Harness, open};
use crate::format::{Options, Source};
use crate::tui::LoadRequest;

/// A tank that loses up to two units a round, and must not run dry.
const TANK: &str = r#"
objective = "value >= -2"
measure = "avg"
inputs = ["use(0..2)"]
outputs = ["wait", "fill"]
final = "level > 0"
variables = { level = "0..5 init 4", pump = "{off, on}", low = "bool" }
rules = [
  { input = "use(n)", output = "wait", then = "level = max(0, level - n), pump = off, low = level - n < 3" },
  { input = "use(n)", output = "fill", weight = -3, then = "level = 5, pump = on, low = false" },
]"#;
const POLICY: &str = r#"
kind = "policy"
rules = [{ input = "use(n)", when = "level - n < 2", output = "fill" }, { output = "wait" }]"#;

fn tank(against: Option<&str>) -> Harness {
    let request = LoadRequest::new(Source::from_text("tank.toml", TANK), Options::default());
    let against = against.map(|text| Source::from_text("mine.toml", text).into());
    Harness::new(Some(LoadRequest { against, ..request }))
}

#[test]
fn variables_are_charted_and_traced() {
    let mut harness = tank(Some(POLICY));
    harness.press("glevel = 2\n").shows("has 1 round").press("j\nj\n\nt]");
    assert_snapshot!("numbers", harness.screen());
    harness.press("]").shows("pump = ").shows("on│").press("]").shows("true│").shows("false│");
    harness.press("]").shows("State ─").press("[").shows("low = ").press("\x1b").shows("State ─");
}

#[test]
fn a_policy_under_test_shows_the_rules_that_fire() {
    let mut harness = tank(Some(POLICY));
    harness.press("jj\n3");
    assert_snapshot!("policy", harness.screen());
    harness.press("t").shows("Your strategy, ").press("/level=5\n").shows("`level=5 pump=on");
}

#[test]
fn learned_rules_can_be_played_against_and_saved() {
    let mut harness = tank(None);
    harness.press("jj\njj\n").type_ahead("3").shows("Looking for short rules");
    harness.settle().shows("A winning policy").shows("a lets the rules play");
    harness.press("a").shows("These rules now play Eve").press("jj\n");
    harness.shows(" answered `use(2)` with").shows("The rules play Eve");
    assert!(!harness.screen().contains("has not kept"));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tank.policy.toml");
    std::fs::write(&path, TANK).unwrap();
    let save = format!("s{}\n", path.display());
    harness.press(&save).shows("Not saved");
    std::fs::remove_file(&path).unwrap();
    harness.press(&save).shows("Saved ").press(&save).shows("Saved ");
    tank(Some(&std::fs::read_to_string(&path).unwrap())).shows("HOLDS");
}

#[test]
fn a_condition_is_reached_refuted_or_corrected() {
    let mut harness = tank(Some(POLICY));
    harness.press("glevel = 5 & pump = on\n").shows("against the strategy has 2 rounds");
    harness.press("glevel = 1\n").shows("There is none: no play against the strategy");
    harness.press("glevel > 5\n").shows("holds in no state");
    harness.press("glevle = 1\n").shows("did you mean `level`?").shows("^^^^^");
    open("lookahead", "value >= 6").press("bgstate = q3\n").shows("you move for both sides");
}

#[test]
fn a_search_without_end_stops_at_esc_and_claims_no_proof() {
    let mut harness = tank(None);
    harness.press("sglevel = 0");
    harness.type_ahead("\n").until(|it| it.explorer().is_goto_pending());
    harness.shows("Esc stops").press("\x1b");
    assert!(!harness.screen().contains("There is none"));
}

#[test]
fn watching_stops_at_the_condition() {
    let mut harness = tank(Some(&POLICY.replace("level - n < 2", "level < 5")));
    // The tank is filled in the first round, and the pump is off again after the second.
    harness.press("wglevel = 5 & pump = off\n").shows("Watching until `level = 5 & pump = off`");
    for _ in 1..40 {
        harness.wait(1).settle();
    }
    harness.shows("Stopped, because `level = 5 & pump = off` holds");
    assert_eq!(harness.explorer().history.cursor(), 4);
}

#[test]
fn a_move_beside_the_rules_is_answered_by_them() {
    let mut harness = tank(None);
    harness.press("3").shows("The checker accepts these rules").press("jj\n");
    harness.shows("The rules play Eve").press("1").shows("of the policy says so");
    harness.press("3a").shows("its own strategy again");
}

#[test]
fn the_marks_follow_a_play_that_has_left_the_rules() {
    // The user fills the tank where the rules wait.
    let mut harness = tank(Some(POLICY));
    harness.press("bjj\nj\n3jj").shows("has not kept to these rules").shows("level=5 pump=on");
    harness.shows("● Rule 2 answers `use(2)` with `wait`").shows("Rule 2 would answer");
    let counting = POLICY.replace("rules =", "variables = { idle = \"bool\" }\nrules =");
    let mut harness = tank(Some(&counting.replace("\"wait\"", "\"wait\", then = \"idle = true\"")));
    harness.press("bjj\nj\n3jj").shows("the marks follow their own answers");
    harness.shows("level=2 pump=off low=true idle=true").shows("● Rule 1 answers `use(2)`");
}

#[test]
fn an_ended_play_names_keys_of_this_view() {
    let mut harness = open("tariffs", "");
    harness.press("3\n");
    harness.wait(1).settle().press("\n").shows("The play is over").shows("and Home");
    harness.press("u").shows("Your move, Adam");
}

#[test]
fn rules_that_only_number_states_give_way_to_the_table() {
    let mut harness = open("hidden-coin", "");
    harness.press("3").shows("Eve's strategy, 3 states").shows("No simple policy was found");
    harness.press("r").shows("A winning policy, 3 rules");
}
