//! What the explorer shows after given keys.

use insta::assert_snapshot;

use super::{Harness, example, open, open_against, open_text};
use crate::format::{Options, gallery};
use crate::model::text::printable;
use crate::tui::{LoadRequest, Look};

#[test]
fn views_at_80_by_24() {
    assert_snapshot!("gallery", Harness::new(None).press("j").screen());
    assert_snapshot!("lost_play", open("lookahead", "best").press("j\n\n").screen());
    assert_snapshot!("discounted", open("savings", "").press("\n").screen());
    assert_snapshot!("unsafe_edges", open("buffer", "").screen());
    assert_snapshot!("why", open("courier", "").press("2j").screen());
    assert_snapshot!("strategy", open("ski-rental", "ratio <= 7/4").press("\n\n3t").screen());
    assert_snapshot!("help", open("patrol", "").press("?").screen());
}

#[test]
fn a_large_window_shows_rivals_and_chart() {
    let mut harness = open("paging", "");
    harness.size = (200, 60);
    assert_snapshot!(harness.press("jj\n\n").screen());
}

#[test]
fn ascii_and_colourless_lose_no_sign() {
    let mut harness = open("buffer", "");
    harness.look = Look { is_ascii: true, is_colourless: true };
    assert!(
        harness
            .frame()
            .content
            .iter()
            .all(|cell| cell.symbol().is_ascii() && cell.fg == ratatui::style::Color::Reset)
    );
    assert_snapshot!(harness.screen());
    harness.size = (40, 10);
    harness.shows("too small");
}

#[test]
fn going_back_keeps_the_old_line_as_a_branch() {
    let mut harness = open("lookahead", "value >= 6");
    harness.press("s\n").shows("c??").shows("the synthesized Eve says `d`");
    harness.press("uj\n").shows("has branches").shows("Eve    d");
    harness.press("n").shows("c??").press("hh");
    let blame = "`c` in round 1 threw the win away";
    assert!(!harness.screen().contains(blame));
    harness.press("x").shows(blame);
}

#[test]
fn a_repair_is_tried_in_memory_and_a_tree_row_is_played_from() {
    let mut harness = open("lookahead", "best");
    harness.press("2jjjjjjjjjj\n").shows("(repaired)").shows(" REALIZABLE  regret <= 4");
    harness
        .press("R")
        .shows("UNREALIZABLE  best")
        .press("2")
        .shows("► Ask for `regret <= 4`.")
        .press("jj\n")
        .shows("Adam   a   a")
        .shows("Your move, Eve");
}

#[test]
fn goal_and_parameters_change_without_leaving() {
    let mut harness = open("ski-rental", "");
    harness
        .press("pprice=10\n")
        .shows("regret <= 9 (sum)")
        .press("oratio <= 1.5\n")
        .shows("tightest: ratio <= 19/10");
    harness
        .press("Mavg\n")
        .shows("needs the measure `sum`")
        .press("\x1bobest\nD1/3\n")
        .shows("best (dsum 1/3)");
}

#[test]
fn a_blindfolded_eve_sees_observations_until_the_reveal() {
    let mut harness = open("hidden-coin", "value >= 0");
    harness.press("\n").shows("You see covered").shows("Adam   covered");
    assert_eq!(
        harness.screen().matches('●').count(),
        1,
        "only the legend has the mark of the current vertex"
    );
    harness.press("i").shows("At heads");
}

#[test]
fn a_faulty_strategy_opens_on_its_counterexample() {
    let mut harness = open_against("paging", None, "mru");
    assert_snapshot!(harness.screen());
    harness.press("r").shows("vs the best Eve").shows("Against the best Eve, `request(3)` loses");
    harness.press("\n").shows("the strategy under test says so");
}

#[test]
fn traces_are_saved_and_opened() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("play.toml").display().to_string();
    open("lookahead", "").press(&format!("\n\nS{path}\n")).shows("Saved 4 moves");
    open("lookahead", "").press("Sno folder/play.toml\n").shows("its folder does not exist");
    open("lookahead", "").press(&format!("O{path}\n")).shows("Adam   a  a");
    open("patrol", "").press(&format!("O{path}\n")).shows("the trace stops after 0 moves");
}

#[test]
fn a_faulty_answer_stays_in_its_box_beside_the_error() {
    let mut harness = open("lookahead", "");
    assert_snapshot!(harness.press("ovalue >=\n").screen());
    harness.press(" 5\n").shows(" REALIZABLE  value >= 5");
}

#[test]
fn the_lessons_name_each_idea_and_lead_back_to_the_gallery() {
    let mut harness = Harness::new(None);
    assert_snapshot!(harness.press("\n").screen());
    harness
        .press("\n")
        .shows("ENERGY")
        .press("j\n")
        .shows("CRITICAL")
        .press("\n")
        .shows("Now you are Eve");
    harness
        .press("j\n\n")
        .shows("UNREALIZABLE means")
        .press("\n")
        .shows("RELATIVE GAP")
        .press("\n\n\n")
        .shows("Gallery");
}

