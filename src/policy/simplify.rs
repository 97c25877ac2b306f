//! Takes out of a right decision list all that it can do without.

use super::examiner::Examiner;
use super::grammar::Grammar;
use super::list::{Argument, List, Operand, Relation, Rule};
use super::memory::{Memory, Update};
use crate::model::{Budget, Stop};

/// `list` stays right at every moment, so a stop loses nothing.
pub fn simplify(list: &mut List, examiner: &mut Examiner, budget: &Budget) -> Result<(), Stop> {
    let grammar = Grammar::new(examiner.vocabulary, list.memory);
    loop {
        forget_if_unread(list);
        let before = list.clone();
        for position in (0..list.rules.len()).rev() {
            let mut shorter = list.clone();
            shorter.rules.remove(position);
            if examiner.passes(&shorter, budget)? {
                *list = shorter;
            }
        }
        for position in 0..list.rules.len() {
            for rule in plainer(&list.rules[position], &grammar) {
                let mut changed = list.clone();
                changed.rules[position] = rule;
                if examiner.passes(&changed, budget)? {
                    *list = changed;
                    break;
                }
            }
        }
        if *list == before {
            return Ok(());
        }
    }
}

fn forget_if_unread(list: &mut List) {
    if !list.rules.iter().flat_map(Rule::operands).any(Operand::reads_memory) {
        list.memory = Memory::Nothing;
        for rule in &mut list.rules {
            rule.reply.update = Update::Keep;
        }
    }
}

/// The rules that are one step plainer than `rule`. No such steps lead in a circle.
fn plainer(rule: &Rule, grammar: &Grammar) -> Vec<Rule> {
    let mut rules = Vec::new();
    let mut add = |change: &dyn Fn(&mut Rule)| {
        let mut changed = rule.clone();
        change(&mut changed);
        rules.push(changed);
    };
    for position in 0..rule.guard.len() {
        add(&|rule| _ = rule.guard.remove(position));
    }
    for (position, atom) in rule.guard.iter().enumerate() {
        let is_counter = matches!(grammar.memory, Memory::Counter { .. } | Memory::Counters { .. });
        if is_counter && atom.operand.reads_memory() && atom.relation == Relation::Is {
            // The counter can then stop one earlier.
            add(&|rule| rule.guard[position].relation = Relation::AtLeast);
        }
    }
    let slots = &grammar.vocabulary.outputs.families[rule.reply.family].slots;
    for (position, (argument, slot)) in rule.reply.arguments.iter().zip(slots).enumerate() {
        if argument.operand.is_some() {
            for end in <[_; 2]>::from(slot.bounds()) {
                add(&|rule| rule.reply.arguments[position] = Argument::constant(end));
            }
        }
        if let Some(operand) = argument.operand {
            for pick in grammar.picks_plainer_than(operand) {
                add(&|rule| rule.reply.arguments[position].operand = Some(pick));
            }
        }
        if argument.has_floor {
            add(&|rule| rule.reply.arguments[position].has_floor = false);
        }
        if argument.has_ceiling {
            add(&|rule| rule.reply.arguments[position].has_ceiling = false);
        }
    }
    if rule.reply.update != Update::Keep && grammar.memory.updates().contains(&Update::Keep) {
        add(&|rule| rule.reply.update = Update::Keep);
    }
    rules
}
