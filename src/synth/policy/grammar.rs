//! Which atoms and actions a policy with a given memory may have.

use fastrand::Rng;
use smallvec::SmallVec;

use super::letters::Sort;
use super::list::{Action, Argument, Atom, Operand, Relation, Rule, Situation};
use super::memory::{Memory, Update};
use super::terms::{Shape, Term, UNDEFINED};
use super::vocabulary::Vocabulary;
use crate::model::LabelId;
use crate::synth::limits::LARGEST_COMBINED;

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
        let guarded = indices(|term| term.shape != Shape::Successor);
        let mut operands: Vec<_> = guarded.map(Operand::Term).collect();
        let is_source =
            |term: &Term| term.is_small() && !matches!(term.shape, Shape::Difference(..));
        let mut sources: Vec<_> = indices(is_source).map(Operand::Term).collect();
        let places = indices(|term| term.intricacy() == 0 && term.is_small());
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

    /// The relations in which `operand` may stand to `constant`.
    pub fn relations(&self, operand: Operand, constant: i64) -> &'static [Relation] {
        let is_difference = match operand {
            Operand::Term(term) => matches!(self.terms()[term].shape, Shape::Difference(..)),
            Operand::CellMinus(..) => true,
            Operand::Cell(_) | Operand::CellPlus(..) => false,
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
                Operand::CellMinus(..) => (-1, 1),
                Operand::Cell(_) | Operand::CellPlus(..) => (0, value + 1),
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

    /// The action that always gives `output`.
    pub fn constant_action(&self, output: LabelId, update: Update) -> Action {
        let (family, values) = &self.vocabulary.outputs.parts[&output];
        let arguments = values.iter().map(|&value| Argument::Constant(value)).collect();
        Action { family: *family, arguments, update }
    }

    /// A random action that gives `output` at `situation`.
    pub fn any_action(
        &self,
        situation: &Situation,
        (output, update): (LabelId, Update),
        rng: &mut Rng,
    ) -> Action {
        let mut action = self.constant_action(output, update);
        let slots = &self.vocabulary.outputs.families[action.family].slots;
        for (argument, slot) in action.arguments.iter_mut().zip(slots) {
            if let Argument::Constant(wanted) = *argument
                && rng.u8(..4) > 0
            {
                let ways = self.ways_to_say((slot.sort, wanted), situation);
                *argument = rng.choice(ways).unwrap_or(*argument);
            }
        }
        action
    }

    /// The arguments other than a constant that have the value `wanted` at `situation`.
    fn ways_to_say(&self, (sort, wanted): (Sort, i64), situation: &Situation) -> Vec<Argument> {
        let mut ways = Vec::new();
        for &operand in self.sources.iter().filter(|&&operand| self.sort(operand) == sort) {
            let value = operand.value(situation, self.terms());
            if value == wanted {
                // Twice, since it is the likeliest.
                ways.extend([Argument::Plus(operand, 0); 2]);
            }
            let shape = operand.term().map(|term| self.terms()[term].shape);
            let is_plain = matches!(shape, Some(Shape::Plain | Shape::Argument | Shape::Element));
            let is_small = (-LARGEST_COMBINED..=LARGEST_COMBINED).contains(&wanted);
            if is_plain && is_small && sort == Sort::Number && value != UNDEFINED {
                ways.push(Argument::Minus(wanted + value, operand));
                if wanted.abs_diff(value) == 1 {
                    ways.push(Argument::Plus(operand, wanted - value));
                }
            }
        }
        ways
    }

    /// A rule that applies at `situation` and at no other.
    pub fn pinpoint(&self, situation: &Situation, action: Action) -> Rule {
        let mut guard = SmallVec::new();
        for &operand in &self.operands {
            let is_basic = match operand {
                Operand::Term(term) => self.terms()[term].is_basic(),
                Operand::Cell(_) => true,
                Operand::CellPlus(..) | Operand::CellMinus(..) => false,
            };
            let constant = operand.value(situation, self.terms());
            if is_basic && constant != UNDEFINED {
                guard.push(Atom { operand, relation: Relation::Is, constant });
            }
        }
        Rule { guard, action }
    }
}
