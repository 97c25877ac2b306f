//! Small seeded models and goals.

use fastrand::Rng;

use super::{load, options};
use crate::format::Options;
use crate::model::Problem;

/// Weights from `low` to `high`, with inputs `a`, `b` and outputs `x`, `y`.
pub fn spec(rng: &mut Rng, low: i32, high: i32) -> String {
    spec_within(rng, 4, low, high)
}

/// Like [`spec`], with up to `most_states` states of Adam's.
pub fn spec_within(rng: &mut Rng, most_states: usize, low: i32, high: i32) -> String {
    let (states, density) = (rng.usize(1..=most_states), rng.u8(5..=10));
    let finals: Vec<_> =
        (0..states).filter(|_| rng.u8(0..4) > 0).map(|state| format!("q{state}")).collect();
    let mut text = format!(
        "inputs = ['a', 'b']\noutputs = ['x', 'y']\ninitial = 'q0'\nfinal = {finals:?}\ntransitions = [\n"
    );
    for (state, input) in (0..states).flat_map(|state| ["a", "b"].map(|input| (state, input))) {
        let weight = if rng.bool() { 0 } else { rng.i32(low..=high) };
        text += &format!(
            "{{ from = 'q{state}', on = '{input}', weight = {weight}, to = 'e{state}{input}' }},\n"
        );
        for output in ["x", "y"] {
            if rng.u8(0..10) < density {
                let (weight, to) = (rng.i32(low..=high), rng.usize(..states));
                text += &format!(
                    "{{ from = 'e{state}{input}', on = '{output}', weight = {weight}, to = 'q{to}' }},\n"
                );
            }
        }
    }
    text + "]\n"
}

pub fn automaton(rng: &mut Rng) -> String {
    automaton_within(rng, 3, -3, 3)
}

/// An automaton on `a` and `b`, with weights from `low` to `high`.
pub fn automaton_within(rng: &mut Rng, most_states: usize, low: i32, high: i32) -> String {
    let states = rng.usize(1..=most_states);
    let finals: Vec<_> =
        (0..states).filter(|_| rng.u8(0..5) > 0).map(|state| format!("q{state}")).collect();
    let transition = |_| {
        let (from, to, on) = (rng.usize(..states), rng.usize(..states), ["a", "b"][rng.usize(..2)]);
        format!(
            "{{ from = 'q{from}', on = '{on}', weight = {}, to = 'q{to}' }},\n",
            rng.i32(low..=high)
        )
    };
    let transitions: String = (0..4 * states).map(transition).collect();
    format!(
        "kind = 'automaton'\nletters = ['a', 'b']\ninitial = 'q0'\nfinal = {finals:?}\ntransitions = [\n{transitions}]\n"
    )
}

/// A hidden game has only critical vertices, so that it is in the decidable class.
pub fn game(rng: &mut Rng, is_hidden: bool) -> String {
    let names: Vec<_> = (0..rng.usize(2..=4)).map(|vertex| format!("v{vertex}")).collect();
    let mut edges = String::new();
    for (from, action) in names.iter().flat_map(|from| ["x", "y"].map(|action| (from, action))) {
        let action = if is_hidden { format!("action = '{action}', ") } else { String::new() };
        for _ in 0..rng.usize(..2) + usize::from(is_hidden) {
            edges += &format!(
                "{{ from = '{from}', {action}weight = {}, to = '{}' }},\n",
                rng.i32(-2..=3),
                names[rng.usize(..names.len())]
            );
        }
    }
    let head = format!("kind = 'game'\ninitial = 'v0'\nedges = [\n{edges}]\n");
    let mut some = || names.iter().filter(|_| rng.bool()).collect::<Vec<_>>();
    match is_hidden {
        true => format!(
            "{head}critical = {names:?}\n[observations]\nfirst = ['v0']\nrest = {:?}\n",
            &names[1..]
        ),
        false => format!("{head}critical = {:?}\neve = {:?}\n", some(), some()),
    }
}

/// In turn a specification, an automaton and a game with perfect information.
pub fn each_kind(rng: &mut Rng, number: u64) -> String {
    match number % 3 {
        0 => spec(rng, -3, 3),
        1 => automaton(rng),
        _ => game(rng, false),
    }
}

/// A problem that is always decided, and its text for a failure's message.
pub fn problem(seed: u64) -> (Problem, String) {
    let rng = &mut Rng::with_seed(seed);
    let measure = ["sum", "avg", "dsum"][rng.usize(..3)];
    let (bound, or_equal) = (rng.i32(0..8), ["", "="][rng.usize(..2)]);
    let value = format!("value >{or_equal} {}/2", 1 - bound);
    let any_discount = ["1/2", "2/3", "9/10"][rng.usize(..3)];
    let (objective, discount) = match rng.u8(0..8) {
        0 => ("boolean".to_owned(), any_discount),
        1 => ("best".to_owned(), any_discount),
        2..5 => (value.clone(), any_discount),
        _ => (format!("regret <{or_equal} {bound}/2"), ["1/2", "1/3"][rng.usize(..2)]),
    };
    let (text, options) = match rng.u8(0..10) {
        0 => (game(rng, false), options(measure, any_discount, &value)),
        1 => (game(rng, true), options(measure, "1/2", &value)),
        2 => (
            spec(rng, -3, 0),
            options("sum", "", &format!("ratio <= {}/2 + {}", bound + 1, rng.i32(0..2))),
        ),
        3 | 4 => (automaton(rng), options(measure, discount, &objective)),
        _ => (spec(rng, -2, 3), options(measure, discount, &objective)),
    };
    with_context(seed, &text, &options)
}

/// The problem of a generated `text`, and all that a failure's message should say of it.
pub fn with_context(seed: u64, text: &str, options: &Options) -> (Problem, String) {
    let problem = load(text, options);
    let context = format!("seed {seed}, {}\n{text}", problem.goal);
    (problem, context)
}

/// The problems of these seeds that have words.
pub fn word_problems(seeds: std::ops::Range<u64>) -> impl Iterator<Item = (Problem, String)> {
    seeds.map(problem).filter(|(problem, _)| problem.model.has_words())
}