#[test]
fn every_edge_of_every_example_has_its_whole_label_and_the_layout_stays_put() {
    // These are too large to be drawn whole, so their pictures follow the play.
    let large = ["@thermostat", "@pump", "@robot", "@driver", "@bus", "@buckets"];
    for source in gallery::examples().filter(|source| !large.contains(&source.name.as_str())) {
        let mut harness = Harness::new(Some(LoadRequest::new(source, Options::default())));
        harness.size = (200, 400);
        let picture = |harness: &mut Harness| {
            harness.screen().lines().skip(3).take(380).collect::<Vec<_>>().join("\n")
        };
        let has_picture = crate::tui::panels::state::applies(harness.explorer());
        let before = picture(harness.press(if has_picture { "vbz" } else { "bz" }));
        let model = harness.explorer().model().clone();
        // Edges may share a word. The graph's own tests check that each has one.
        for (from, edge) in model.arena.all_edges() {
            let caption = model.edge_caption(from, edge);
            assert!(before.contains(&format!(" {caption}")), "{caption}\n{before}");
        }
        // The mark of a round's middle takes the place of its slash.
        let letters = |picture: String| picture.replace(|c: char| !c.is_ascii() || c == '/', " ");
        assert_eq!(letters(picture(harness.press("\n\n"))), letters(before));
    }
}

#[test]
fn a_large_model_shows_the_neighbourhood_and_can_be_searched() {
    let text = "inputs = ['漢字(1..300)']\noutputs = ['up']\nvariables = { n = '0..900' }\nmeasure = 'dsum'\ndiscount = '999/1000'
        objective = 'value >= 0'\nrules = [{ input = '漢字(k)', output = 'up', when = 'k < 3', weight = '1/7', then = 'n = min(n + k, 900)' }]";
    let mut harness = open_text("wide.toml", text);
    assert_snapshot!(harness.press(&"\n".repeat(9)).screen());
    harness.press("/n=777\n").shows("?[[n=777]]");
}

#[test]
fn adams_tree_starts_folded_and_unfolds_by_key() {
    let mut harness = open("lookahead", "best");
    let hidden = "Eve d, Adam b, Eve d => worth 4";
    assert!(
        !harness
            .press("2jjjjjjjjjjjj")
            .shows("+ Eve c, Adam a (2 answers)")
            .screen()
            .contains(hidden)
    );
    harness.press("lj").shows("- Eve c, Adam a").shows(hidden);
    assert!(!harness.press("h").shows("►   + Eve c, Adam a").screen().contains(hidden));
}

#[test]
fn control_characters_in_names_are_spelled_out_in_graphs_moves_and_traces() {
    let text = r#"inputs = ["a\u001b"]
        outputs = ["x"]
        initial = "p"
        final = ["p"]
        transitions = [{ from = "p", input = "a\u001b", output = "x", to = "p" }]"#;
    let input = printable("a\u{1b}");
    let mut harness = open_text("escape.toml", text);
    harness.shows(&format!("►{input} ")).press("\n").shows(&format!("Adam   {input}"));
    harness
        .press("3t")
        .shows(&format!("state   {input}"))
        .press("v")
        .shows(&format!("{input} / x"));
}

#[test]
fn the_competitive_ratio_becomes_the_objective_and_its_loop_the_trace() {
    for keys in ["C", "ocompetitive\n"] {
        let mut harness = open("paging", "boolean");
        harness.press(keys).shows("competitive ratio is 2, with the constant 0");
        harness.shows("REALIZABLE  ratio <= 2 (sum)").shows("Adam forces it by repeating round");
        let history = &harness.explorer().history;
        assert!(history.cursor() == 0 && history.line().len() > 12);
    }
    open("patrol", "").press("C").shows("There is no competitive ratio: a game");
    open("paging", "boolean").type_ahead("C\x1b").settle().shows("cancelled").shows("boolean");
}

#[test]
fn a_strategy_under_test_shows_its_own_bound() {
    let against = |name| open_against("paging", Some("ratio <= 3"), name);
    against("fifo").shows("strategy: <= 2").press("C").shows("strategy's competitive ratio is 2");
    against("mru").shows("strategy: no bound").press("C").shows("ratio is unbounded");
}

#[test]
fn the_game_on_work_functions_says_what_its_vertices_are() {
    let mut request = example("paging", None);
    request.options.settings = vec!["cache=7".to_owned()];
    let mut harness = Harness::new(Some(request));
    harness.size = (140, 40);
    harness
        .press("vvv")
        .shows("Eve's run|work function")
        .shows("7}|f0]]")
        .shows("[[{1,2,3,4,5,6,8}|f1]]");
}

#[test]
fn a_table_is_edited_in_the_prompt_and_an_idle_rule_is_told() {
    let text = "inputs = ['a']\noutputs = ['x', 'y']\nobjective = 'value >= 0'
        parameters = { t = [[-1, 2], [3, 4]] }
        rules = [{ input = 'a', output = 'x', weight = 't[1][1]' },
          { input = 'a', output = 'y', when = 't[2][2] < 0', weight = -1 }]";
    let mut harness = open_text("table.toml", text);
    harness.shows("UNREALIZABLE").shows("Warning: the rule");
    harness.press("p").shows("t=[[-1,2],[3,4]]").press("t = [[1, 2], [3, 4]]\n");
    assert!(!harness.screen().to_string().contains("UNREALIZABLE"));
    harness.press("p").shows("t=[[1,2],[3,4]]");
}

#[test]
fn the_solved_game_shows_winners_needs_and_only_paths_that_a_play_takes() {
    let mut harness = open("courier", "boolean");
    harness.size = (200, 50);
    harness.press("vvz").shows("[depot|depot]E").shows("rival van").shows("★bike");
    assert!(!harness.screen().contains("0, 0") && harness.screen().contains("driving|"));
    open("patrol", "").press("vz").shows("depot").shows(">=-7");
    let mut harness = open("ski-rental", "regret <= 2");
    harness.press("vvv").shows("Easier game: Eve sees all");
}
