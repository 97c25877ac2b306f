//! What the explorer does while other threads have not answered yet.

use tempfile::TempDir;

use super::{Harness, example, open, open_against, open_text};

/// The path of a trace with these moves, and the new folder that holds it.
fn write_trace(moves: &str) -> (String, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("trace");
    std::fs::write(&path, format!("kind = 'trace'\nmoves = [{moves}]")).unwrap();
    (path.display().to_string(), folder)
}

/// A model that takes `a x` for ever.
fn endless(goal: &str) -> Harness {
    let text = format!(
        "inputs = ['a']\noutputs = ['x']\ninitial = 'p'\nfinal = ['p']\n{goal}
        transitions = [{{ from = 'p', input = 'a', output = 'x', to = 'p' }}]"
    );
    open_text("endless.toml", &text)
}

#[test]
fn a_slow_trace_comes_in_slices_and_can_be_stopped_without_loss() {
    let (path, folder) = write_trace("{ repeat = ['a', 'x'], times = 240 }");
    let copy = folder.path().join("copy").display().to_string();
    let mut harness = endless("measure = 'dsum'\ndiscount = '1e-200'");
    harness.type_ahead(&format!("O{path}\n")).until(|it| it.explorer().history.cursor() > 0);
    let arrived = harness.explorer().history.cursor();
    harness.shows(&format!("move {arrived} of 480. Esc stops here"));
    harness.type_ahead("hu\nr\x1b").settle().shows("The rest of the trace was left out");
    assert_eq!(harness.explorer().history.line().len(), arrived + 1);
    harness.press(&format!("RS{copy}\n")).shows("Saved 480 moves");
    assert_eq!(harness.explorer().findings.evaluations.len(), 481);
}

#[test]
fn an_astronomical_trace_stops_when_the_play_is_full() {
    let (path, _folder) = write_trace("{ repeat = ['a', 'x'], times = 1000000000000 }");
    let mut harness = endless("");
    harness.type_ahead(&format!("O{path}\n")).until(|it| it.explorer().notice.is_some());
    harness.shows("the trace stops after 200000 moves: a play holds no more");
}

#[test]
fn keys_that_are_typed_ahead_wait_for_the_file() {
    let (path, folder) = write_trace("'a', 'c', 'a', 'd'");
    let copy = folder.path().join("copy");
    let mut harness = open("lookahead", "");
    harness.type_ahead(&format!("O{path}\nhS{}\nq", copy.display()));
    assert!(!copy.exists() && !harness.app.has_quit);
    harness.settle();
    assert_eq!(harness.explorer().history.cursor(), 3);
    assert!(std::fs::read_to_string(copy).unwrap().contains(r#""a", "c", "a", "d""#));
    assert!(harness.app.has_quit);
}

#[test]
fn esc_gives_up_a_file_that_has_not_been_read_yet() {
    let (path, _folder) = write_trace("'a', 'c'");
    let mut harness = open("lookahead", "");
    harness.press(&format!("O{path}")).type_ahead("\n\x1b").receive().settle();
    assert_eq!(harness.explorer().history.line().len(), 1);
}

#[test]
fn a_move_that_arrives_after_an_undo_is_not_played() {
    let mut harness = open("lookahead", "");
    harness.type_ahead("\nu").settle();
    let history = &harness.explorer().history;
    assert_eq!((history.cursor(), history.line().len()), (0, 2));
}

#[test]
fn the_strategy_view_says_nothing_of_a_position_that_it_has_not_followed() {
    let mut harness = open_against("lookahead", Some("value >= 6"), "always-d");
    harness.press("j\n3t").shows("lead to `done`");
    harness.type_ahead("h").shows("Following the trace").settle().shows("lead to `going`");
}

#[test]
fn a_stopped_solve_names_the_flag_that_would_let_it_go_on() {
    let mut request = example("paging", None);
    request.options.names.timeout = "--patience";
    let mut harness = Harness::with_timeout(Some(request), Some(std::time::Duration::ZERO));
    let remedy = "because the time ran out (raise --patience).";
    harness.shows(remedy).press("2").shows(remedy).press("3").shows(remedy);
}
