//! Turns a decision list into the lines of a policy.

use super::file::{Draft, Line};
use super::letters::Sort;
use super::limits::{MOST_ALTERNATIVES, MOST_RULES_PASSED};
use super::list::{Atom, List, Operand, Relation, Rule};
use super::memory::{Memory, Update};
use super::phrases::Phrases;
use super::tracker;
use super::vocabulary::Vocabulary;
use crate::lang::syntax::{Assignment, Infix, Syntax};
use crate::model::Model;

/// Rules that differ only in the value of one term, and are written as one.
struct Group {
    /// Without the atom on that term.
    shared: Rule,
    /// One atom on that term for each rule. Empty if there is no such term.
    alternatives: Vec<Atom>,
}

pub fn draft(list: &List, model: &Model, vocabulary: &Vocabulary) -> Draft {
    let name = tracker::name(list, vocabulary);
    let phrases = Phrases { model, vocabulary, memory: list.memory, name: name.clone() };
    let (groups, numbers) = groups(list, model, vocabulary);
    let (variable, advance) = tracker::variable(list, &numbers, &phrases).unzip();
    let mut lines = Vec::new();
    for group in &groups {
        let then = match group.shared.reply.update {
            Update::Keep => None,
            Update::Advance => advance.clone(),
            Update::Set(number) => variable.is_some().then(|| Syntax::number(number)),
        };
        let index = if let Memory::Counters { index } = list.memory {
            Some(phrases.term(index))
        } else {
            None
        };
        let then = then.map(|value| Assignment { index, ..Assignment::new(&name, value) });
        let inputs = inputs(&group.shared, &phrases);
        let output = phrases.output(&group.shared.reply);
        lines.push(Line { inputs, when: guard(group, &phrases), output, then });
    }
    Draft { variable, lines, is_opaque: matches!(list.memory, Memory::Numbered { .. }) }
}

/// The groups in their order, and for each rule the number of its group, from 1.
fn groups(list: &List, model: &Model, vocabulary: &Vocabulary) -> (Vec<Group>, Vec<usize>) {
    // A listed state has no parts to compare, so a set of them can only be named one by one.
    let names_a_state = |atom: &Atom| match atom.operand {
        Operand::Term(term) if model.rules.is_none() => {
            atom.relation == Relation::Is && vocabulary.terms[term].sort != Sort::Family
        }
        _ => false,
    };
    let (mut groups, mut numbers) = (Vec::<Group>::new(), Vec::new());
    for rule in &list.rules {
        let mut shared = rule.clone();
        let own = rule.guard.iter().position(names_a_state).map(|at| shared.guard.remove(at));
        if let Some(own) = own
            && let Some(position) = group_to_join(&groups, &shared, own)
        {
            groups[position].alternatives.push(own);
            numbers.push(position + 1);
        } else {
            groups.push(Group { shared, alternatives: Vec::from_iter(own) });
            numbers.push(groups.len());
        }
    }
    (groups, numbers)
}

/// A rule for the state `own` may move up past those that are for other states only.
fn group_to_join(groups: &[Group], shared: &Rule, own: Atom) -> Option<usize> {
    for (position, group) in groups.iter().enumerate().rev().take(MOST_RULES_PASSED) {
        if group.shared == *shared && (1..MOST_ALTERNATIVES).contains(&group.alternatives.len()) {
            return Some(position);
        }
        if group.alternatives.is_empty() || group.alternatives.contains(&own) {
            return None;
        }
    }
    None
}

fn is_on_family(atom: &Atom, vocabulary: &Vocabulary) -> bool {
    atom.operand.term().is_some_and(|term| vocabulary.terms[term].sort == Sort::Family)
}

/// The patterns of the inputs to which `rule` can apply. Empty if it need not name them.
fn inputs(rule: &Rule, phrases: &Phrases) -> Vec<String> {
    let vocabulary = phrases.vocabulary;
    let tracked = match (rule.reply.update, phrases.memory) {
        (Update::Advance, Memory::Counter { step }) => step,
        (Update::Advance, Memory::Recent { term, .. }) => Some(term),
        _ => None,
    };
    let index = if let Memory::Counters { index } = phrases.memory { Some(index) } else { None };
    let uses_own = rule.reply.update != Update::Keep || rule.operands().any(Operand::reads_memory);
    let mut read =
        rule.operands().filter_map(Operand::term).chain(tracked).chain(index.filter(|_| uses_own));
    if let Some(family) = read.find_map(|term| vocabulary.terms[term].family) {
        let is_needless = vocabulary.are_declared == [true];
        return if is_needless { Vec::new() } else { vec![phrases.input(family)] };
    }
    let atoms: Vec<_> = rule.guard.iter().filter(|atom| is_on_family(atom, vocabulary)).collect();
    if atoms.is_empty() {
        return Vec::new();
    }
    let families = 0..vocabulary.inputs.families.len();
    let is_admitted = |&family: &usize| atoms.iter().all(|atom| atom.admits(family as i64));
    families.filter(is_admitted).map(|family| phrases.input(family)).collect()
}

fn guard(group: &Group, phrases: &Phrases) -> Option<Syntax> {
    let atoms = group.shared.guard.iter().filter(|atom| !is_on_family(atom, phrases.vocabulary));
    let alternatives = group.alternatives.iter().map(|&atom| phrases.atom(atom));
    let any = alternatives.reduce(|any, next| any.join(Infix::Or, next));
    atoms.map(|&atom| phrases.atom(atom)).chain(any).reduce(|all, next| all.join(Infix::And, next))
}
