//! The schedule of the search for a short list: which attempts are made, and when to be content.

use fastrand::Rng;

use super::cover::Cover;
use super::examiner::Examiner;
use super::freedom::Game;
use super::grammar::Grammar;
use super::limits::{
    METHOD_SHARE, MOST_PASSES, MOST_SHORT_RULES, PATIENCE_PER_RULE, REPAIR_STEPS, SIMPLIFYING_SHARE,
};
use super::list::List;
use super::memory::Memory;
use super::repair::Repair;
use super::simplify::simplify;
use crate::model::{Budget, Problem, Stop};

/// Keeps the shortest list that has passed.
struct Search<'a, 'b> {
    examiner: &'a mut Examiner<'b>,
    best: Option<List>,
    rng: Rng,
    effort: u64,
    /// The whole budget, on which a list is simplified even if the effort has just run out.
    budget: &'a Budget,
}

/// The shortest list that about this much `effort` finds, or that was found when the budget ended.
pub fn shortest_list(
    problem: &Problem,
    examiner: &mut Examiner,
    effort: u64,
    budget: &Budget,
) -> Option<List> {
    let objective = &problem.goal.objective;
    let mut memories = vec![Memory::Nothing];
    let mut search = Search { examiner, best: None, rng: Rng::with_seed(0), effort, budget };
    let whole = budget.with_work(effort, Stop::Size);
    // In a contract a rival may outlast the one that led it, so even `best` can need memory.
    let is_best_positional = objective.asks_for_the_best() && !problem.model.kind.is_contract();
    // A stop only ends a phase: what it has found by then stands.
    if objective.has_rivals() && !is_best_positional {
        memories.extend(Memory::library(&problem.model, search.examiner.vocabulary));
    } else {
        _ = search.cover(&whole);
    }
    _ = search.repair(&memories, &whole);
    search.best
}

impl Search<'_, '_> {
    /// Keeps `list` if it is the best so far, once simplified. True if it is shorter.
    fn offer(&mut self, mut list: List) -> bool {
        let budget = self.budget.with_work(self.effort / SIMPLIFYING_SHARE, Stop::Size);
        _ = simplify(&mut list, self.examiner, &budget);
        let terms = &self.examiner.vocabulary.terms;
        let is_shorter = self.best.as_ref().is_none_or(|best| list.length() < best.length());
        if self.best.as_ref().is_none_or(|best| list.size(terms) < best.size(terms)) {
            self.best = Some(list);
        }
        is_shorter
    }

    /// The first pass may take all the effort, and the others a share of it.
    fn cover(&mut self, whole: &Budget) -> Result<(), Stop> {
        let game = Game::new(self.examiner.floors);
        let grammar = Grammar::new(self.examiner.vocabulary, Memory::Nothing);
        let share = whole.with_work(self.effort / METHOD_SHARE, Stop::Size);
        for pass in 0..MOST_PASSES {
            let budget = if pass == 0 { whole } else { &share };
            let rules = self.best.as_ref().map(|best| best.rules.len());
            if rules.is_some_and(|rules| pass >= rules.saturating_sub(1) * PATIENCE_PER_RULE) {
                break;
            }
            // Simplifying may still take some rules out.
            let most_rules = rules.map_or(usize::MAX, |rules| rules + rules / 2);
            let mut cover = Cover { grammar: &grammar, rng: &mut self.rng, budget };
            if let Some(list) = cover.run(&game, most_rules)? {
                self.offer(list);
            }
            share.check()?;
        }
        Ok(())
    }

    /// Each lap makes one attempt with each memory.
    fn repair(&mut self, memories: &[Memory], budget: &Budget) -> Result<(), Stop> {
        let vocabulary = self.examiner.vocabulary;
        let grammars: Vec<_> =
            memories.iter().map(|&kind| Grammar::new(vocabulary, kind)).collect();
        let mut idle_laps = 0;
        for lap in 0..MOST_PASSES {
            if let Some(best) = &self.best
                && idle_laps >= best.length().saturating_sub(1) * PATIENCE_PER_RULE
            {
                break;
            }
            idle_laps += 1;
            for grammar in &grammars {
                let (start, most_rules) = self.attempt(grammar.memory, lap);
                if most_rules == 0 {
                    continue;
                }
                let (examiner, rng) = (&mut *self.examiner, &mut self.rng);
                let mut repair = Repair { examiner, grammar, most_rules, rng };
                if let Some(list) = repair.run(start, REPAIR_STEPS * (1 + lap % 4), budget)?
                    && self.offer(list)
                {
                    idle_laps = 0;
                }
            }
        }
        Ok(())
    }

    /// Where an attempt starts, and how many rules it may use: at first few, and once a list is
    /// known, no more than that has. Every other attempt starts from it, less one rule.
    fn attempt(&mut self, memory: Memory, lap: usize) -> (List, usize) {
        let empty = List { memory, rules: Vec::new() };
        let Some(best) = &self.best else { return (empty, MOST_SHORT_RULES.min(4 + 2 * lap)) };
        let as_many = best.length().saturating_sub(empty.length());
        if best.memory != memory || self.rng.bool() {
            return (empty, as_many.min(MOST_SHORT_RULES));
        }
        let mut start = best.clone();
        start.rules.remove(self.rng.usize(..start.rules.len()));
        (start, as_many - lap % 2)
    }
}
