//! Spells a transducer out as a decision list. That always works, but the list may be long.

use fastrand::Rng;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::smallvec;

use super::grammar::Grammar;
use super::induce::{self, Example};
use super::limits::BYTES_PER_CHOICE;
use super::list::{List, Situation};
use super::memory::{Cells, Memory, Update};
use super::rounds::{INITIAL, Rounds};
use super::vocabulary::Vocabulary;
use crate::model::{Budget, Stop, Transducer};

/// What a transducer does in each situation that it meets.
pub struct Table<'a> {
    examples: Vec<Example>,
    grammar: Grammar<'a>,
}

impl<'a> Table<'a> {
    /// The policy sees the state of the specification. So it only has to remember which of the
    /// transducer's states that meet this state it is in. `strategy` must have the model's labels.
    pub fn new(
        strategy: &Transducer,
        rounds: &Rounds,
        vocabulary: &'a Vocabulary,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut met = vec![0; rounds.states.len()];
        met[INITIAL] = 1;
        let mut numbers: IndexMap<_, i32, FxBuildHasher> = IndexMap::default();
        numbers.insert((INITIAL, strategy.initial), 0);
        let (mut examples, mut done) = (Vec::new(), 0);
        while let Some((&(state, own), &number)) = numbers.get_index(done) {
            budget.check_memory(BYTES_PER_CHOICE * examples.len())?;
            done += 1;
            let mut cells = Cells::default();
            cells[0] = number;
            for choice in rounds.states[state].choices.clone() {
                let Some(step) = strategy.step(own, rounds.choices[choice].input) else { continue };
                let Some(answer) = rounds.safe_answer(choice, step.output) else { continue };
                let next = *numbers.entry((answer.to, step.to)).or_insert_with(|| {
                    met[answer.to] += 1;
                    met[answer.to] - 1
                });
                let (situation, allowed) =
                    (Situation { choice, cells }, smallvec![(step.output, next)]);
                examples.push(Example { situation, allowed, counts: true });
            }
        }
        let memory = match met.into_iter().max() {
            Some(most) if most > 1 => Memory::Numbered { highest: most - 1 },
            Some(_) | None => Memory::Nothing,
        };
        Ok(Self { examples, grammar: Grammar::new(vocabulary, memory) })
    }

    /// A rule for each situation.
    pub fn listed(&self) -> List {
        let rules = self.examples.iter().map(|example| induce::pinpoint(example, &self.grammar));
        List { memory: self.grammar.memory, rules: rules.collect() }
    }

    /// Rules that each cover many situations until the budget ends, and then one for each of the rest.
    pub fn compressed(&self, budget: &Budget) -> List {
        let (grammar, rng) = (&self.grammar, &mut Rng::with_seed(0));
        let (mut open, mut rules) = (self.examples.clone(), Vec::new());
        while let Ok(found) = induce::rules(&open, grammar, rng, budget)
            && let Some((rule, _)) = found.into_iter().next()
        {
            open.retain(|example| !rule.applies(&example.situation, grammar.terms()));
            rules.push(rule);
        }
        rules.extend(open.iter().map(|example| induce::pinpoint(example, grammar)));
        List { memory: grammar.memory, rules }
    }
}

/// `list` with a counter for its numbered memory, if it only ever counts and starts again. The two
/// may stop at different values, so the result has to be tried.
pub fn with_counter(list: &List) -> Option<List> {
    let counter = Memory::Counter { step: None };
    let counts = |update: Update| counter.updates().contains(&update);
    let is_numbered = matches!(list.memory, Memory::Numbered { .. });
    if is_numbered && list.rules.iter().all(|rule| counts(rule.reply.update)) {
        Some(List { memory: counter, rules: list.rules.clone() })
    } else {
        None
    }
}
