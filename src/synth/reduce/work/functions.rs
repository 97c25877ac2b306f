//! The deterministic automaton of work functions.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::leads::Leads;
use super::rivals::{Rival, Stepper};
use crate::model::{Budget, FunctionId, IdVec, LabelId, Stop};
use crate::referee::Referee;
use crate::synth::limits::{COMPARISONS_PER_WORK, PLACES_BETWEEN_CHECKS, WORK_PER_FUNCTION_STEP};

/// The memory of a work function with its entries in the tables, before its runs are counted.
const BYTES_PER_FUNCTION: usize = 120;

/// What happens to a run that is far behind the best one. A scaled gap makes the functions finite.
#[derive(Clone, Copy, Debug)]
pub enum Precision {
    /// It stays. The search gives up with [`Stop::Size`] beyond this many functions.
    Exact { most: usize },
    /// It is forgotten. No best value is then too high, so Adam's wins are real.
    ForEve { gap: i64 },
    /// It is moved up. No best value is then too low, so Eve's wins are real.
    ForAdam { gap: i64 },
}

/// A transition of the automaton.
#[derive(Clone, Copy)]
pub struct Step {
    pub input: LabelId,
    pub to: FunctionId,
    /// How far the base moves.
    pub gain: i64,
}

/// The first function is that of the empty word.
#[derive(Default)]
pub struct Functions {
    keys: IndexSet<Box<[Rival]>, FxBuildHasher>,
    /// For each key, the first list that had it. Its states are reached by one input.
    rivals: IdVec<FunctionId, Box<[Rival]>>,
    is_in_domain: IdVec<FunctionId, bool>,
    /// The steps of function `f` are `starts[f]..starts[f + 1]`, sorted by input.
    starts: Vec<usize>,
    steps: Vec<Step>,
    /// Whether no run was forgotten or moved.
    pub is_exact: bool,
    pub bytes: usize,
}

impl Functions {
    pub fn explore(
        referee: &Referee,
        leads: &Leads,
        precision: Precision,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let stepper = Stepper { referee, leads };
        let mut inputs = referee.model().inputs.clone();
        inputs.sort_unstable();
        let (mut next, mut key) = (vec![(referee.model().initial, 0)], Vec::new());
        let mut all = Self { starts: vec![0], is_exact: true, ..Self::default() };
        let mut slots = IdVec::filled(0, referee.arena().vertex_count());
        all.intern(stepper, &next, &mut key);
        while all.starts.len() <= all.len() {
            let (from, mut work) = (FunctionId::new(all.starts.len() - 1), 0);
            for &input in &inputs {
                stepper.extend(&all.rivals[from], input, &mut next);
                if next.is_empty() && !referee.model().kind.is_contract() {
                    continue;
                }
                work += WORK_PER_FUNCTION_STEP + next.len();
                Stepper::merge(&mut next, &mut slots);
                work += stepper.prune(&mut next) / COMPARISONS_PER_WORK;
                all.is_exact &= !narrow(&mut next, precision);
                let gain = stepper.rebase(&mut next)?;
                let to = all.intern(stepper, &next, &mut key);
                all.steps.push(Step { input, to, gain });
                all.bytes += 2 * size_of::<Step>();
            }
            all.starts.push(all.steps.len());
            if from.index().is_multiple_of(PLACES_BETWEEN_CHECKS) {
                budget.report(format!("listing work functions: {}", all.len()));
            }
            if matches!(precision, Precision::Exact { most } if all.len() > most) {
                return Err(Stop::Size);
            }
            budget.charge(work)?;
            budget.check_memory(all.bytes)?;
        }
        Ok(all)
    }

    fn intern(&mut self, stepper: Stepper, rivals: &[Rival], key: &mut Vec<Rival>) -> FunctionId {
        stepper.key(rivals, key);
        if let Some(known) = self.find(key) {
            return known;
        }
        self.keys.insert(key.as_slice().into());
        self.is_in_domain.push(stepper.is_in_domain(rivals));
        self.bytes += BYTES_PER_FUNCTION + 2 * size_of_val(rivals);
        self.rivals.push(rivals.into())
    }

    /// The function with this key.
    pub fn find(&self, key: &[Rival]) -> Option<FunctionId> {
        self.keys.get_index_of(key).map(FunctionId::new)
    }

    pub fn len(&self) -> usize {
        self.rivals.len()
    }

    #[inline]
    pub fn is_in_domain(&self, function: FunctionId) -> bool {
        self.is_in_domain[function]
    }

    /// Except in a contract, there is no step for an input with which no word of the domain goes on.
    #[inline]
    pub fn steps(&self, function: FunctionId) -> &[Step] {
        &self.steps[self.starts[function.index()]..self.starts[function.index() + 1]]
    }
}

/// Deals with the runs that are too far behind. Returns whether there were any.
fn narrow(rivals: &mut Vec<Rival>, precision: Precision) -> bool {
    let (Precision::ForEve { gap } | Precision::ForAdam { gap }) = precision else { return false };
    let lowest = rivals.iter().map(|&(_, total)| total).max().unwrap_or(0) - gap;
    let has_laggards = rivals.iter().any(|&(_, total)| total < lowest);
    match precision {
        Precision::Exact { .. } => {}
        Precision::ForEve { .. } => rivals.retain(|&(_, total)| total >= lowest),
        Precision::ForAdam { .. } => {
            for (_, total) in rivals {
                *total = lowest.max(*total);
            }
        }
    }
    has_laggards
}
