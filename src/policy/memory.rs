//! The kinds of memory that a policy may have. Each rule says how it changes.

use super::letters::Sort;
use super::limits::{DEEPEST_RECENCY, MOST_MEMORIES_OF_A_KIND};
use super::rounds::ChoiceIndex;
use super::terms::{Shape, Term, TermIndex};
use super::vocabulary::Vocabulary;
use crate::model::Model;

/// The content of a memory. Only [`Memory::Recent`] and [`Memory::Counters`] have more than one cell.
pub type Cells = [i32; DEEPEST_RECENCY];

/// What a policy remembers beside the specification's variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    Nothing,
    /// Advances by 1, or by a term that is never negative. It stops where the guards no longer
    /// tell its values apart.
    Counter {
        step: Option<TermIndex>,
    },
    /// One that advances by 1 for each value of this argument of the input. A round has the one of
    /// its input, so parts of a model that do not touch each other are counted apart.
    Counters {
        index: TermIndex,
    },
    /// Goes round from `lowest` to `highest`.
    Pointer {
        lowest: i32,
        highest: i32,
    },
    /// The last `depth` different values of a term, the latest first.
    Recent {
        term: TermIndex,
        depth: usize,
    },
    /// Tells apart the states of a transducer that meet one state of the specification.
    Numbered {
        highest: i32,
    },
}

/// What a rule does to the memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Update {
    Keep,
    Advance,
    Set(i32),
}

impl Memory {
    /// The memories that are worth a try on this model, the most common first.
    pub fn library(model: &Model, vocabulary: &Vocabulary) -> Vec<Self> {
        let has_one_family = vocabulary.inputs.families.len() == 1;
        let is_usable = |(_, term): &(TermIndex, &Term)| {
            term.sort == Sort::Number
                && term.is_small()
                && (term.family.is_none() || has_one_family)
        };
        let (mut counters, mut recents, mut pointers, mut apart) = (vec![], vec![], vec![], vec![]);
        for (index, term) in vocabulary.terms.iter().enumerate().filter(is_usable) {
            let is_amount =
                term.intricacy == 0 || matches!(term.shape, Shape::Sum | Shape::Distance);
            if is_amount && term.lowest == 0 {
                counters.push(Self::Counter { step: Some(index) });
            }
            if term.shape == Shape::Argument {
                if (1..DEEPEST_RECENCY as i64).contains(&(term.highest - term.lowest)) {
                    apart.push(Self::Counters { index });
                }
                // A parameter may be how many of the values matter, such as the size of a cache.
                let numbers = model.parameters().iter();
                let depths = numbers.filter_map(|(_, value)| usize::try_from(value.clone()).ok());
                let deepest = DEEPEST_RECENCY.min((term.highest - term.lowest) as usize);
                let depths = depths.chain([1]).filter(|depth| (1..=deepest).contains(depth));
                recents.extend(depths.map(|depth| Self::Recent { term: index, depth }));
            }
        }
        for slot in vocabulary.outputs.families.iter().flat_map(|family| &family.slots) {
            if let (Sort::Number, Ok(lowest @ (0 | 1))) = (slot.sort, i32::try_from(slot.values[0]))
            {
                let highest = lowest + slot.values.len() as i32 - 1;
                pointers.push(Self::Pointer { lowest, highest });
            }
        }
        let mut library = vec![Self::Counter { step: None }];
        for kind in [counters, recents, pointers, apart] {
            for memory in kind.into_iter().take(MOST_MEMORIES_OF_A_KIND) {
                if !library.contains(&memory) {
                    library.push(memory);
                }
            }
        }
        library
    }

    pub fn initial(self, terms: &[Term]) -> Cells {
        let mut cells = Cells::default();
        match self {
            Self::Nothing
            | Self::Counter { .. }
            | Self::Counters { .. }
            | Self::Numbered { .. } => {}
            Self::Pointer { lowest, .. } => cells[0] = lowest,
            Self::Recent { term, depth } => {
                for (value, cell) in (terms[term].lowest as i32..).zip(&mut cells[..depth]) {
                    *cell = value;
                }
            }
        }
        cells
    }

    /// The updates that a rule may choose from, but for the values of a numbered memory.
    pub fn updates(self) -> &'static [Update] {
        match self {
            Self::Nothing => &[Update::Keep],
            Self::Counter { .. } | Self::Counters { .. } | Self::Numbered { .. } => {
                &[Update::Keep, Update::Advance, Update::Set(0)]
            }
            Self::Pointer { .. } => &[Update::Keep, Update::Advance],
            Self::Recent { .. } => &[Update::Advance],
        }
    }

    /// The content after a round at `choice`. A counter stops at `cap`.
    #[inline]
    pub fn after(
        self,
        mut cells: Cells,
        update: Update,
        (choice, terms): (ChoiceIndex, &[Term]),
        cap: i32,
    ) -> Cells {
        // The library takes only small terms, whose values fit a cell.
        let value = |term: TermIndex| terms[term].values[choice] as i32;
        match (update, self) {
            (Update::Keep, _) | (Update::Advance, Self::Nothing) => {}
            (_, Self::Counters { index }) => {
                let own = &mut cells[(value(index) - terms[index].lowest as i32) as usize];
                *own = if let Update::Set(number) = update {
                    number
                } else {
                    own.saturating_add(1).min(cap)
                };
            }
            (Update::Set(number), _) => cells[0] = number,
            (Update::Advance, Self::Counter { step }) => {
                cells[0] = cells[0].saturating_add(step.map_or(1, value)).min(cap);
            }
            (Update::Advance, Self::Numbered { highest }) => cells[0] = highest.min(cells[0] + 1),
            (Update::Advance, Self::Pointer { lowest, highest }) => {
                cells[0] = if cells[0] == highest { lowest } else { cells[0] + 1 };
            }
            (Update::Advance, Self::Recent { term, depth }) => {
                let known = cells[..depth].iter().position(|&cell| cell == value(term));
                cells.copy_within(..known.unwrap_or(depth - 1), 1);
                cells[0] = value(term);
            }
        }
        cells
    }
}
