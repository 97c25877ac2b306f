//! The parts of a rule, as expressions of the policy language.

use super::letters::{Slot, Sort};
use super::list::{Argument, Atom, Operand, Relation, Reply};
use super::memory::Memory;
use super::terms::{Shape, TermIndex};
use super::vocabulary::Vocabulary;
use crate::lang::syntax::{Form, Infix, Syntax, is_name};
use crate::model::Model;

/// A state with such a name has to be quoted.
const KEYWORDS: &str = "true false and or not in of for init array bool min max abs floor sum \
    count exists forall state input output";

/// Puts together the expressions of one policy.
pub struct Phrases<'a> {
    pub model: &'a Model,
    pub vocabulary: &'a Vocabulary,
    pub memory: Memory,
    /// What the memory is called.
    pub name: String,
}

impl Phrases<'_> {
    pub fn term(&self, term: TermIndex) -> Syntax {
        self.vocabulary.terms[term].syntax.clone()
    }

    pub fn cell(&self, cell: usize) -> Syntax {
        let memory = Syntax::name(&self.name);
        match self.memory {
            Memory::Recent { depth, .. } if depth > 1 => memory.at(Syntax::number(cell + 1)),
            Memory::Counters { index } => memory.at(self.term(index)),
            _ => memory,
        }
    }

    fn operand(&self, operand: Operand) -> Syntax {
        match operand {
            Operand::Term(term) => self.term(term),
            Operand::Cell(cell) => self.cell(cell),
            Operand::Own(_) => self.cell(0),
            Operand::OwnMinus(_, term) => self.cell(0).join(Infix::Subtract, self.term(term)),
            Operand::CellPlus(cell, term) => self.cell(cell).join(Infix::Add, self.term(term)),
            Operand::CellMinus(cell, term) => {
                self.cell(cell).join(Infix::Subtract, self.term(term))
            }
        }
    }

    /// `atom` must not be about the family of the input.
    pub fn atom(&self, atom: Atom) -> Syntax {
        let Atom { operand, relation, constant } = atom;
        let term = operand.term().map(|term| &self.vocabulary.terms[term]);
        match (operand, term.map(|term| term.shape)) {
            (Operand::Term(_), Some(Shape::Difference(left, right))) => {
                return comparison(self.term(left), relation, self.term(right), constant);
            }
            (Operand::CellMinus(cell, right), _) => {
                return comparison(self.cell(cell), relation, self.term(right), constant);
            }
            (Operand::OwnMinus(_, right), _) => {
                return comparison(self.cell(0), relation, self.term(right), constant);
            }
            _ => {}
        }
        let (left, numerals) = (self.operand(operand), &self.vocabulary.numerals);
        let right = match (term.map_or(Sort::Number, |term| term.sort), operand) {
            (Sort::Truth, _) if (constant == 1) == (relation == Relation::Is) => return left,
            (Sort::Truth, _) => return left.negated(),
            (Sort::Number, Operand::Term(term)) => {
                numerals.beside(constant, &left, self.vocabulary.terms[term].highest)
            }
            (Sort::Number, _) if matches!(self.memory, Memory::Counter { .. }) => {
                numerals.of(constant, None)
            }
            (sort, _) => self.value(sort, constant),
        };
        left.join(operator(self.plainest(atom)), right)
    }

    /// The relation of `atom`, or `=` for a threshold that only one value passes.
    fn plainest(&self, atom: Atom) -> Relation {
        let (lowest, highest) = match (atom.operand, self.memory) {
            (Operand::Term(term), _) => {
                (self.vocabulary.terms[term].lowest, self.vocabulary.terms[term].highest)
            }
            (_, Memory::Counter { .. } | Memory::Counters { .. } | Memory::Numbered { .. }) => {
                (0, i64::MAX)
            }
            _ => return atom.relation,
        };
        match atom.relation {
            Relation::AtMost if atom.constant == lowest => Relation::Is,
            Relation::AtLeast if atom.constant == highest => Relation::Is,
            other => other,
        }
    }

    fn value(&self, sort: Sort, value: i64) -> Syntax {
        match sort {
            Sort::Number | Sort::Family => Syntax::number(value),
            Sort::Truth => Syntax::name(if value == 1 { "true" } else { "false" }),
            Sort::Symbol => {
                let name = self.vocabulary.symbols.0[value as usize].clone();
                let is_plain = is_name(&name) && !KEYWORDS.split(' ').any(|word| word == name);
                let needs_quotes = !is_plain && self.model.rules.is_none();
                if needs_quotes { Form::Quoted(name) } else { Form::Name(name) }.into()
            }
        }
    }

    /// Such as `evict(p + 1)`.
    pub fn output(&self, reply: &Reply) -> String {
        let family = &self.vocabulary.outputs.families[reply.family];
        let slots: Vec<_> = family.slots.iter().zip(&reply.arguments).collect();
        let mut arguments = Vec::new();
        for parts in slots.chunk_by(|a, b| a.0.place.0 == b.0.place.0) {
            let each = parts.iter().map(|(slot, argument)| self.argument(slot, **argument));
            match parts[0].0.place.1 {
                Some(_) => arguments.push(Form::Table(each.collect()).into()),
                None => arguments.extend(each),
            }
        }
        letter(&family.name, arguments)
    }

    fn argument(&self, slot: &Slot, argument: Argument) -> Syntax {
        let (lowest, highest) = slot.bounds();
        let number = |number| self.vocabulary.numerals.in_output(number, highest);
        let Argument { operand, is_negated, constant, .. } = argument;
        let mut value = match operand {
            None if slot.sort == Sort::Number => number(constant),
            None => self.value(slot.sort, constant),
            Some(operand) if is_negated => {
                number(constant).join(Infix::Subtract, self.operand(operand))
            }
            Some(operand) => self.operand(operand).plus(constant),
        };
        if argument.has_ceiling {
            value = Syntax::call("min", [number(highest), value]);
        }
        if argument.has_floor {
            value = Syntax::call("max", [Syntax::number(lowest), value]);
        }
        value
    }

    /// A pattern for all inputs of a family, such as `request(p)`, or `request` if its declaration
    /// names the argument.
    pub fn input(&self, family: usize) -> String {
        let binders = self.vocabulary.binders[family].iter().map(|name| Syntax::name(name));
        let binders = binders.filter(|_| !self.vocabulary.are_declared[family]);
        letter(&self.vocabulary.inputs.families[family].name, binders.collect())
    }
}

fn letter(name: &str, arguments: Vec<Syntax>) -> String {
    if arguments.is_empty() { name.to_owned() } else { Syntax::call(name, arguments).to_string() }
}

fn operator(relation: Relation) -> Infix {
    match relation {
        Relation::AtLeast => Infix::AtLeast,
        Relation::AtMost => Infix::AtMost,
        Relation::Is => Infix::Equal,
        Relation::IsNot => Infix::NotEqual,
    }
}

/// That `left - right` stands in `relation` to `constant`.
fn comparison(left: Syntax, relation: Relation, right: Syntax, constant: i64) -> Syntax {
    match (relation, constant) {
        (Relation::AtLeast, 1) => left.join(Infix::Greater, right),
        (Relation::AtMost, -1) => left.join(Infix::Less, right),
        _ => left.join(operator(relation), right.plus(constant)),
    }
}
