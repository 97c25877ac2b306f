//! The picture of the state, its scene, and the source beside the play.

use insta::assert_snapshot;
use ratatui::style::Color;

use super::{Harness, open, open_text};
use crate::tui::Look;

const VALVE: &str = "inputs = ['dry', 'rain']\noutputs = ['shut', 'open']
variables = { level = '0..4', mode = '{calm, wet, storm}', lamp = 'array 1..3 of bool' }
assume = { rain_stops = 'input = rain => mode != storm' }
always = { no_flood = 'level < 4' }
every_round = 'mode = (input = dry ? calm : mode = calm ? wet : storm), lamp[2] = (output = open)'
[[rules]]\ninput = '*'\noutput = 'shut'\nthen = 'level = min(level + (input = rain ? 2 : 0), 4)'
[[rules]]\ninput = '*'\noutput = 'open'\nwhen = 'level > 0 & input = dry'\nthen = 'level = 0'\n";

fn valve(more: &str) -> Harness {
    let mut harness = open_text("valve.toml", &format!("{VALVE}{more}"));
    harness.press("brk");
    harness
}

#[test]
fn whole_screens_read_the_same_without_colour() {
    let cases = [
        ("robot", "brj\njj\n\njj"),
        ("pump", "brjjjj\n\njjjjj\nF"),
        ("k-server", "brjjj\n"),
        ("pump", "5"),
    ];
    for (index, (model, keys)) in cases.into_iter().enumerate() {
        for size in [(80, 24), (140, 40)] {
            let mut harness = open(model, "");
            harness.size = size;
            let coloured = harness.press(keys).screen();
            assert!(harness.frame().content.iter().any(|cell| cell.fg != Color::Reset));
            harness.look = Look { is_ascii: false, is_colourless: true };
            assert!(harness.frame().content.iter().all(|cell| cell.fg == Color::Reset));
            assert_eq!(harness.screen(), coloured);
            assert_snapshot!(format!("{index}_{model}_{}", size.0), coloured);
            harness.look.is_ascii = true;
            assert_eq!(harness.screen().matches('?').count(), coloured.matches('?').count());
        }
    }
}

#[test]
fn each_kind_of_variable_has_its_shape_and_the_chosen_move_its_ghost() {
    let mut harness = valve("");
    harness.shows("│·········✗✗✗").shows("[calm] wet  storm").shows("○ ○ ○").shows("4 no_flood");
    harness
        .press("j\n")
        .shows("│▒▒▒▒▒▒···✗✗✗")
        .shows("0 → 2")
        .shows("calm → wet")
        .shows("4→2 no_flood");
    harness.press("\nj").shows("│██████▒▒▒✗✗✗").shows(" calm [wet] storm").shows("← calm");
    harness.press("\n").shows("2→✗ no_flood").shows("breaks no_flood");
}

#[test]
fn a_move_that_loses_later_says_what_fails() {
    let mut harness = open("robot", "");
    harness.size = (200, 40);
    harness.press("br");
    // At the charger, the fourth answer is to wait.
    for _ in 0..10 {
        harness.press("\njjj");
        if harness.screen().contains("`go(wait)` loses in") {
            break;
        }
        harness.press("\n");
    }
    harness.shows("Against Eve's best effort, Adam ").shows("the guarantee `");
}

#[test]
fn the_source_lights_the_rule_or_shows_what_is_false() {
    let mut harness = valve("");
    harness.press("j\nF").shows("the rule that would fire for shut").shows(" 7► [[rules]]");
    harness
        .press("j")
        .shows("what bars open")
        .shows("14► when")
        .shows("✗ false: `level > 0` (level=0)");
    harness.press("k\n").shows("the rule that fired for shut");
    harness.press("E").shows("not read from a file").press("\x1b").shows("State");
}

#[test]
fn a_scene_is_text_and_a_late_mistake_in_it_has_its_line() {
    let mut harness = valve("[scene]\ncells = [{ text = \"\\u001b[2J{4 / (2 - level)}\" }]");
    assert!(!harness.shows("[2J2").screen().contains('\x1b'));
    harness.press("j\n\n").shows("Line 17: this divides by zero");
}

#[test]
fn a_rivals_scene_stands_beside_eves() {
    let mut harness = open("paging", "");
    harness.press("brjj\n\n").shows("Rival ").shows(" 1  [2] [3]  Eve          [1]  2  [3]");
    harness.size = (140, 40);
    harness.shows("rival {1,3}");
}

#[test]
fn the_header_leaves_out_what_does_not_fit_and_cuts_nothing() {
    for source in crate::format::gallery::examples() {
        let request = crate::tui::LoadRequest::new(source, crate::format::Options::default());
        let screen = Harness::new(Some(request)).screen();
        let header: String = screen.lines().take(2).collect();
        assert!(!header.contains('…') && header.contains("5 Map"), "{header}");
    }
}
