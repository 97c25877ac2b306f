//! The Sweep view: its plots, its keys and its jobs.

use crossterm::event::{Event as Input, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use insta::assert_snapshot;

use super::{Harness, open, open_text};
use crate::tui::Look;
use crate::tui::event::Event;

fn tolls() -> Harness {
    open_text("tolls.toml", include_str!("../../../tests/models/tolls.toml"))
}

#[test]
fn the_tightest_bound_is_plotted_with_the_flip() {
    assert_snapshot!(open("ski-rental", "ratio <= 7/4").press("4l").screen());
}

#[test]
fn verdicts_and_refusals_differ_without_colour_and_in_ascii() {
    let mut harness = tolls();
    harness.look = Look { is_ascii: true, is_colourless: true };
    assert_snapshot!(harness.press("4r-1..9\nvvvvv").screen());
}

#[test]
fn what_is_no_number_has_a_lane_of_its_own() {
    open("paging", "").press("4r1..2\nvvvvv").shows("The tightest regret").shows("no bound ┤");
    let request = super::example("ski-rental", None);
    let mut hurried = Harness::with_timeout(Some(request), Some(std::time::Duration::ZERO));
    hurried.press("4").shows("unknown ┤").shows("UNKNOWN, because the time ran out");
    tolls().press("4rgap=0..1\nh\n").shows("refused ┤").shows("cannot be played");
}

#[test]
fn enter_plays_the_value_and_the_plot_is_kept() {
    let mut harness = open("ski-rental", "");
    harness.press("4ll\n").shows("[price=6]").shows("regret <= 5").shows("Playing with price=6");
    harness.type_ahead("4").shows("8 values").shows("price = 6 (in play)");
    assert!(!harness.app.is_answering());
}

#[test]
fn another_change_of_the_model_solves_the_values_again() {
    let mut harness = tolls();
    harness.press("4").shows("days = 4 (in play): the tightest bound is value >= -");
    harness.press("ppass=1\n").shows("the tightest bound is value >= -2");
}

#[test]
fn a_click_chooses_a_value_and_a_second_plays_it() {
    let mut harness = open("ski-rental", "");
    harness.press("4");
    let kind = MouseEventKind::Down(MouseButton::Left);
    let click = MouseEvent { kind, column: 76, row: 9, modifiers: KeyModifiers::NONE };
    for expected in ["price = 8: the tightest bound is regret <= 7.", "[price=8]"] {
        harness.frame();
        harness.handle(Event::Terminal(Input::Mouse(click)));
        harness.settle().shows(expected);
    }
}

#[test]
fn leaving_cancels_the_work_and_coming_back_goes_on() {
    let mut harness = tolls();
    harness.type_ahead("4rpass=1..500\n1").settle();
    harness.type_ahead("4").shows("solving: ").settle().shows("500 values");
}

#[test]
fn slips_and_models_without_parameters_get_advice() {
    open("ski-rental", "")
        .press("4r9..1\n")
        .shows("`1..9`?")
        .press("rprize=1..2\n")
        .shows("`price`?");
    open("lookahead", "").press("4\nrvj").shows("`parameters = { price = 4 }`");
}
