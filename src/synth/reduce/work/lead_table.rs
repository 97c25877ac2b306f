//! Works the leads out: by plain iteration if that settles soon, or else by solving the pair game.
//!
//! The lead of p on r is the least solution of this equation. It is infinite if only p is final, and
//! at least 0 if both are. Beyond that it is the most, over the rounds from p, of the least, over the
//! rounds from r with the same input, of what p gains in that round and can gain after it.

use std::sync::Arc;

use dashu_int::UBig;
use rustc_hash::FxHashMap;

use super::amounts::{LARGEST_AMOUNT, amount};
use crate::model::{
    Budget, Extended, Goal, IdVec, Measure, Objective, Player, Stop, VertexId, WeightId,
};
use crate::referee::Referee;
use crate::solve::Threshold;
use crate::synth::limits::{BYTES_PER_PAIR, PAIRS_BETWEEN_CHECKS};
use crate::synth::reduce::pairs::{self, FIRST_PAIR, Purpose, Recipe};

/// Up to this many states of Adam's, leads are looked up in a matrix: 128 MB.
const MOST_DENSE_LEADS: usize = 4000;
/// Leads that still rise after this many sweeps may do so for ever, which only a game can tell.
const LEAD_SWEEPS: usize = 12;

/// The lead where nothing bounds it, and of a pair that no input reaches.
pub const UNBOUNDED: i64 = i64::MAX;
/// Where iteration starts.
const NOTHING_YET: i64 = i64::MIN;

/// A follower's state and a leader's.
pub type Pair = (VertexId, VertexId);

/// The scaled leads of the pairs of Adam's states that some input reaches together.
pub struct LeadTable {
    pub pairs: Vec<Pair>,
    cells: Cells,
}

enum Cells {
    /// `rows` numbers Adam's states.
    Dense {
        rows: IdVec<VertexId, usize>,
        states: usize,
        leads: Vec<i64>,
    },
    Sparse(FxHashMap<Pair, i64>),
}

impl LeadTable {
    pub fn solve(
        referee: &Referee,
        weights: &IdVec<WeightId, i64>,
        scale: &UBig,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut table = Self::reachable(referee, budget)?;
        for _ in 0..LEAD_SWEEPS {
            match table.sweep(referee, weights, budget) {
                Ok(false) => return Ok(table),
                Ok(true) => {}
                Err(Stop::Overflow) => break,
                Err(stop) => return Err(stop),
            }
        }
        table.fill_from_game(referee, scale, budget)?;
        Ok(table)
    }

    #[inline]
    pub fn get(&self, (follower, leader): Pair) -> i64 {
        match &self.cells {
            Cells::Dense { rows, states, leads } => leads[rows[follower] * states + rows[leader]],
            Cells::Sparse(leads) => leads.get(&(follower, leader)).copied().unwrap_or(UNBOUNDED),
        }
    }

    #[inline]
    fn cell(&mut self, (follower, leader): Pair) -> &mut i64 {
        match &mut self.cells {
            Cells::Dense { rows, states, leads } => {
                &mut leads[rows[follower] * *states + rows[leader]]
            }
            Cells::Sparse(leads) => leads.entry((follower, leader)).or_insert(UNBOUNDED),
        }
    }

    /// The pairs in breadth-first order, with nothing known of their leads.
    fn reachable(referee: &Referee, budget: &Budget) -> Result<Self, Stop> {
        let arena = referee.arena();
        let (mut rows, mut states) = (IdVec::default(), 0);
        for vertex in arena.vertices() {
            rows.push(states);
            states += usize::from(arena.owner(vertex) == Player::Adam);
        }
        let cells = if states <= MOST_DENSE_LEADS {
            budget.check_memory(states * states * size_of::<i64>())?;
            Cells::Dense { rows, states, leads: vec![UNBOUNDED; states * states] }
        } else {
            Cells::Sparse(FxHashMap::default())
        };
        let first = (referee.model().initial, referee.model().initial);
        let mut table = Self { pairs: vec![first], cells };
        *table.cell(first) = NOTHING_YET;
        let (mut next, mut round_pairs) = (0, 0);
        while let Some(&(follower, leader)) = table.pairs.get(next) {
            for input in arena.edges(leader) {
                let Some(followed) = arena.edge_on(follower, input.label) else { continue };
                for theirs in referee.rival_edges(input.to) {
                    for ours in referee.rival_edges(arena.edge(followed).to) {
                        round_pairs += 1;
                        let pair = (ours.to, theirs.to);
                        if std::mem::replace(table.cell(pair), NOTHING_YET) == UNBOUNDED {
                            table.pairs.push(pair);
                        }
                    }
                }
            }
            next += 1;
            if round_pairs > PAIRS_BETWEEN_CHECKS {
                budget.charge(std::mem::take(&mut round_pairs))?;
                budget.check_memory(BYTES_PER_PAIR * table.pairs.len())?;
            }
        }
        Ok(table)
    }

