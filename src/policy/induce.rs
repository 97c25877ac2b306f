//! Learns single rules from examples: a reply that suits many, and a guard that keeps out the rest.
//!
//! A guard grows by the atom with the highest information gain, as in Quinlan's FOIL.

use std::cmp::Reverse;

use fastrand::Rng;
use indexmap::IndexSet;
use smallvec::SmallVec;

use super::grammar::Grammar;
use super::limits::{
    DRAWN_REPLIES, MOST_INDUCED_ATOMS, MOST_WEIGHED_EXAMPLES, REPLIES_PER_RULE, SIFTED_REPLIES,
    SIFTING_EXAMPLES, WORK_PER_EDIT,
};
use super::list::{Atom, Operand, Relation, Reply, Rule, Situation};
use super::memory::Update;
use super::terms::UNDEFINED;
use crate::model::{Budget, LabelId, Stop};

/// A situation, and what may be done in it.
#[derive(Clone)]
pub struct Example {
    pub situation: Situation,
    /// Each output, with the number that must then be remembered. There is at least one.
    pub allowed: SmallVec<[(LabelId, i32); 2]>,
    /// Whether covering it is progress. If not, a rule only has to be right on it.
    pub counts: bool,
}

/// How many examples that count a reply suits, and how many examples it does not suit.
#[derive(Clone, Copy, Default)]
struct Tally {
    good: usize,
    bad: usize,
}

impl Tally {
    fn add(&mut self, is_good: bool) {
        if is_good { self.good += 1 } else { self.bad += 1 }
    }

    fn minus(self, other: Self) -> Self {
        Self { good: self.good - other.good, bad: self.bad - other.bad }
    }

    fn log_precision(self) -> f64 {
        (self.good as f64 / (self.good + self.bad) as f64).ln()
    }
}

/// A situation, and whether the reply in question suits it.
type Judged<'a> = (&'a Situation, bool);

/// Some rules that are right on all `examples` that they cover, each with how many of those count.
/// There is at least one if some example counts, and the best comes first.
pub fn rules(
    examples: &[Example],
    grammar: &Grammar,
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Vec<(Rule, usize)>, Stop> {
    let seeds: Vec<_> = examples.iter().filter(|example| example.counts).collect();
    let Some(first) = seeds.first() else { return Ok(Vec::new()) };
    let mut ranked = Vec::new();
    for reply in replies(&seeds, grammar, rng, budget)? {
        budget.charge(2 * examples.len())?;
        let judged = judge(&reply, examples, grammar);
        ranked.push((reply, judged));
    }
    ranked.sort_by_cached_key(|(reply, judged)| {
        (Reverse(tally(judged).good), reply.operands().count())
    });
    let mut rules = Vec::new();
    for (reply, judged) in ranked.into_iter().take(REPLIES_PER_RULE) {
        if let Some(guard) = separating_guard(&judged, grammar, budget)? {
            rules.push(pruned(Rule { guard, reply }, &judged, grammar));
        }
    }
    if rules.is_empty() {
        let rule = pinpoint(first, grammar);
        budget.charge(rule.guard.len() * examples.len())?;
        let judged = judge(&rule.reply, examples, grammar);
        rules.push(pruned(rule, &judged, grammar));
    }
    rules.sort_by_key(|(rule, covered)| (Reverse(*covered), rule.intricacy(grammar.terms())));
    Ok(rules)
}

/// A rule that is right on `example`, and applies nowhere else.
pub fn pinpoint(example: &Example, grammar: &Grammar) -> Rule {
    let (output, next) = example.allowed[0];
    let update = if next == example.situation.cells[0] { Update::Keep } else { Update::Set(next) };
    grammar.pinpoint(&example.situation, grammar.constant_reply(output, update))
}

/// Of many replies that each suit one of the `seeds`, those that suit most of a few others.
fn replies(
    seeds: &[&Example],
    grammar: &Grammar,
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Vec<Reply>, Stop> {
    let mut replies = IndexSet::new();
    for _ in 0..DRAWN_REPLIES {
        let Example { situation, allowed, .. } = seeds[rng.usize(..seeds.len())];
        let (output, next) = allowed[rng.usize(..allowed.len())];
        let update = match next - situation.cells[0] {
            0 if grammar.memory.updates().len() == 1 || rng.bool() => Update::Keep,
            1 if rng.bool() => Update::Advance,
            _ => Update::Set(next),
        };
        replies.insert(grammar.constant_reply(output, update));
        replies.insert(grammar.any_reply(situation, (output, update), rng));
    }
    budget.charge(DRAWN_REPLIES * WORK_PER_EDIT + replies.len() * SIFTING_EXAMPLES)?;
    let mut replies = Vec::from_iter(replies);
    if replies.len() > SIFTED_REPLIES {
        let few: Vec<_> =
            (0..SIFTING_EXAMPLES).map(|_| seeds[rng.usize(..seeds.len())].clone()).collect();
        replies.sort_by_cached_key(|reply| {
            (Reverse(tally(&judge(reply, &few, grammar)).good), reply.operands().count())
        });
        replies.truncate(SIFTED_REPLIES);
    }
    Ok(replies)
}

/// The examples that matter for a rule with `reply`.
fn judge<'a>(reply: &Reply, examples: &'a [Example], grammar: &Grammar) -> Vec<Judged<'a>> {
    let (mut judged, terms) = (Vec::new(), grammar.terms());
    for Example { situation, allowed, counts } in examples {
        if !reply.is_defined(situation, terms) {
            continue;
        }
        let place = (situation.choice, terms);
        let next = grammar.memory.after(situation.cells, reply.update, place, i32::MAX)[0];
        let output = reply.output(situation, grammar.vocabulary);
        let suits = output.is_some_and(|output| allowed.contains(&(output, next)));
        if *counts || !suits {
            judged.push((situation, suits));
        }
    }
    judged
}

