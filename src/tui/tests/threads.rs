//! What the explorer does while other threads have not answered yet.

use std::path::Path;

use super::{Harness, example, open, open_text};
use crate::format::gallery;
use crate::tui::LoadRequest;
use crate::tui::explorer::Explorer;

fn explorer(harness: &Harness) -> &Explorer {
    harness.app.explorer.as_ref().unwrap()
}

fn write_trace(folder: &Path, moves: &str) -> String {
    let path = folder.join("trace");
    std::fs::write(&path, format!("kind = 'trace'\nmoves = [{moves}]")).unwrap();
    path.display().to_string()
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
    let folder = tempfile::tempdir().unwrap();
    let path = write_trace(folder.path(), "{ repeat = ['a', 'x'], times = 240 }");
    let copy = folder.path().join("copy").display().to_string();
    let mut harness = endless("measure = 'dsum'\ndiscount = '1e-200'");
    harness.type_ahead(&format!("O{path}\n"));
    while explorer(&harness).history.cursor() == 0 {
        harness.receive();
    }
    let arrived = explorer(&harness).history.cursor();
    harness.shows(&format!("move {arrived} of 480. Esc stops here"));
    harness.type_ahead("hu\nr\x1b").settle().shows("The rest of the trace was left out");
    assert_eq!(explorer(&harness).history.line().len(), arrived + 1);
    harness.press(&format!("RS{copy}\n")).shows("Saved 480 moves");
    assert_eq!(explorer(&harness).findings.evaluations.len(), 481);
}

#[test]
fn an_astronomical_trace_stops_when_the_play_is_full() {
    let folder = tempfile::tempdir().unwrap();
    let path = write_trace(folder.path(), "{ repeat = ['a', 'x'], times = 1000000000000 }");
    let mut harness = endless("");
    harness.type_ahead(&format!("O{path}\n"));
    while explorer(&harness).notice.is_none() {
        harness.receive();
    }
    harness.shows("the trace stops after 200000 moves: a play holds no more");
}

#[test]
fn keys_that_are_typed_ahead_wait_for_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = write_trace(folder.path(), "'a', 'c', 'a', 'd'");
    let copy = folder.path().join("copy");
    let mut harness = open("lookahead", "");
    harness.type_ahead(&format!("O{path}\nhS{}\nq", copy.display()));
    assert!(!copy.exists() && !harness.app.has_quit);
    harness.settle();
    assert_eq!(explorer(&harness).history.cursor(), 3);
    assert!(std::fs::read_to_string(copy).unwrap().contains(r#""a", "c", "a", "d""#));
    assert!(harness.app.has_quit);
}

#[test]
fn esc_gives_up_a_file_that_has_not_been_read_yet() {
    let folder = tempfile::tempdir().unwrap();
    let path = write_trace(folder.path(), "'a', 'c'");
    let mut harness = open("lookahead", "");
    harness.press(&format!("O{path}")).type_ahead("\n\x1b").receive().settle();
    assert_eq!(explorer(&harness).history.line().len(), 1);
}

#[test]
fn a_move_that_arrives_after_an_undo_is_not_played() {
    let mut harness = open("lookahead", "");
    harness.type_ahead("\nu").settle();
    let history = &explorer(&harness).history;
    assert_eq!((history.cursor(), history.line().len()), (0, 2));
}

#[test]
fn the_strategy_view_says_nothing_of_a_position_that_it_has_not_followed() {
    let against = Some(gallery::find("always-d").unwrap().into());
    let request = LoadRequest { against, ..example("lookahead", Some("value >= 6")) };
    let mut harness = Harness::new(Some(request));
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