    /// Applies the equation to every pair, the last found first. Returns whether a lead rose.
    fn sweep(
        &mut self,
        referee: &Referee,
        weights: &IdVec<WeightId, i64>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let (mut has_risen, mut round_pairs) = (false, 0);
        for index in (0..self.pairs.len()).rev() {
            let pair = self.pairs[index];
            if self.get(pair) == UNBOUNDED {
                continue;
            }
            let lead = self.by_equation(referee, weights, pair, &mut round_pairs);
            if lead != UNBOUNDED && lead != NOTHING_YET && lead.abs() > LARGEST_AMOUNT {
                return Err(Stop::Overflow);
            }
            has_risen |= std::mem::replace(self.cell(pair), lead) < lead;
            if round_pairs > PAIRS_BETWEEN_CHECKS {
                budget.charge(std::mem::take(&mut round_pairs))?;
            }
        }
        Ok(has_risen)
    }

    fn by_equation(
        &self,
        referee: &Referee,
        weights: &IdVec<WeightId, i64>,
        (follower, leader): Pair,
        round_pairs: &mut usize,
    ) -> i64 {
        let arena = referee.arena();
        let mut most = match (arena.is_critical(follower), arena.is_critical(leader)) {
            (false, true) => return UNBOUNDED,
            (true, true) => 0,
            (_, false) => NOTHING_YET,
        };
        for input in referee.rival_edges(leader) {
            let Some(followed) = arena.edge_on(follower, input.label).map(|edge| arena.edge(edge))
            else {
                return UNBOUNDED;
            };
            for theirs in referee.rival_edges(input.to) {
                let ahead =
                    weights[input.weight] + weights[theirs.weight] - weights[followed.weight];
                let mut least = UNBOUNDED;
                for ours in referee.rival_edges(followed.to) {
                    *round_pairs += 1;
                    least = least.min(match self.get((ours.to, theirs.to)) {
                        infinite @ (UNBOUNDED | NOTHING_YET) => infinite,
                        // Five amounts of at most 2^60 fit.
                        later => later + ahead - weights[ours.weight],
                    });
                    if least <= most {
                        break;
                    }
                }
                most = most.max(least);
            }
        }
        most
    }

    /// The lead is the need of the pair game in which the follower moves second.
    fn fill_from_game(
        &mut self,
        referee: &Referee,
        scale: &UBig,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let rule = Goal { measure: Measure::Sum, objective: Objective::Best }.slack_rule();
        let recipe =
            Recipe { rule: Some(&rule), allows: &|_, _| true, purpose: Purpose::Simulation };
        let (game, index) = pairs::build(referee, recipe, budget)?;
        let solved = Threshold::solve(Arc::new(game), None, false, budget)?;
        debug_assert_eq!(index.pair(FIRST_PAIR), self.pairs[0]);
        for position in 0..self.pairs.len() {
            let pair = self.pairs[position];
            *self.cell(pair) = match solved.least_slack(index.vertex(pair.0, pair.1)) {
                Extended::Finite(lead) => amount(&lead, scale).unwrap_or(UNBOUNDED),
                // A live leader can always be accepted, so only plus infinity occurs.
                Extended::PlusInfinity | Extended::MinusInfinity => UNBOUNDED,
            };
        }
        Ok(())
    }
}
