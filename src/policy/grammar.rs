//! Which atoms and replies a policy with a given memory may have.

use fastrand::Rng;
use smallvec::SmallVec;

use super::letters::{Slot, Sort};
use super::limits::LARGEST_COMBINED;
use super::list::{Argument, Atom, Operand, Relation, Reply, Rule, Situation};
use super::memory::{Memory, Update};
use super::terms::{Shape, Term, UNDEFINED};
use super::vocabulary::Vocabulary;
use crate::model::LabelId;

const ORDER: &[Relation] = &[Relation::AtLeast, Relation::AtMost];
const EQUALITY: &[Relation] = &[Relation::Is, Relation::IsNot];
const ANY: &[Relation] = &[Relation::AtLeast, Relation::AtMost, Relation::Is, Relation::IsNot];

/// The building blocks of rules.
pub struct Grammar<'a> {
    pub vocabulary: &'a Vocabulary,
    pub memory: Memory,
    /// What guards may compare, the simplest first.
    pub operands: Vec<Operand>,
    /// What the arguments of outputs may read.
    sources: Vec<Operand>,
}

impl<'a> Grammar<'a> {
    pub fn new(vocabulary: &'a Vocabulary, memory: Memory) -> Self {
        let terms = &vocabulary.terms;
        let indices = |test: fn(&Term) -> bool| (0..terms.len()).filter(move |&i| test(&terms[i]));
        let guarded = indices(|term| !matches!(term.shape, Shape::Successor | Shape::Pick));
        let mut operands: Vec<_> = guarded.map(Operand::Term).collect();
        let is_source =
            |term: &Term| term.is_small() && !matches!(term.shape, Shape::Difference(..));
        let mut sources: Vec<_> = indices(is_source).map(Operand::Term).collect();
        let places = indices(|term| term.intricacy == 0 && term.is_small());
        let places: Vec<_> = places.filter(|&term| terms[term].sort == Sort::Number).collect();
        let mut add_place = |cell| {
            sources.push(Operand::Cell(cell));
            operands.push(Operand::Cell(cell));
            operands.extend(places.iter().map(|&term| Operand::CellMinus(cell, term)));
        };
        match memory {
            Memory::Nothing => {}
            Memory::Pointer { .. } => add_place(0),
            Memory::Recent { depth, .. } => (0..depth).for_each(add_place),
            Memory::Numbered { .. } => operands.push(Operand::Cell(0)),
            Memory::Counters { index } => {
                operands.push(Operand::Own(index));
                let is_limit = |term: &Term| {
                    term.sort == Sort::Number
                        && term.is_small()
                        && term.intricacy <= 1
                        && term.shape != Shape::Argument
                };
                operands.extend(indices(is_limit).map(|term| Operand::OwnMinus(index, term)));
            }
            Memory::Counter { step } => {
                operands.push(Operand::Cell(0));
                operands.extend(step.map(|term| Operand::CellPlus(0, term)));
            }
        }
        operands.sort_by_key(|operand| operand.intricacy(terms));
        Self { vocabulary, memory, operands, sources }
    }

