//! A policy as the search holds it: a decision list, in which the first rule that applies decides.

use smallvec::SmallVec;

use super::letters::Slot;
use super::limits::RULES_FOR_A_MEMORY;
use super::memory::{Cells, Memory, Update};
use super::rounds::ChoiceIndex;
use super::terms::{Shape, Term, TermIndex, UNDEFINED};
use super::vocabulary::Vocabulary;
use crate::model::LabelId;

/// All that a policy sees when it answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Situation {
    pub choice: ChoiceIndex,
    pub cells: Cells,
}

/// A number that a situation determines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Term(TermIndex),
    /// A cell of the memory.
    Cell(usize),
    CellPlus(usize, TermIndex),
    CellMinus(usize, TermIndex),
    /// The counter for the value of this term.
    Own(TermIndex),
    /// The same, less another term.
    OwnMinus(TermIndex, TermIndex),
}

impl Operand {
    /// [`UNDEFINED`] if it reads an argument that the input lacks.
    #[inline]
    pub fn value(self, situation: &Situation, terms: &[Term]) -> i64 {
        let own = |index: TermIndex| {
            (terms[index].values[situation.choice] - terms[index].lowest) as usize
        };
        let (cell, sign, term) = match self {
            Self::Own(index) => return situation.cells[own(index)].into(),
            Self::OwnMinus(index, term) => (own(index), -1, term),
            Self::Term(term) => return terms[term].values[situation.choice],
            Self::Cell(cell) => return situation.cells[cell].into(),
            Self::CellPlus(cell, term) => (cell, 1, term),
            Self::CellMinus(cell, term) => (cell, -1, term),
        };
        match terms[term].values[situation.choice] {
            UNDEFINED => UNDEFINED,
            value => i64::from(situation.cells[cell]) + sign * value,
        }
    }

    /// The term that it reads.
    pub fn term(self) -> Option<TermIndex> {
        match self {
            Self::Term(term) | Self::CellPlus(_, term) | Self::CellMinus(_, term) => Some(term),
            Self::Own(term) | Self::OwnMinus(_, term) => Some(term),
            Self::Cell(_) => None,
        }
    }

    /// Whether it is the difference of [unrelated](Term::is_unrelated_to) variables.
    pub fn compares_unrelated(self, terms: &[Term]) -> bool {
        let Self::Term(term) = self else { return false };
        matches!(terms[term].shape, Shape::Difference(left, right) if terms[left].is_unrelated_to(&terms[right]))
    }

    pub fn reads_memory(self) -> bool {
        !matches!(self, Self::Term(_))
    }

    /// How hard it is to read, from 0.
    pub fn intricacy(self, terms: &[Term]) -> usize {
        match self {
            Self::Term(term) => terms[term].intricacy,
            Self::Cell(_) | Self::Own(_) => 0,
            Self::CellPlus(..) | Self::CellMinus(..) | Self::OwnMinus(..) => 1,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    AtLeast,
    AtMost,
    Is,
    IsNot,
}

/// A comparison with a constant. It is false where its operand is undefined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Atom {
    pub operand: Operand,
    pub relation: Relation,
    pub constant: i64,
}

impl Atom {
    #[inline]
    pub fn holds(&self, situation: &Situation, terms: &[Term]) -> bool {
        let value = self.operand.value(situation, terms);
        value != UNDEFINED && self.admits(value)
    }

    /// Whether it holds if its operand has this value.
    #[inline]
    pub fn admits(&self, value: i64) -> bool {
        match self.relation {
            Relation::AtLeast => value >= self.constant,
            Relation::AtMost => value <= self.constant,
            Relation::Is => value == self.constant,
            Relation::IsNot => value != self.constant,
        }
    }

    /// The threshold moved by `steps` to where it holds more often. `None` if it is no threshold,
    /// or would then compare unrelated variables with an offset.
    pub fn widened(self, steps: i64, terms: &[Term]) -> Option<Self> {
        let constant = match self.relation {
            Relation::AtLeast => self.constant.checked_sub(steps)?,
            Relation::AtMost => self.constant.checked_add(steps)?,
            Relation::Is | Relation::IsNot => return None,
        };
        let strict = if self.relation == Relation::AtLeast { 1 } else { -1 };
        let is_plain = [0, strict].contains(&constant) || !self.operand.compares_unrelated(terms);
        is_plain.then_some(Self { constant, ..self })
    }
}

/// An argument of an output: a constant, plus or minus an operand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Argument {
    pub constant: i64,
    pub operand: Option<Operand>,
    pub is_negated: bool,
    /// Whether a value below the range of the slot becomes its lowest.
    pub has_floor: bool,
    /// Whether one above it becomes its highest.
    pub has_ceiling: bool,
}

