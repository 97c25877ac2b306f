//! One work function: the runs on an input that may still matter.

use super::amounts::LARGEST_AMOUNT;
use super::leads::Leads;
use crate::model::{IdVec, LabelId, Stop, VertexId};
use crate::referee::Referee;

/// A state with the scaled total of the best run to it, counted from a total called the *base*.
pub type Rival = (VertexId, i64);

/// The steps on lists of rivals.
#[derive(Clone, Copy)]
pub struct Stepper<'a> {
    pub referee: &'a Referee,
    pub leads: &'a Leads,
}

impl Stepper<'_> {
    /// Makes `next` the live runs after a round with `input`, from the same base.
    pub fn extend(&self, rivals: &[Rival], input: LabelId, next: &mut Vec<Rival>) {
        let arena = self.referee.arena();
        next.clear();
        for &(state, total) in rivals {
            if let Some(first) = arena.edge_on(state, input).map(|edge| arena.edge(edge)) {
                self.add_outputs((first.to, total + self.leads.weights[first.weight]), next);
            }
        }
    }

    /// Keeps the best run to each state. `slots` has an entry for each vertex, with any content.
    pub fn merge(rivals: &mut Vec<Rival>, slots: &mut IdVec<VertexId, usize>) {
        let mut kept = 0;
        for index in 0..rivals.len() {
            let (state, total) = rivals[index];
            let slot = slots[state];
            if slot < kept && rivals[slot].0 == state {
                rivals[slot].1 = total.max(rivals[slot].1);
            } else {
                (rivals[kept], slots[state]) = ((state, total), kept);
                kept += 1;
            }
        }
        rivals.truncate(kept);
    }

    /// Adds the live runs that a run in the middle of a round leads to.
    pub fn add_outputs(&self, (middle, total): Rival, next: &mut Vec<Rival>) {
        for edge in self.referee.rival_edges(middle) {
            next.push((edge.to, total + self.leads.weights[edge.weight]));
        }
    }

    /// Drops the runs that another one dominates. Returns how many pairs were compared.
    pub fn prune(&self, rivals: &mut Vec<Rival>) -> usize {
        // The best runs are the likeliest to dominate. A run dominates a worse one to its own state.
        rivals.sort_unstable_by_key(|&(state, total)| (-total, state));
        let (mut kept, mut comparisons) = (0, 0);
        for index in 0..rivals.len() {
            let rival = rivals[index];
            let is_as_good =
                |&other: &Rival| other.0 == rival.0 || self.leads.dominates(other, rival);
            if let Some(position) = rivals[..kept].iter().position(is_as_good) {
                comparisons += position + 1;
                continue;
            }
            comparisons += 2 * kept;
            let mut still_kept = 0;
            for other in 0..kept {
                if !self.leads.dominates(rival, rivals[other]) {
                    rivals[still_kept] = rivals[other];
                    still_kept += 1;
                }
            }
            rivals[still_kept] = rival;
            kept = still_kept + 1;
        }
        rivals.truncate(kept);
        comparisons
    }

    pub fn is_in_domain(&self, rivals: &[Rival]) -> bool {
        rivals.iter().any(|&(state, _)| self.referee.arena().is_critical(state))
    }

    /// Moves the base to the best accepted run, or to the best of all if none is accepted, and
    /// returns by how much. So wherever the input is in the domain, the base is its best value.
    pub fn rebase(&self, rivals: &mut [Rival]) -> Result<i64, Stop> {
        let accepted = rivals.iter().filter(|&&(state, _)| self.referee.arena().is_critical(state));
        let best_of_all = || rivals.iter().map(|&rival| self.leads.canonical(rival).1).max();
        let base = accepted.map(|&(_, total)| total).max().or_else(best_of_all).unwrap_or(0);
        for (_, total) in rivals {
            *total = total.checked_sub(base).ok_or(Stop::Overflow)?;
            if total.abs() > LARGEST_AMOUNT {
                return Err(Stop::Overflow);
            }
        }
        Ok(base)
    }

    /// Makes `key` what pruned and rebased lists with the same future have in common.
    pub fn key(&self, rivals: &[Rival], key: &mut Vec<Rival>) {
        key.clear();
        key.extend(rivals.iter().map(|&rival| self.leads.canonical(rival)));
        key.sort_unstable();
    }
}
