//! Solves changed copies of a model, within a fixed amount of work.
//!
//! The work is charged here, by the size of the games, to a budget of its own that the solvers do
//! not see. So a solve that has begun is finished, and even a large model gets one.

use super::limits::PART_TIME;
use crate::model::{Budget, Model, Problem, Stop};
use crate::synth::Solution;

/// Building and solving a game takes about a third of a microsecond for each edge.
const WORK_PER_EDGE: usize = 16;
/// A solve counts as this many edges more, for setting it up.
pub const EDGES_PER_SOLVE: usize = 300;
/// A vertex has a name and a row in many tables, which matters for long chains.
const EDGES_PER_VERTEX: usize = 3;
/// One candidate for a repair gets this share of its part's time, so that others follow.
const TIME_SHARE: u32 = 4;

/// The work of loading or copying `model`, in edges.
pub fn size(model: &Model) -> usize {
    model.arena.edge_count().max(EDGES_PER_VERTEX * model.arena.vertex_count())
}

/// The work of solving games of `edges` edges in all.
pub fn work_for(edges: usize) -> u64 {
    (WORK_PER_EDGE * edges) as u64
}

/// The budget in which one candidate for a repair is solved.
pub fn time_for_one(budget: &Budget) -> Budget {
    budget.share(TIME_SHARE, PART_TIME)
}

/// Charges `edges` to `work`. If that uses it up, it is the next `check` that fails.
pub fn charge(edges: usize, work: &Budget) {
    let _ = work.charge(WORK_PER_EDGE * edges);
}

/// Whether Eve wins `problem`, which is solved from the start.
pub fn eve_wins(problem: &Problem, work: &Budget, budget: &Budget) -> Result<bool, Stop> {
    work.check()?;
    let solution = Solution::of(problem, budget)?;
    charge(solution.domain_edges(), work);
    eve_wins_variant(solution, work, budget)
}

/// Whether Eve wins a problem whose domain was solved before.
pub fn eve_wins_variant(
    mut solution: Solution,
    work: &Budget,
    budget: &Budget,
) -> Result<bool, Stop> {
    work.check()?;
    let outcome = solution.is_realizable(budget);
    charge(EDGES_PER_SOLVE + solution.weighted_edges(), work);
    outcome
}
