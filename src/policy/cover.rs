//! Builds a list without memory from the top, each rule as wide as Eve can afford.

use fastrand::Rng;

use super::freedom::{Caution, Freedom, Game};
use super::grammar::Grammar;
use super::induce::{self, Example};
use super::limits::RULES_TRIED;
use super::list::{List, Rule};
use crate::model::{Budget, Stop};

/// A rule with which Eve still wins, and what is then left.
struct Candidate<'a> {
    rule: Rule,
    freedom: Freedom<'a>,
}

/// One pass, whose result depends on `rng`.
pub struct Cover<'a> {
    pub grammar: &'a Grammar<'a>,
    pub rng: &'a mut Rng,
    pub budget: &'a Budget,
}

impl Cover<'_> {
    /// A list that wins `game`. `None` if it would get more than `most_rules` rules.
    pub fn run(&mut self, game: &Game, most_rules: usize) -> Result<Option<List>, Stop> {
        let mut freedom = Freedom::whole(game);
        let mut list = List { memory: self.grammar.memory, rules: Vec::new() };
        loop {
            let slacks = freedom.careful_play(self.budget)?;
            let open = freedom.examples(&slacks, Caution::Bold);
            if open.is_empty() {
                return Ok(Some(list));
            }
            if list.rules.len() == most_rules {
                return Ok(None);
            }
            let mut candidates = self.candidates(&freedom, &slacks)?;
            self.rank(&mut candidates, &open);
            candidates.truncate(RULES_TRIED);
            for candidate in &mut candidates {
                self.widen(candidate, &freedom, &open)?;
            }
            self.rank(&mut candidates, &open);
            let Some(best) = candidates.into_iter().next() else { return Ok(None) };
            list.rules.push(best.rule);
            freedom = best.freedom;
        }
    }

    fn candidates<'a>(
        &mut self,
        freedom: &Freedom<'a>,
        slacks: &[Option<f64>],
    ) -> Result<Vec<Candidate<'a>>, Stop> {
        let (mut candidates, mut tried) = (Vec::new(), Vec::new());
        for caution in [Caution::Bold, Caution::Steady, Caution::Certain] {
            // The examples of all states cost most, so they are not always asked.
            if caution == Caution::Certain && !candidates.is_empty() && self.rng.bool() {
                continue;
            }
            let examples = freedom.examples(slacks, caution);
            let rules = induce::rules(&examples, self.grammar, self.rng, self.budget)?;
            for (rule, _) in rules.into_iter().take(RULES_TRIED) {
                if !tried.contains(&rule) {
                    tried.push(rule.clone());
                    candidates.extend(self.candidate(rule, freedom)?);
                }
            }
        }
        Ok(candidates)
    }

    fn candidate<'a>(
        &self,
        rule: Rule,
        before: &Freedom<'a>,
    ) -> Result<Option<Candidate<'a>>, Stop> {
        let after = before.after(&rule, self.grammar.vocabulary, self.budget)?;
        Ok(after.map(|freedom| Candidate { rule, freedom }))
    }

    fn covered(&self, rule: &Rule, open: &[Example]) -> usize {
        open.iter().filter(|example| rule.applies(&example.situation, self.grammar.terms())).count()
    }

    /// Puts first the rules that cover most for their length, and before them one that covers all.
    fn rank(&self, candidates: &mut [Candidate], open: &[Example]) {
        candidates.sort_by_cached_key(|Candidate { rule, .. }| {
            let covered = self.covered(rule, open);
            let length = 8.0 + rule.intricacy(self.grammar.terms()) as f64;
            let merit = covered as f64 / length;
            // The bits of floats that are not negative are in the same order as they are.
            std::cmp::Reverse((covered == open.len(), merit.to_bits()))
        });
    }

    /// Drops atoms and moves thresholds for as long as Eve still wins.
    fn widen<'a>(
        &self,
        candidate: &mut Candidate<'a>,
        before: &Freedom<'a>,
        open: &[Example],
    ) -> Result<(), Stop> {
        for position in (0..candidate.rule.guard.len()).rev() {
            let mut rule = candidate.rule.clone();
            rule.guard.remove(position);
            if let Some(wider) = self.candidate(rule, before)? {
                *candidate = wider;
                continue;
            }
            let mut steps = 1;
            while let Some(atom) =
                candidate.rule.guard[position].widened(steps, self.grammar.terms())
            {
                let mut rule = candidate.rule.clone();
                rule.guard[position] = atom;
                if self.covered(&rule, open) == self.covered(&candidate.rule, open) {
                    break;
                }
                let Some(wider) = self.candidate(rule, before)? else { break };
                *candidate = wider;
                steps = steps.saturating_mul(2);
            }
        }
        Ok(())
    }
}
