//! `step = "round"` against the same problems counted by the letter.

use fastrand::Rng;

use super::certificates::help::accepted;
use super::tally::Tally;
use super::{confirmed_winner, generate, load, options, solution, try_load, winner};
use crate::format::{Options, Source, export};
use crate::model::{Number, Player, Problem};

const ROUND: &str = "step = 'round'\n";
/// It costs 4 every round.
const STEADY: &str = "inputs = ['a']\noutputs = ['x']\ninitial = 'q'\nfinal = ['q']\n\
    transitions = [{ from = 'q', input = 'a', output = 'x', weight = -4, to = 'q' }]";

fn assert_agree(by_round: &Problem, by_letter: &Problem, tally: &mut Tally) {
    let file = export::toml::problem(by_round);
    let found = confirmed_winner(by_round).unwrap_or_else(|flaw| panic!("{flaw}\n{file}"));
    assert_eq!(found, winner(by_letter), "{file}");
    assert_eq!(found, winner(&load(&file, &Options::default())), "{file}");
    let certificate = accepted(&mut solution(by_round), &file);
    assert_eq!(certificate.is_some(), found == Player::Adam, "{file}");
    tally.note(found.to_string());
}

fn objective(seed: u64, bound: i32) -> String {
    match seed % 5 {
        0 => format!("value >= {bound}/2"),
        1 => format!("value > {bound}/2"),
        2 => format!("regret <= {}/2", bound.abs()),
        3 => format!("regret < {}/2", bound.abs()),
        _ => "best".into(),
    }
}

#[test]
fn an_average_by_the_round_is_twice_that_by_the_letter() {
    let mut tally = Tally::default();
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let (text, bound) = (generate::spec_within(rng, 3, -3, 3), rng.i32(-3..=2));
        let by_round = options("avg", "", &objective(seed, 2 * bound));
        let by_letter = options("avg", "", &objective(seed, bound));
        assert_agree(
            &load(&[ROUND, &text].concat(), &by_round),
            &load(&text, &by_letter),
            &mut tally,
        );
    }
    tally.assert_at_least(30, &["Adam", "Eve"]);
}

/// With the discount d by the letter, round i is worth (d^2)^i * (input / d + output).
#[test]
fn a_discount_by_the_round_is_the_square_of_that_by_the_letter() {
    let mut tally = Tally::default();
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let (text, objective) =
            (generate::spec_within(rng, 3, -4, 4), objective(seed, rng.i32(-2..=1)));
        let mut by_letter = load(&text, &options("dsum", "1/2", &objective));
        let mut model = (*by_letter.model).clone();
        let edges = model.arena.all_edges();
        let inputs = edges.filter(|&(from, _)| model.arena.owner(from) == Player::Adam);
        let inputs: Vec<_> = inputs.map(|(_, edge)| edge).collect();
        model.arena.change_weights(inputs.into_iter(), |weight| weight / Number::from(2));
        by_letter = by_letter.with_model(model);
        let by_round = load(&[ROUND, &text].concat(), &options("dsum", "1/4", &objective));
        assert_agree(&by_round, &by_letter, &mut tally);
    }
    tally.assert_at_least(30, &["Adam", "Eve"]);
}

#[test]
fn a_steady_cost_is_its_own_average_only_by_the_round() {
    let wins = |step: &str, objective| {
        winner(&load(&[step, STEADY].concat(), &options("avg", "", objective))) == Player::Eve
    };
    assert!(wins("", "value >= -2") && !wins("", "value > -2"));
    assert!(wins(ROUND, "value >= -4") && !wins(ROUND, "value > -4"));
}

#[test]
fn only_whole_rounds_that_are_halved_unannounced_get_a_note() {
    let note = |step: &str, measure| {
        load(&[step, STEADY].concat(), &options(measure, "9/10", "value > -3")).step_note()
    };
    assert!(note("", "avg").unwrap().contains("`value > -3` means `value > -6` a round"));
    assert!(note("", "dsum").unwrap().contains("9/10 means 81/100 a round"));
    assert_eq!(
        [note("", "sum"), note(ROUND, "avg"), note("step = 'letter'\n", "avg")],
        [None, None, None]
    );
    let letters = generate::spec(&mut Rng::with_seed(0), -1, 1);
    assert_eq!(load(&letters, &options("avg", "", "value >= -1")).step_note(), None);
}

#[test]
fn an_unknown_step_and_a_step_in_a_game_are_refused() {
    let game = generate::game(&mut Rng::with_seed(0), false);
    for (text, message) in [
        (["step = 'rounds'\n", STEADY].concat(), "did you mean `round`"),
        ([ROUND, &game].concat(), "in a game every edge is one step"),
    ] {
        let source = Source::from_text("test.toml", &text);
        let error = try_load(&source, &Options::default()).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
}
