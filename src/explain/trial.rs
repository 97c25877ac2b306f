//! Solves changed copies of a model, within a fixed amount of work.
//!
//! The work is charged here, by the size of the games, to a budget of its own that the solvers do
//! not see. So a solve that has begun is finished, and even a large model gets one.

use super::limits::PART_TIME;
use crate::lang::variant;
use crate::model::rules::RulesFile;
use crate::model::{Budget, Fault, Model, Player, Problem, Stop};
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

/// The solution, if Eve wins it.
pub fn won(problem: &Problem, budget: &Budget) -> Result<Option<Solution>, Stop> {
    budget.check()?;
    let mut solution = Solution::of(problem, budget)?;
    Ok((solution.quick_winner(budget)? == Player::Eve).then_some(solution))
}

/// Whether Eve wins a problem whose domain was solved before.
pub fn eve_wins_variant(
    mut solution: Solution,
    work: &Budget,
    budget: &Budget,
) -> Result<bool, Stop> {
    work.check()?;
    let winner = solution.quick_winner(budget);
    charge(EDGES_PER_SOLVE + solution.weighted_edges(), work);
    Ok(winner? == Player::Eve)
}

/// The contract of `problem` after `change` to its texts. The inner error says why that has no
/// meaning.
pub fn changed(
    problem: &Problem,
    change: impl FnOnce(&mut RulesFile),
    work: &Budget,
    budget: &Budget,
) -> Result<Result<Problem, Fault>, Stop> {
    work.check()?;
    let mut file = problem.model.rules.as_ref().ok_or(Stop::NoCandidate)?.file().clone();
    change(&mut file);
    match variant::expanded(file, &problem.model, budget) {
        Ok(model) => {
            charge(size(&model), work);
            // New rounds may have weights that do not suit a ratio.
            Ok(Problem::new(model.into(), problem.goal.clone()).map_err(Fault::new))
        }
        Err(Fault { stop: Some(stop), .. }) => Err(stop),
        Err(fault) if fault.is_over_limit => Err(Stop::Size),
        Err(fault) => Ok(Err(fault)),
    }
}

/// `None` for a trial that was too large or too slow. It fails if the whole search must end.
pub fn settled<T>(outcome: Result<T, Stop>, work: &Budget) -> Result<Option<T>, Stop> {
    outcome.map(Some).or_else(|_| work.check().map(|()| None))
}
