//! Many moves: picking by arguments, moves that are alike, and the machine's random play.

use std::time::Duration;

use super::{open, open_text};
use crate::model::Player;

#[test]
fn a_move_is_picked_one_argument_at_a_time() {
    let mut harness = open("buckets", "");
    harness.shows("pick add[1]").shows("►pour(0,…) 56 moves");
    harness.press("jj\n").shows("pick add[2]").shows("►pour(2,0,…)");
    harness.press("u").shows("►pour(2,…)").press("\nj\n").shows("►pour(2,1,0,0,2)").press("j\n");
    assert_eq!(harness.explorer().history.word(Player::Adam), ["pour(2,1,0,1,1)"]);
    harness.press("G").shows("1/126");
}

#[test]
fn moves_with_one_effect_share_a_row() {
    let text = "inputs = ['go(n: 1..9)']\noutputs = ['ok']\nvariables = { x = '0..2' }
        rules = [{ input = '*', output = 'ok', then = 'x = n % 3' }]";
    let mut harness = open_text("thirds.toml", text);
    harness.press("j").shows("►go(2) (2 alike)").shows("The same effect: `go(5)` and `go(8)`.");
    assert_eq!(harness.explorer().menu().rows.len(), 3);
}

#[test]
fn a_random_adam_keeps_the_assumptions_and_never_beats_the_best_eve() {
    let mut harness = open("robot", "");
    harness.press("Aw");
    for _ in 0..200 {
        harness.wait(1).settle();
    }
    let history = &harness.explorer().history;
    let inputs: std::collections::BTreeSet<_> = history.word(Player::Adam).into_iter().collect();
    assert!(history.cursor() >= 200 && !history.has_ended() && inputs.len() == 3);
    harness.press("A");
    for _ in 0..200 {
        harness.wait(1).settle();
    }
    assert_eq!(harness.explorer().history.winner(), Some(Player::Adam), "a random Eve loses");
}

#[test]
fn the_speed_sets_the_pause_between_moves() {
    let mut harness = open("robot", "");
    harness.press("+").shows("waits 225 ms").press("w");
    assert_eq!(harness.explorer().next_wakeup(), Some(harness.now + Duration::from_millis(225)));
}