impl Argument {
    pub fn constant(constant: i64) -> Self {
        Self { constant, ..Self::default() }
    }

    /// Its operand must be defined.
    #[inline]
    fn value(self, slot: &Slot, situation: &Situation, terms: &[Term]) -> i64 {
        let Some(operand) = self.operand else { return self.constant };
        let read = operand.value(situation, terms);
        let value = if self.is_negated { self.constant - read } else { self.constant + read };
        match slot.bounds() {
            (lowest, _) if self.has_floor && value < lowest => lowest,
            (_, highest) if self.has_ceiling && value > highest => highest,
            _ => value,
        }
    }

    /// How hard it is to read, beside its operand.
    fn intricacy(self) -> usize {
        usize::from(self.has_floor || self.has_ceiling)
            + usize::from(self.operand.is_some() && self.constant != 0)
    }
}

/// What a rule does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reply {
    /// A position among the families of outputs.
    pub family: usize,
    pub arguments: SmallVec<[Argument; 1]>,
    pub update: Update,
}

impl Reply {
    /// Whether the input has the arguments that it reads.
    #[inline]
    pub fn is_defined(&self, situation: &Situation, terms: &[Term]) -> bool {
        self.operands().all(|operand| operand.value(situation, terms) != UNDEFINED)
    }

    /// `None` if an argument is out of range. The reply must be defined.
    #[inline]
    pub fn output(&self, situation: &Situation, vocabulary: &Vocabulary) -> Option<LabelId> {
        let family = &vocabulary.outputs.families[self.family];
        let value =
            |(argument, slot): (&Argument, _)| argument.value(slot, situation, &vocabulary.terms);
        family.letter(self.arguments.iter().zip(&family.slots).map(value))
    }

    pub fn operands(&self) -> impl Iterator<Item = Operand> {
        self.arguments.iter().filter_map(|argument| argument.operand)
    }
}

/// A reply, and the atoms that must all hold for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub guard: SmallVec<[Atom; 3]>,
    pub reply: Reply,
}

impl Rule {
    #[inline]
    pub fn applies(&self, situation: &Situation, terms: &[Term]) -> bool {
        self.guard.iter().all(|atom| atom.holds(situation, terms))
            && self.reply.is_defined(situation, terms)
    }

    pub fn operands(&self) -> impl Iterator<Item = Operand> {
        self.guard.iter().map(|atom| atom.operand).chain(self.reply.operands())
    }

    /// How much there is to read in it.
    pub fn intricacy(&self, terms: &[Term]) -> usize {
        let operands = self.operands().map(|operand| 2 + operand.intricacy(terms));
        operands.chain(self.reply.arguments.iter().map(|argument| argument.intricacy())).sum()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct List {
    pub memory: Memory,
    pub rules: Vec<Rule>,
}

impl List {
    /// The position of the rule that decides.
    #[inline]
    pub fn firing(&self, situation: &Situation, terms: &[Term]) -> Option<usize> {
        self.rules.iter().position(|rule| rule.applies(situation, terms))
    }

    /// The output and the next content of the memory, in which a counter stops at `cap`.
    #[inline]
    pub fn answer(
        &self,
        situation: &Situation,
        vocabulary: &Vocabulary,
        cap: i32,
    ) -> Option<(LabelId, Cells)> {
        let terms = &vocabulary.terms;
        let reply = &self.rules[self.firing(situation, terms)?].reply;
        let next = self.memory.after(situation.cells, reply.update, (situation.choice, terms), cap);
        Some((reply.output(situation, vocabulary)?, next))
    }

    /// The value from which on no guard tells the values of a counter apart. That also holds
    /// for guards that add its step, which is never negative.
    pub fn cap(&self, terms: &[Term]) -> i32 {
        let atoms = self.rules.iter().flat_map(|rule| &rule.guard);
        let first_alike = |atom: &Atom| {
            let taken =
                if let Operand::OwnMinus(_, term) = atom.operand { terms[term].highest } else { 0 };
            atom.constant + taken + i64::from(atom.relation != Relation::AtLeast)
        };
        let highest = atoms.filter(|atom| atom.operand.reads_memory()).map(first_alike).max();
        highest.unwrap_or(0).clamp(0, i32::MAX.into()) as i32
    }

    /// Its rules, and some more if it has a memory.
    pub fn length(&self) -> usize {
        self.rules.len() + if self.memory == Memory::Nothing { 0 } else { RULES_FOR_A_MEMORY }
    }

    /// What the search makes small.
    pub fn size(&self, terms: &[Term]) -> (usize, usize) {
        (self.length(), self.rules.iter().map(|rule| rule.intricacy(terms)).sum())
    }
}