    pub fn terms(&self) -> &'a [Term] {
        &self.vocabulary.terms
    }

    fn sort(&self, operand: Operand) -> Sort {
        operand.term().map_or(Sort::Number, |term| self.terms()[term].sort)
    }

    /// The picks that are easier to read than `operand`.
    pub fn picks_plainer_than(&self, operand: Operand) -> impl Iterator<Item = Operand> {
        let (terms, intricacy) = (self.terms(), operand.intricacy(self.terms()));
        let is_plainer = move |&index: &usize| {
            terms[index].shape == Shape::Pick && terms[index].intricacy < intricacy
        };
        (0..terms.len()).filter(is_plainer).map(Operand::Term)
    }

    /// The relations in which `operand` may stand to `constant`.
    pub fn relations(&self, operand: Operand, constant: i64) -> &'static [Relation] {
        if operand.compares_unrelated(self.terms()) {
            // These say `<`, `<=`, `=`, `!=`, `>=` and `>`.
            match constant {
                -1 => return &[Relation::AtMost],
                0 => {}
                1 => return &[Relation::AtLeast],
                _ => return &[],
            }
        }
        let is_difference = match operand {
            Operand::Term(term) => matches!(self.terms()[term].shape, Shape::Difference(..)),
            Operand::CellMinus(..) | Operand::OwnMinus(..) => true,
            Operand::Cell(_) | Operand::CellPlus(..) | Operand::Own(_) => false,
        };
        match (self.sort(operand), is_difference && constant != 0) {
            (Sort::Number, false) => ANY,
            (Sort::Number, true) => ORDER,
            (Sort::Truth, _) => &[Relation::Is],
            (Sort::Symbol | Sort::Family, false) => EQUALITY,
            (Sort::Symbol | Sort::Family, true) => &[],
        }
    }

    /// A random operand. Simple ones and those that read the memory come more often.
    fn any_operand(&self, rng: &mut Rng) -> Option<Operand> {
        if rng.u8(..3) == 0 && self.memory != Memory::Nothing {
            let remembered = self.operands.iter().filter(|operand| operand.reads_memory());
            return remembered.clone().nth(rng.usize(..remembered.count())).copied();
        }
        let among = rng.usize(..self.operands.len().max(1));
        self.operands.get(if rng.bool() { among } else { rng.usize(..=among) }).copied()
    }

    /// A random atom that is true at `situation`, or false if not `truth`. `None` if a few
    /// tries give none.
    pub fn any_atom(&self, situation: &Situation, truth: bool, rng: &mut Rng) -> Option<Atom> {
        for _ in 0..16 {
            let operand = self.any_operand(rng)?;
            let value = operand.value(situation, self.terms());
            if value == UNDEFINED {
                continue;
            }
            let (lowest, highest) = match operand {
                Operand::Term(term) => (self.terms()[term].lowest, self.terms()[term].highest),
                Operand::CellMinus(..) | Operand::OwnMinus(..) => (-1, 1),
                Operand::Cell(_) | Operand::CellPlus(..) | Operand::Own(_) => (0, value + 1),
            };
            let constant = match rng.u8(..4) {
                0 => rng.i64(lowest..=highest),
                1 => 0.clamp(lowest, highest),
                _ if truth => value,
                _ => value.saturating_add(rng.i64(-1..=1)).clamp(lowest, highest),
            };
            let Some(&relation) = rng.choice(self.relations(operand, constant)) else { continue };
            let atom = Atom { operand, relation, constant };
            if atom.holds(situation, self.terms()) == truth {
                return Some(atom);
            }
        }
        None
    }

    /// The reply that always gives `output`.
    pub fn constant_reply(&self, output: LabelId, update: Update) -> Reply {
        let (family, values) = &self.vocabulary.outputs.parts[&output];
        let arguments = values.iter().map(|&value| Argument::constant(value)).collect();
        Reply { family: *family, arguments, update }
    }

    /// A random reply that gives `output` at `situation`.
    pub fn any_reply(
        &self,
        situation: &Situation,
        (output, update): (LabelId, Update),
        rng: &mut Rng,
    ) -> Reply {
        let mut reply = self.constant_reply(output, update);
        let slots = &self.vocabulary.outputs.families[reply.family].slots;
        for (argument, slot) in reply.arguments.iter_mut().zip(slots) {
            if rng.u8(..4) > 0 {
                let (wanted, is_exact) = (argument.constant, rng.u8(..3) > 0);
                let mut sources = self.sources.iter().copied();
                let way = if is_exact {
                    let says_it = |&it: &Operand| {
                        self.sort(it) == slot.sort && it.value(situation, self.terms()) == wanted
                    };
                    let operand = rng.choice(sources.filter(says_it).collect::<Vec<_>>());
                    operand.map(|it| Argument { operand: Some(it), ..Argument::default() })
                } else {
                    let operand = sources.nth(rng.usize(..self.sources.len().max(1)));
                    operand.and_then(|it| self.shifted(it, (slot, wanted), situation, rng))
                };
                *argument = way.unwrap_or(*argument);
            }
        }
        reply
    }

    /// A constant plus or minus `operand` that is `wanted` at `situation`, and stays in range.
    fn shifted(
        &self,
        operand: Operand,
        (slot, wanted): (&Slot, i64),
        situation: &Situation,
        rng: &mut Rng,
    ) -> Option<Argument> {
        let value = operand.value(situation, self.terms());
        let shape = operand.term().map(|term| self.terms()[term].shape);
        let is_amount = !matches!(shape, None | Some(Shape::Pick | Shape::Successor))
            && [slot.sort, self.sort(operand)] == [Sort::Number; 2];
        let is_small = (-LARGEST_COMBINED..=LARGEST_COMBINED).contains(&wanted);
        // The entries of a permutation are listed in no order, so its slots have no bounds.
        if !is_amount || !is_small || value == UNDEFINED || slot.place.1.is_some() {
            return None;
        }
        let (operand, is_negated) = (Some(operand), rng.bool());
        let constant = if is_negated { wanted + value } else { wanted - value };
        Some(Argument { constant, operand, is_negated, has_floor: true, has_ceiling: true })
    }

    /// A rule that applies at `situation` and at no other.
    pub fn pinpoint(&self, situation: &Situation, reply: Reply) -> Rule {
        let mut guard = SmallVec::new();
        for &operand in &self.operands {
            let is_basic = match operand {
                Operand::Term(term) => self.terms()[term].is_basic(),
                Operand::Cell(_) | Operand::Own(_) => true,
                Operand::CellPlus(..) | Operand::CellMinus(..) | Operand::OwnMinus(..) => false,
            };
            let constant = operand.value(situation, self.terms());
            if is_basic && constant != UNDEFINED {
                guard.push(Atom { operand, relation: Relation::Is, constant });
            }
        }
        Rule { guard, reply }
    }
}
