//! The Map view.

use super::{open, open_text};

/// Eve can drain 1 and Adam adds up to 2 while `bursts` last, so she is safe below `6 - bursts`.
const TANK: &str =
    "inputs = ['add(n: 0..2)']\noutputs = ['wait', 'drain']\nobjective = 'rate >= -1'
variables = { noise = 'bool', level = '0..6', bursts = '0..2 init 2' }
assume = 'n = 2 => bursts > 0'\nalways = 'level < 6'\ncritical = 'level = 0'
every_round = 'bursts -= (n = 2 ? 1 : 0), noise = !noise'
rules = [
  { input = '*', output = 'wait', then = 'level = min(level + n, 6)' },
  { input = '*', output = 'drain', weight = -1, then = 'level = max(0, min(level + n - 1, 6))' },
]";

/// The signs in the row of the map that has this label, one for each column.
fn row(screen: &str, label: &str) -> String {
    let line =
        screen.lines().find_map(|line| line.trim_start().strip_prefix(&format!("{label} │")));
    line.unwrap_or_else(|| panic!("{screen}")).chars().step_by(6).collect()
}

#[test]
fn the_axes_are_those_that_decide_and_the_cells_say_who_wins() {
    let mut harness = open_text("tank.toml", TANK);
    let screen =
        harness.press("5").shows("level = 0 & bursts = 2").shows("◆ has a critical").screen();
    assert_eq!(["2", "1", "0"].map(|bursts| row(&screen, bursts)), ["████✗✗", "█████✗", "██████"]);
}

#[test]
fn her_move_is_a_capital_where_she_has_no_other() {
    let mut harness = open_text("tank.toml", TANK);
    harness.press("5i").shows("Eve's answer to `add(");
    while !harness.screen().contains("`add(1)`") {
        harness.press("i");
    }
    let screen = harness.shows("drain  capital").screen();
    let forced = |bursts| row(&screen, bursts).find(|sign: char| sign.is_ascii_uppercase());
    assert_eq!(["2", "1", "0"].map(forced), [Some(3), Some(4), Some(5)]);
}

#[test]
fn enter_plays_a_shortest_way_to_a_cell_even_through_blunders() {
    let mut harness = open_text("tank.toml", TANK);
    harness.press("5lllll\n").shows("to `level = 5 & bursts = 2`").shows("has 5 rounds").shows("○");
    assert_eq!(harness.explorer().history.cursor(), 10);
    harness.press("t").shows("held as now").shows("in 0 of 1 state");
}

#[test]
fn a_model_without_variables_has_no_map() {
    open("lookahead", "").press("5vxti\n").shows("Only a model with variables");
}
