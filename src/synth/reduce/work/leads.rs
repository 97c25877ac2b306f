//! How much a run from one state can ever gain on a run from another.

use dashu_int::UBig;

use super::amounts::{LARGEST_AMOUNT, amount};
use super::lead_table::{LeadTable, UNBOUNDED};
use crate::model::number::common_denominator;
use crate::model::{Budget, IdVec, Stop, VertexId, WeightId};
use crate::referee::Referee;

/// The *lead* of p on r is the least l such that a run from r, which sees the moves of one from p,
/// is accepted whenever that is, and is then worth at most l less.
///
/// So if a run to r is at least l ahead of one to p, the latter changes neither the domain nor the
/// best value of any longer input. All amounts are multiplied by `scale`.
pub struct Leads {
    pub scale: UBig,
    pub weights: IdVec<WeightId, i64>,
    table: LeadTable,
    /// For each state, one that stands for it, and how much more every input is worth from it.
    classes: IdVec<VertexId, (VertexId, i64)>,
}

impl Leads {
    /// The leads of all pairs of states that some input reaches together.
    pub fn solve(referee: &Referee, budget: &Budget) -> Result<Self, Stop> {
        let arena = referee.arena();
        let scale = common_denominator(arena.weights().iter());
        let weights = arena.weights().iter().map(|weight| amount(weight, &scale));
        let weights = weights.collect::<Option<_>>().ok_or(Stop::Overflow)?;
        let table = LeadTable::solve(referee, &weights, &scale, budget)?;
        let classes = arena.vertices().map(|state| (state, 0)).collect();
        let mut leads = Self { scale, weights, table, classes };
        leads.merge_equivalent_states(referee.model().initial);
        Ok(leads)
    }

    /// Whether the run `ahead` makes the run `behind` useless. Each is a state with a total.
    #[inline]
    pub fn dominates(&self, ahead: (VertexId, i64), behind: (VertexId, i64)) -> bool {
        ahead.1 - behind.1 >= self.table.get((ahead.0, behind.0))
    }

    /// An equally good run, to the state that stands for this one's.
    #[inline]
    pub fn canonical(&self, (state, total): (VertexId, i64)) -> (VertexId, i64) {
        let (class, shift) = self.classes[state];
        (class, total + shift)
    }

    /// If two leads cancel, every input is worth the same from both states, up to that lead. The
    /// initial state stands for itself, so that the base of the empty word is 0.
    fn merge_equivalent_states(&mut self, initial: VertexId) {
        let mut equivalents: IdVec<VertexId, Vec<_>> =
            IdVec::filled(Vec::new(), self.classes.len());
        for &(state, other) in &self.table.pairs {
            let lead = self.table.get((state, other));
            if state != other && lead != UNBOUNDED && self.table.get((other, state)) == -lead {
                equivalents[state].push((other, lead));
            }
        }
        let mut is_placed = IdVec::filled(false, self.classes.len());
        for class in [initial].into_iter().chain(self.classes.ids()) {
            let mut pending = vec![(class, 0i64)];
            while let Some((state, shift)) = pending.pop() {
                if is_placed[state] || shift.abs() > LARGEST_AMOUNT {
                    continue;
                }
                (is_placed[state], self.classes[state]) = (true, (class, shift));
                pending
                    .extend(equivalents[state].iter().map(|&(other, lead)| (other, shift + lead)));
            }
        }
    }
}
