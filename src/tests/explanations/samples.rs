//! Seeded files of every kind, under every measure and objective.

use std::ops::RangeInclusive;

use fastrand::Rng;

use crate::format::Options;
use crate::tests::{generate, options};

#[derive(Clone)]
pub struct Sample {
    pub text: String,
    pub options: Options,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Spec,
    /// A specification of either form, with `step = "round"`.
    Rounds,
    Automaton,
    Rules,
    Game,
    Hidden,
}

/// A file with at most `states` states, or with rules whose variables take about as many values.
pub fn sample(family: Family, seed: u64, states: usize) -> Sample {
    let rng = &mut Rng::with_seed(seed);
    let options = goal(rng, family);
    let is_ratio = options.objective.as_ref().is_some_and(|text| text.starts_with("ratio"));
    let (low, high) = if is_ratio { (-3, 0) } else { (-3, 3) };
    let text = match family {
        Family::Spec => generate::spec_within(rng, states, low, high),
        Family::Rounds if rng.bool() => format!("step = 'round'\n{}", rules(rng, states, high)),
        Family::Rounds => {
            format!("step = 'round'\n{}", generate::spec_within(rng, states, low, high))
        }
        Family::Automaton => generate::automaton_within(rng, states, low, high),
        Family::Rules => rules(rng, states, high),
        Family::Game => game(rng, states),
        Family::Hidden => hidden(rng, states),
    };
    Sample { text, options }
}

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn goal(rng: &mut Rng, family: Family) -> Options {
    let (measure, or_equal) = (pick(rng, &["sum", "avg", "dsum"]), pick(rng, &["", "=", "="]));
    let discount = pick(rng, &["1/2", "2/3", "9/10"]);
    // Where Eve does not see everything, only these discounts are known to be decidable.
    let unit_discount = pick(rng, &["1/2", "1/3"]);
    let halves = if measure == "avg" { rng.i32(-3..=1) } else { rng.i32(-7..=1) };
    let value = format!("value >{or_equal} {halves}/2");
    match (family, rng.u8(0..16)) {
        (Family::Hidden, _) => options(measure, unit_discount, &value),
        (Family::Game, _) | (_, 0..7) => options(measure, discount, &value),
        (_, 7) => options(measure, discount, "boolean"),
        (_, 8..10) => options(measure, discount, "best"),
        (_, 10..13) => {
            let bound = pick(rng, &["-1", "0", "1/4", "1/2", "1/2", "1", "1", "2"]);
            options(measure, unit_discount, &format!("regret <{or_equal} {bound}"))
        }
        _ => {
            let factor = pick(rng, &["0", "1/2", "1", "1", "5/4", "3/2", "3/2", "2", "2", "3"]);
            let constant = pick(rng, &["-1", "0", "0", "0", "1", "2"]);
            options("sum", "", &format!("ratio <= {factor} + {constant}"))
        }
    }
}

/// A clock that only the inputs move, and a level that Eve's outputs move.
fn rules(rng: &mut Rng, states: usize, high: i32) -> String {
    let inputs = &["a", "b", "c"][..rng.usize(2..=3)];
    let finals = ["true", "true", "true", "level = 0", "clock = 0", "level < cap | clock > 0"];
    let mut text = format!(
        "inputs = {inputs:?}\noutputs = ['x', 'y']\nfinal = '{}'\n\
         parameters = {{ period = {}, cap = {}, price = '{}' }}\n\
         variables = {{ clock = '0..period-1', level = '0..cap' }}\nrules = [\n",
        pick(rng, &finals),
        rng.usize(1..=states.div_ceil(2).max(3)),
        rng.usize(1..=2),
        pick(rng, &["1", "2", "3", "4", "3/2"]),
    );
    for (input, output) in inputs.iter().flat_map(|input| [(input, "x"), (input, "y")]) {
        let guards = ["", "", "", "level > 0", "level < cap", "clock > 0"];
        let guard = match pick(rng, &guards) {
            guard if guard.is_empty() || (output == "x" && rng.u8(0..4) > 0) => String::new(),
            guard => format!(" when = '{guard}',"),
        };
        let plain = rng.i32(-2..=high).to_string();
        let weights =
            [&plain, &plain, "-price", "-level", "2 * (level - cap)", "clock >= 1 ? -price : 0"];
        let levels = match output {
            "x" => ["level", "0", "max(0, level - 1)"],
            _ => ["level", "cap", "min(cap, level + 1)"],
        };
        text += &format!(
            "{{ input = '{input}', output = '{output}',{guard} weight = '{}', \
             then = 'clock = (clock + 1) % period, level = {}' }},\n",
            pick(rng, &weights),
            pick(rng, &levels),
        );
    }
    text + "]\n"
}

fn vertices(rng: &mut Rng, most: usize) -> Vec<String> {
    (0..rng.usize(2..=most)).map(|vertex| format!("v{vertex}")).collect()
}

/// Some edges of `from`. `action` is a key and its value, or empty.
fn edges(
    rng: &mut Rng,
    names: &[String],
    [from, action]: [&str; 2],
    count: usize,
    weights: RangeInclusive<i32>,
) -> String {
    let edge = |_| {
        let (weight, to) = (rng.i32(weights.clone()), &names[rng.usize(..names.len())]);
        format!("{{ from = '{from}', {action}weight = {weight}, to = '{to}' }},\n")
    };
    (0..count).map(edge).collect()
}

fn game(rng: &mut Rng, states: usize) -> String {
    let (names, mut rows) = (vertices(rng, states), String::new());
    for from in &names {
        let count = [0, 1, 2, 2, 2, 3][rng.usize(..6)];
        rows += &edges(rng, &names, [from, ""], count, -3..=3);
    }
    let [critical, eve] = [0, 1].map(|_| names.iter().filter(|_| rng.bool()).collect::<Vec<_>>());
    format!(
        "kind = 'game'\ninitial = 'v0'\ncritical = {critical:?}\neve = {eve:?}\nedges = [\n{rows}]\n"
    )
}

/// Only the start may be uncritical, and no edge leads to it, so that the game is decidable.
fn hidden(rng: &mut Rng, states: usize) -> String {
    let (names, mut rows) = (vertices(rng, states), String::new());
    let critical = &names[rng.usize(..2)..];
    // Where each vertex has a right action and a wrong one, it matters what Eve sees.
    let has_right_actions = rng.bool();
    for from in &names {
        let right = rng.usize(..2);
        for (index, action) in ["action = 'x', ", "action = 'y', "].into_iter().enumerate() {
            let (count, weights) = match (has_right_actions, index == right) {
                (true, true) => (2, 0..=1),
                (true, false) => (2, -6..=-2),
                (false, _) => (rng.usize(1..=2), -3..=3),
            };
            rows += &edges(rng, critical, [from, action], count, weights);
        }
    }
    let split = if rng.bool() { 1 } else { rng.usize(1..names.len()) };
    let (first, rest) = names.split_at(split);
    format!(
        "kind = 'game'\ninitial = 'v0'\ncritical = {critical:?}\nedges = [\n{rows}]\n\
         observations = {{ first = {first:?}, rest = {rest:?} }}\n"
    )
}
