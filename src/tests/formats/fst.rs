//! OpenFst's text: its floats, epsilon arcs and final weights.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::{arcs, assert_refused, model};
use crate::format::{Options, Syntax};
use crate::model::{Model, Number};

fn as_acceptor() -> Options {
    Options { syntax: Some(Syntax::FstAcceptor), ..Options::default() }
}

#[test]
fn weights_are_32_bit_floats() {
    let cases = [
        ("0.100000001", "-1/10"),
        ("0.1", "-1/10"),
        ("9.9999998e+10", "-100000000000"),
        ("1.07374182e+09", "-1073741824"),
        ("16777217", "-16777216"),
        ("1.0009765625", "-1025/1024"),
        ("-0x1.8p1", "3"),
        ("1/3", "-1/3"),
    ];
    for (cost, weight) in cases {
        let (automaton, _) = model(&format!("0 1 a {cost}\n0 1 b inf\n1"), &as_acceptor()).unwrap();
        assert_eq!(arcs(&automaton), format!("0 a {weight} 1"));
    }
}

#[test]
fn epsilon_arcs_and_final_weights_move_onto_letters() {
    let cases = [
        ("0 1 <eps> <eps> 2\n1 2 a x 1\n2", "0 a -3 2"),
        ("0 1 1 1 1\n1 2 0 0 2\n2 4", "0 1 -7 1"),
        ("0\t1\t->\t#1\t1\n1", "0 -> -1 1"),
        ("0 1 a <eps> 1\n1", "0 a -1 1"),
        ("0 1 a x 1\n0 1 a x 5\n0 2 a x\n1", "0 a -1 1"),
        ("0 1 a x\n1 0 b x\n1 2.5", "0 (start) a -5/2 1, 0 a 0 1, 1 b 0 0"),
    ];
    for (text, expected) in cases {
        assert_eq!(arcs(&model(text, &Options::default()).unwrap().0), expected, "{text}");
    }
}

#[test]
fn each_refusal_names_its_cause() {
    let cases = [
        ("0 1 <eps> x\n1", "sum", "an output for the input epsilon"),
        ("0 1 a x\n0 2.5", "sum", "the empty word has the final weight 5/2"),
        ("0 0 <eps> <eps> -1\n0 1 a x\n1", "sum", "cycle of negative cost"),
        ("0 1 a x\n0 2 a x\n1\n2", "sum", "outputs do not decide the run"),
        ("0 1 a x 1,2\n1", "sum", "`1,2` is not one number"),
        ("0 1 a x -Infinity\n1", "sum", "not a finite 32-bit float"),
        ("0 1 a +1\n1", "sum", "could hold outputs or weights"),
        ("0 1 a x\n1 2", "avg", "final weight, which only `sum` can count"),
        ("0 1 a x\n1 2 <eps> <eps> 1\n2", "avg", "has a weight, which only `sum` can count"),
    ];
    for (text, measure, cause) in cases {
        let options = Options { measure: Some(measure.into()), ..Options::default() };
        assert_refused(model(text, &options), cause);
    }
}

const STATES: usize = 4;
const LABELS: [&str; 3] = ["<eps>", "a", "b"];

/// An acceptor that starts in state 0. Its arcs are a source, a target, a label and a cost.
struct Acceptor {
    arcs: Vec<(usize, usize, &'static str, i64)>,
    finals: BTreeMap<usize, i64>,
}

impl Acceptor {
    /// No epsilon arc has a negative cost.
    fn random(rng: &mut Rng) -> Self {
        let mut arcs = vec![(0, 1, "a", 1)];
        for _ in 0..7 {
            let label = LABELS[rng.usize(..LABELS.len())];
            let least = if label == "<eps>" { 0 } else { -3 };
            arcs.push((rng.usize(..STATES), rng.usize(..STATES), label, rng.i64(least..4)));
        }
        Self { arcs, finals: (0..2).map(|_| (rng.usize(..STATES), rng.i64(-2..3))).collect() }
    }

    fn text(&self) -> String {
        let arcs =
            self.arcs.iter().map(|(from, to, label, cost)| format!("{from} {to} {label} {cost}\n"));
        arcs.chain(self.finals.iter().map(|(state, cost)| format!("{state} {cost}\n"))).collect()
    }

    /// By relaxing every arc at every position until nothing changes.
    fn least_cost(&self, word: &[&str]) -> Option<i64> {
        let mut costs = BTreeMap::from([((0, 0), 0)]);
        for position in (0..=word.len()).flat_map(|position| [position; STATES]) {
            for &(from, to, label, cost) in &self.arcs {
                let is_letter = word.get(position) == Some(&label);
                if let Some(&before) = costs.get(&(position, from))
                    && (is_letter || label == "<eps>")
                {
                    let known = costs.entry((position + usize::from(is_letter), to));
                    let known = known.or_insert(before + cost);
                    *known = (*known).min(before + cost);
                }
            }
        }
        let ends = self.finals.iter();
        ends.filter_map(|(&state, cost)| Some(costs.get(&(word.len(), state))? + cost)).min()
    }
}

fn best_value(model: &Model, word: &[&str]) -> Option<Number> {
    let (arena, mut runs) = (&model.arena, vec![(model.initial, Number::ZERO)]);
    for &letter in word {
        for (state, value) in std::mem::take(&mut runs) {
            for first in
                arena.edges(state).iter().filter(|edge| &model.labels[edge.label] == letter)
            {
                let seconds = arena.edges(first.to).iter();
                runs.extend(seconds.map(|edge| (edge.to, &value + &arena.weights()[edge.weight])));
            }
        }
    }
    runs.into_iter().filter(|(state, _)| arena.is_critical(*state)).map(|(_, value)| value).max()
}

#[test]
fn every_word_keeps_its_best_value() {
    let (rng, mut accepted_words) = (&mut Rng::with_seed(16), 0);
    for _ in 0..300 {
        let acceptor = Acceptor::random(rng);
        let (text, empty_word) = (acceptor.text(), acceptor.least_cost(&[]));
        let read = model(&text, &as_acceptor());
        if empty_word.is_some_and(|cost| cost != 0) {
            assert_refused(read, "the empty word");
            continue;
        }
        let (automaton, _) = read.unwrap();
        // The bits of each code below its highest spell a word.
        for code in 1..32u32 {
            let word: Vec<_> =
                (0..code.ilog2()).map(|bit| LABELS[1 + (code >> bit & 1) as usize]).collect();
            let expected = acceptor.least_cost(&word).map(|cost| Number::from(-cost));
            accepted_words += usize::from(expected.is_some());
            assert_eq!(best_value(&automaton, &word), expected, "{word:?}\n{text}");
        }
    }
    assert!(accepted_words > 1000, "{accepted_words}");
}