fn tally<'a>(judged: impl IntoIterator<Item = &'a Judged<'a>>) -> Tally {
    let mut tally = Tally::default();
    for (_, is_good) in judged {
        tally.add(*is_good);
    }
    tally
}

/// A short guard that holds on some good examples and on no bad one.
pub fn separating_guard(
    judged: &[Judged],
    grammar: &Grammar,
    budget: &Budget,
) -> Result<Option<SmallVec<[Atom; 3]>>, Stop> {
    let (mut guard, mut left) = (SmallVec::new(), judged.to_vec());
    while tally(&left).bad > 0 {
        if guard.len() == MOST_INDUCED_ATOMS {
            return Ok(None);
        }
        let Some(atom) = best_atom(&thinned(&left), grammar, budget)? else { return Ok(None) };
        left.retain(|(situation, _)| atom.holds(situation, grammar.terms()));
        guard.push(atom);
    }
    Ok(Some(guard))
}

/// Evenly spread examples of `judged`, not too many good ones and not too many bad ones.
fn thinned<'a>(judged: &[Judged<'a>]) -> Vec<Judged<'a>> {
    let of_kind = |is_good: bool| {
        let all = judged.iter().filter(move |example| example.1 == is_good);
        all.clone().step_by(1 + all.count() / MOST_WEIGHED_EXAMPLES)
    };
    of_kind(true).chain(of_kind(false)).copied().collect()
}

/// Of the atoms that keep out a bad example and let a good one in, the one with the highest gain.
fn best_atom(judged: &[Judged], grammar: &Grammar, budget: &Budget) -> Result<Option<Atom>, Stop> {
    let all = tally(judged);
    let (mut best, mut highest_gain, before) = (None, f64::NEG_INFINITY, all.log_precision());
    for &operand in &grammar.operands {
        let histogram = histogram(operand, judged, grammar);
        budget.charge(4 + judged.len() / 3 + 3 * histogram.len())?;
        let plainness = 1.0 - 0.1 * operand.intricacy(grammar.terms()) as f64;
        let mut defined = Tally::default();
        for (_, at) in &histogram {
            defined = Tally { good: defined.good + at.good, bad: defined.bad + at.bad };
        }
        let mut from_here = defined;
        for &(constant, at) in &histogram {
            let above = from_here.minus(at);
            for &relation in grammar.relations(operand, constant) {
                let kept = match relation {
                    Relation::AtLeast => from_here,
                    Relation::AtMost => defined.minus(above),
                    Relation::Is => at,
                    Relation::IsNot => defined.minus(at),
                };
                if kept.good == 0 || kept.bad == all.bad {
                    continue;
                }
                let gain = plainness * kept.good as f64 * (kept.log_precision() - before);
                if gain > highest_gain {
                    (best, highest_gain) = (Some(Atom { operand, relation, constant }), gain);
                }
            }
            from_here = above;
        }
    }
    Ok(best)
}

/// The values that `operand` takes, from the lowest, each with its examples.
fn histogram(operand: Operand, judged: &[Judged], grammar: &Grammar) -> Vec<(i64, Tally)> {
    let terms = grammar.terms();
    let values = judged.iter().map(|(at, is_good)| (operand.value(at, terms), *is_good));
    let values = values.filter(|&(value, _)| value != UNDEFINED);
    let (lowest, highest) = match operand {
        Operand::Term(term) => (terms[term].lowest, terms[term].highest),
        Operand::Cell(_)
        | Operand::CellPlus(..)
        | Operand::CellMinus(..)
        | Operand::Own(_)
        | Operand::OwnMinus(..) => {
            let widen = |(low, high): (i64, i64), (value, _)| (low.min(value), high.max(value));
            values.clone().fold((0, 0), widen)
        }
    };
    let mut histogram: Vec<(i64, Tally)> = Vec::new();
    if highest.abs_diff(lowest) <= 4 * judged.len() as u64 {
        histogram.extend((lowest..=highest).map(|value| (value, Tally::default())));
        for (value, is_good) in values {
            histogram[(value - lowest) as usize].1.add(is_good);
        }
        histogram.retain(|(_, at)| at.good + at.bad > 0);
        return histogram;
    }
    let mut sorted: Vec<_> = values.collect();
    sorted.sort_unstable();
    for run in sorted.chunk_by(|a, b| a.0 == b.0) {
        let good = run.iter().filter(|(_, is_good)| *is_good).count();
        histogram.push((run[0].0, Tally { good, bad: run.len() - good }));
    }
    histogram
}

/// `rule` without the atoms that the others make needless, and how many good examples it covers.
fn pruned(mut rule: Rule, judged: &[Judged], grammar: &Grammar) -> (Rule, usize) {
    let covered = |rule: &Rule| {
        tally(judged.iter().filter(|(situation, _)| rule.applies(situation, grammar.terms())))
    };
    for position in (0..rule.guard.len()).rev() {
        let atom = rule.guard.remove(position);
        if covered(&rule).bad > 0 {
            rule.guard.insert(position, atom);
        }
    }
    let good = covered(&rule).good;
    (rule, good)
}
