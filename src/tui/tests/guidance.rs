//! What the Play view says to guide the user: ranks, arithmetic and the first words.

use super::{Harness, open, open_text};
use crate::tests::known::read;

#[test]
fn the_first_screen_says_what_to_try_and_ranks_the_moves() {
    let mut harness = open("lookahead", "value > 6");
    harness.shows("You are Eve").shows("the sum of the weights is above 6").shows("Energy is how");
    harness.shows("c -2 →q0  loses in 3                  4 ");
    harness.shows("d +2 →q4 ★loses in 1                  6 ");
    harness.press("*").shows("`d` loses in 1 round; the best value left is 6 (★ best defence)");
    assert!(!harness.press("k\n").screen().contains("You are Eve"));
}

#[test]
fn the_thermostat_shows_what_each_move_changes_and_why_one_is_rejected() {
    let mut harness = open_text("thermostat.toml", &read("models/thermostat.toml"));
    harness.shows("no amount is enough").shows("batt →temp=21 soc=1").shows("★loses in 39 -39/32");
    harness.press("jjj").shows("`charge` is rejected at once: ");
    harness.press("=").shows("energy before + weight - bound").shows("0 + 0 - (-1) = 1");
}

#[test]
fn adam_sees_how_near_each_move_gets() {
    open("lookahead", "value >= 4")
        .shows("q3 ★loses                  2 spare")
        .shows("q1  loses                  8 spare");
    // A page that is in the cache keeps Eve at the bound, but only because nothing happens.
    let mut paging = open("paging", "");
    paging.shows("request(1)  loses     0 spare in 1").shows("request(3) ★loses     0 spare in 2");
    paging.press("j").shows("`request(2)` loses, and the round can leave all as it is.");
}

#[test]
fn a_discounted_weight_has_its_worth_and_each_gap_its_arithmetic() {
    let mut harness = open("savings", "");
    harness.press("b\n").shows("cash +4 (1)").shows("Its weight +4 is worth 1 now");
    harness.press("\n=").shows("rival ripe").shows("-2 / (1/2) - 4 + 0 = -8");
    assert!(!harness.press("\x1b").screen().contains("rival ripe"));
}

#[test]
fn a_ratio_is_not_called_a_regret_while_the_best_cost_is_0() {
    open("paging", "").shows("best   0, no ratio");
}

#[test]
fn the_end_of_a_lost_play_keeps_the_best_value_in_sight() {
    open("lookahead", "regret <= 4").press("s\n\n\n\n\n").shows("Adam wins").shows("best   ");
}

#[test]
fn a_hidden_game_announces_a_critical_moment_that_was_passed() {
    open("hidden-coin", "").press("\n\n").shows("Eve passed a critical moment in round 2");
}

#[test]
fn a_ranking_keeps_no_frame_waiting_and_is_dropped_by_the_next_move() {
    let mut harness = open("lookahead", "value > 6");
    harness.press("b").type_ahead("\n").until(|it| it.explorer().is_ranking());
    // The position before it has its figures already.
    assert!(!harness.type_ahead("h").explorer().is_ranking());
    harness.settle().shows("d +2 →q4 ★loses in 1").press("l").shows("wins in 3");
}

/// One round that costs 4, again and again. Both sides are the user's.
fn steady(keys: &str) -> Harness {
    let text = format!(
        "{keys}\ninputs = ['a']\noutputs = ['x']\ninitial = 's'\nfinal = ['s']
        transitions = [{{ from = 's', input = 'a', output = 'x', weight = -4, to = 's' }}]"
    );
    open_text("steady.toml", &text)
}

#[test]
fn whole_rounds_that_count_twice_get_a_note_and_a_figure_by_the_round() {
    let mut average = steady("measure = 'avg'\nobjective = 'value >= -3'");
    average.shows("You are Adam").shows("`value >= -3` means `value >= -6` a round");
    average.shows("`step = \"letter\"` to keep this.");
    average.press("b\n\n").shows("value  -2 ").shows("└round -4 ");
    // In the middle of a round, only the finished ones count.
    average.press("\n").shows("value  -4/3").shows("└round -4 ");
    let mut discounted = steady("measure = 'dsum'\ndiscount = 0.5\nobjective = 'value >= -3'");
    discounted.shows("the discount 1/2 means 1/4 a round").shows("└round discount 1/4");
    discounted.press("b\n").shows("Its weight -4 is worth -1 now");
}

#[test]
fn a_round_as_one_step_counts_once_in_every_figure() {
    let mut average = steady("step = 'round'\nmeasure = 'avg'\nobjective = 'value >= -5'");
    assert!(!average.shows("ahead of -5 a round").screen().contains("Note"));
    average.press("b\n\n\n\n=").shows("value  -4◆  -4◆").shows("energy 2 ");
    let screen = average.shows("At each round").shows("Eve  x  1 + (-4) - (-5) = 2").screen();
    assert!(!screen.contains("└round") && !screen.contains("+ 0 -"), "{screen}");

    let keys = "step = 'round'\nmeasure = 'dsum'\ndiscount = 0.5\nobjective = 'value >= -5'";
    let mut discounted = steady(keys);
    discounted.shows("weights of this round").press("b\n").shows("-4 is worth -2 now");
    discounted.press("\n\n").shows("-4 is worth -1 now");
    discounted.press("\n=").shows("value  -2◆  -3◆").shows("-6 / (1/2) - (-4) = -8");
}

#[test]
fn a_narrow_list_keeps_the_weight_its_worth_and_the_figure() {
    let mut harness = steady("measure = 'dsum'\ndiscount = 0.9\nobjective = 'value >= -30'");
    harness.press("b\n\n\n").shows("x -4 (~-2.62)").shows("worth -6561/2500 (-2.6244) now");
}

#[test]
fn a_play_that_is_lost_at_the_start_says_so() {
    let mut harness = steady("objective = 'value >= 1'");
    harness.shows("the empty input is in the domain").shows("It ended before the first move");
}
