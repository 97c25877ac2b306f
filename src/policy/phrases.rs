//! The parts of a rule, as expressions of the policy language.

use super::letters::{Slot, Sort, is_name};
use super::list::{Argument, Atom, Operand, Relation, Reply};
use super::memory::Memory;
use super::numerals::{numeral, plus};
use super::terms::{Shape, TermIndex};
use super::vocabulary::Vocabulary;
use crate::model::Model;

/// A state with such a name has to be quoted.
const KEYWORDS: &str = "true false and or not in of for init array bool min max abs floor sum \
    count exists forall state input output";

/// Writes the expressions of one policy.
pub struct Phrases<'a> {
    pub model: &'a Model,
    pub vocabulary: &'a Vocabulary,
    pub memory: Memory,
    /// What the memory is called.
    pub name: String,
}

impl Phrases<'_> {
    pub fn term(&self, term: TermIndex) -> &str {
        &self.vocabulary.terms[term].text
    }

    fn cell(&self, cell: usize) -> String {
        match self.memory {
            Memory::Recent { depth, .. } if depth > 1 => format!("{}[{}]", self.name, cell + 1),
            _ => self.name.clone(),
        }
    }

    fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Term(term) => self.term(term).to_owned(),
            Operand::Cell(cell) => self.cell(cell),
            Operand::CellPlus(cell, term) => format!("{} + {}", self.cell(cell), self.term(term)),
            Operand::CellMinus(cell, term) => format!("{} - {}", self.cell(cell), self.term(term)),
        }
    }

    /// `atom` must not be about the family of the input.
    pub fn atom(&self, atom: Atom) -> String {
        let Atom { operand, relation, constant } = atom;
        let term = operand.term().map(|term| &self.vocabulary.terms[term]);
        match (operand, term.map(|term| term.shape)) {
            (Operand::Term(_), Some(Shape::Difference(left, right))) => {
                return comparison(self.term(left), relation, self.term(right), constant);
            }
            (Operand::CellMinus(cell, right), _) => {
                return comparison(&self.cell(cell), relation, self.term(right), constant);
            }
            _ => {}
        }
        let left = self.operand(operand);
        let right = match (term.map_or(Sort::Number, |term| term.sort), operand) {
            (Sort::Truth, _) if (constant == 1) == (relation == Relation::Is) => return left,
            (Sort::Truth, _) => return format!("!{}", bracketed(&left)),
            (Sort::Number, Operand::Term(term)) => {
                self.number(constant, Some(self.vocabulary.terms[term].highest))
            }
            (Sort::Number, _) if matches!(self.memory, Memory::Counter { .. }) => {
                self.number(constant, None)
            }
            (sort, _) => self.value(sort, constant),
        };
        format!("{left} {} {right}", sign(self.plainest(atom)))
    }

    /// The relation of `atom`, or `=` for a threshold that only one value passes.
    fn plainest(&self, atom: Atom) -> Relation {
        let (lowest, highest) = match (atom.operand, self.memory) {
            (Operand::Term(term), _) => {
                (self.vocabulary.terms[term].lowest, self.vocabulary.terms[term].highest)
            }
            (_, Memory::Counter { .. } | Memory::Numbered { .. }) => (0, i64::MAX),
            _ => return atom.relation,
        };
        match atom.relation {
            Relation::AtMost if atom.constant == lowest => Relation::Is,
            Relation::AtLeast if atom.constant == highest => Relation::Is,
            other => other,
        }
    }

    /// See [`numeral`].
    pub fn number(&self, number: i64, highest: Option<i64>) -> String {
        numeral(self.model, number, highest)
    }

    fn value(&self, sort: Sort, value: i64) -> String {
        match sort {
            Sort::Number | Sort::Family => value.to_string(),
            Sort::Truth => (value == 1).to_string(),
            Sort::Symbol => {
                let name = &self.vocabulary.symbols.0[value as usize];
                let is_plain = is_name(name) && !KEYWORDS.split(' ').any(|word| word == name);
                if is_plain || self.model.rules.is_some() {
                    name.clone()
                } else if name.contains('\'') {
                    format!("\"{name}\"")
                } else {
                    format!("'{name}'")
                }
            }
        }
    }

    /// Such as `evict(p + 1)`.
    pub fn output(&self, action: &Reply) -> String {
        let family = &self.vocabulary.outputs.families[action.family];
        let slots: Vec<_> = family.slots.iter().zip(&action.arguments).collect();
        let mut texts = Vec::new();
        for parts in slots.chunk_by(|a, b| a.0.place.0 == b.0.place.0) {
            let each = parts.iter().map(|(slot, argument)| self.argument(slot, **argument));
            let text = each.collect::<Vec<_>>().join(", ");
            texts.push(if parts[0].0.place.1.is_some() { format!("[{text}]") } else { text });
        }
        letter(&family.name, &texts)
    }

    fn argument(&self, slot: &Slot, argument: Argument) -> String {
        let (lowest, highest) = slot.bounds();
        let number = |number| self.number(number, Some(highest));
        let Argument { operand, is_negated, constant, .. } = argument;
        let mut text = match operand {
            None if slot.sort == Sort::Number => number(constant),
            None => self.value(slot.sort, constant),
            Some(operand) if is_negated => {
                format!("{} - {}", number(constant), bracketed(&self.operand(operand)))
            }
            Some(operand) => plus(&self.operand(operand), constant),
        };
        if argument.has_ceiling {
            text = format!("min({}, {text})", number(highest));
        }
        if argument.has_floor {
            text = format!("max({lowest}, {text})");
        }
        text
    }

    /// A pattern for all inputs of a family, such as `request(p)`.
    pub fn input(&self, family: usize) -> String {
        letter(&self.vocabulary.inputs.families[family].name, &self.vocabulary.binders[family])
    }
}

/// `text`, in brackets if it has an operator outside of any.
fn bracketed(text: &str) -> String {
    let mut depth = 0;
    for character in text.chars() {
        match character {
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ if depth > 0 || character.is_alphanumeric() || character == '_' => {}
            _ => return format!("({text})"),
        }
    }
    text.to_owned()
}

fn letter(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(", ")) }
}

fn sign(relation: Relation) -> &'static str {
    match relation {
        Relation::AtLeast => ">=",
        Relation::AtMost => "<=",
        Relation::Is => "=",
        Relation::IsNot => "!=",
    }
}

/// That `left - right` stands in `relation` to `constant`.
fn comparison(left: &str, relation: Relation, right: &str, constant: i64) -> String {
    match (relation, constant) {
        (Relation::AtLeast, 1) => format!("{left} > {right}"),
        (Relation::AtMost, -1) => format!("{left} < {right}"),
        _ => format!("{left} {} {}", sign(relation), plus(right, constant)),
    }
}
