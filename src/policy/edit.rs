//! Random edits of a decision list, most of which change its answer in one situation.

use fastrand::Rng;
use smallvec::SmallVec;

use super::grammar::Grammar;
use super::limits::MOST_SEARCHED_ATOMS;
use super::list::{Atom, List, Relation, Rule, Situation};
use super::memory::Update;
use super::terms::UNDEFINED;
use crate::model::LabelId;

/// Edits lists so that they may answer `situation` with `wanted`.
pub struct Editor<'a> {
    pub grammar: &'a Grammar<'a>,
    pub situation: Situation,
    pub wanted: LabelId,
    pub most_rules: usize,
}

impl Editor<'_> {
    /// Makes one edit. `None` if the one that was drawn does not fit.
    pub fn edit(&self, list: &mut List, rng: &mut Rng) -> Option<()> {
        let Some(firing) = list.firing(&self.situation, self.grammar.terms()) else {
            return match rng.bool() {
                true => self.insert(list, list.rules.len(), rng),
                false => self.widen(rng.choice(&mut list.rules)?, rng),
            };
        };
        match rng.u8(..16) {
            0..5 => self.insert(list, firing, rng),
            5..7 => {
                let reply = &mut list.rules[firing].reply;
                let update = if rng.bool() { reply.update } else { self.any_update(rng) };
                *reply = self.grammar.any_reply(&self.situation, (self.wanted, update), rng);
                Some(())
            }
            7..10 if firing + 1 < list.rules.len() => self.narrow(&mut list.rules[firing], rng),
            7..12 => self.widen(rng.choice(&mut list.rules[..firing])?, rng),
            12 => {
                let moved = list.rules.remove(rng.usize(..list.rules.len()));
                list.rules.insert(rng.usize(..=list.rules.len()), moved);
                Some(())
            }
            13 => {
                list.rules.remove(firing);
                Some(())
            }
            _ if self.grammar.memory.updates().len() > 1 => {
                rng.choice(&mut list.rules)?.reply.update = self.any_update(rng);
                Some(())
            }
            _ => self.insert(list, firing, rng),
        }
    }

    fn any_update(&self, rng: &mut Rng) -> Update {
        let updates = self.grammar.memory.updates();
        updates[rng.usize(..updates.len())]
    }

    /// Adds a rule for the situation, no later than at `latest`. Another one may have to go.
    fn insert(&self, list: &mut List, latest: usize, rng: &mut Rng) -> Option<()> {
        let fewest_atoms = usize::from(latest < list.rules.len());
        let mut guard = SmallVec::new();
        for _ in 0..fewest_atoms + usize::from(rng.u8(..3) == 0) {
            guard.push(self.grammar.any_atom(&self.situation, true, rng)?);
        }
        let update = self.any_update(rng);
        let reply = self.grammar.any_reply(&self.situation, (self.wanted, update), rng);
        let position = if rng.bool() { latest } else { rng.usize(..=latest) };
        list.rules.insert(position, Rule { guard, reply });
        if list.rules.len() > self.most_rules || (list.rules.len() > 2 && rng.u8(..4) == 0) {
            let other = rng.usize(..list.rules.len() - 1);
            list.rules.remove(if other < position { other } else { other + 1 });
        }
        Some(())
    }

    /// Makes `rule` false in the situation: moves a threshold, or adds or replaces an atom.
    fn narrow(&self, rule: &mut Rule, rng: &mut Rng) -> Option<()> {
        let position = rng.usize(..=rule.guard.len());
        if let Some(atom) = rule.guard.get_mut(position)
            && rng.bool()
        {
            let constant = atom.operand.value(&self.situation, self.grammar.terms());
            *atom = Atom { constant, ..*atom }.widened(-1, self.grammar.terms())?;
            return Some(());
        }
        let atom = self.grammar.any_atom(&self.situation, false, rng)?;
        if position < rule.guard.len() {
            rule.guard[position] = atom;
        } else if rule.guard.len() < MOST_SEARCHED_ATOMS {
            rule.guard.push(atom);
        } else {
            return None;
        }
        Some(())
    }

    /// Makes the guard of `rule` true in the situation: moves, replaces or drops its false atoms.
    fn widen(&self, rule: &mut Rule, rng: &mut Rng) -> Option<()> {
        let terms = self.grammar.terms();
        for atom in std::mem::take(&mut rule.guard) {
            let constant = atom.operand.value(&self.situation, terms);
            let is_threshold = matches!(atom.relation, Relation::AtLeast | Relation::AtMost);
            if atom.holds(&self.situation, terms) {
                rule.guard.push(atom);
            } else if is_threshold && constant != UNDEFINED && rng.bool() {
                rule.guard.push(Atom { constant, ..atom });
            } else if rng.bool() {
                rule.guard.push(self.grammar.any_atom(&self.situation, true, rng)?);
            }
        }
        Some(())
    }
}
