//! Contracts, rates and inputs that drop out, on the screen.

use insta::assert_snapshot;

use super::{Harness, open_text};

const PUMP: &str = include_str!("../../../tests/contracts/pump.toml");

fn driver() -> Harness {
    open_text("driver.toml", include_str!("../../../tests/contracts/driver.toml"))
}

#[test]
fn an_input_that_drops_out_is_marked_before_and_after_it_is_played() {
    let text = include_str!("../../../tests/faults/domain/weak-pump.toml");
    let mut harness = open_text("weak-pump.toml", text);
    harness.shows("REALIZABLE  but an input drops out").shows("inflow(3) inflow(3) inflow(3)");
    assert_snapshot!("drops_out", harness.press("jjj\njjj\njjj\njjj").screen());
    harness.press("\n").shows("Eve wins by default").shows("write a contract");
    harness.press("4").shows("Nothing is asked of Eve on the input");
}

#[test]
fn an_input_that_leaves_the_domain_for_now_is_marked_too() {
    let text = "inputs = ['calm', 'storm']\noutputs = ['wait']\nfinal = 'dry'
        variables = { dry = 'bool init true' }
        rules = [{ input = '*', output = 'wait', then = 'dry = (input = calm)' }]";
    open_text("storm.toml", text)
        .press("j")
        .shows("storm off domain")
        .shows("`final` fails at `dry`");
    let mut meant = open_text("storm.toml", &format!("domain = 'partial'\n{text}"));
    assert!(!meant.press("j").screen().contains("off domain"));
}

#[test]
fn inputs_that_are_ruled_out_are_listed_and_cannot_be_played() {
    let mut harness = driver();
    assert_snapshot!("ruled_out", harness.press("jjj").screen());
    harness.press("\n").shows("That cannot be played").shows("`no_stray_interrupt`");
    assert_eq!(harness.explorer().history.cursor(), 0);
}

#[test]
fn a_long_list_of_inputs_that_are_ruled_out_scrolls() {
    let text = "inputs = ['pour(a: 0..9, b: 0..9)']\noutputs = ['ok']\nassume = 'a + b = 9'
        rules = [{ input = '*', output = 'ok' }]";
    let mut harness = open_text("pour.toml", text);
    harness.press("G").shows("1/10 +90✗").type_ahead(&"j".repeat(120));
    harness.shows("✗90/90").shows("►✗ pour(9,9) ruled out by a + b = 9");
}

#[test]
fn a_guarantee_is_named_before_and_after_it_breaks() {
    let mut harness = driver();
    assert_snapshot!("breaks_a_guarantee", harness.press("s\n\n\n\n\n\n\n\n").screen());
    harness.press("\n").shows("Adam wins: the guarantee `on_time`").shows("contract broken");
}

#[test]
fn no_view_of_a_contract_speaks_of_a_domain() {
    let mut harness = driver();
    harness.size = (140, 60);
    for keys in ["", "\n", "s", "jjj\n", "=", "?", "\x1b3", "t", "v", "4"] {
        let screen = harness.press(keys).screen();
        let word = ["domain", "accepted", "final"].into_iter().find(|word| screen.contains(word));
        assert_eq!(word, None, "{screen}");
    }
}

#[test]
fn a_hollow_win_is_shown_with_the_verdict() {
    let text = "inputs = ['job']\noutputs = ['wait', 'shut']\nassume = 'up'\nalways = 'queue < 2'
        variables = { queue = '0..2', up = 'bool init true' }
        rules = [{ input = 'job', output = 'wait', then = 'queue += 1' },
                 { input = 'job', output = 'shut', then = 'up = false' }]";
    let mut harness = open_text("shutdown.toml", text);
    harness
        .shows("but the win is hollow")
        .press("?")
        .shows("Warning: Adam has no input")
        .press("\x1b");
    harness.press("sj").shows("no input left").press("\n").shows("You win by default");
}

#[test]
fn a_rate_has_a_gauge_of_its_credit() {
    let mut tight = open_text("pump.toml", &PUMP.replace("rate >= -3", "rate >= -19/8"));
    tight.shows("0 of 19/2");
    assert_snapshot!("rate", tight.press("*\n*\n*\n").screen());
    let mut lost = open_text("pump.toml", &PUMP.replace("rate >= -3", "rate >= -2"));
    lost.press("\n").shows("no credit is enough").shows("Adam is winning");
    lost.shows("tightest: rate >= -19/8");
}
