//! The verdict on a problem whose search may stop: bounds that are proved can settle it too.

use super::limits::{BRIEF_SEARCH_WORK, INTERVAL_SHARE, INTERVAL_SHARE_IF_OPEN, INTERVAL_TIME};
use super::optimize::{Optimum, optimize};
use super::reduce::open_question;
use super::solution::Solution;
use crate::model::{Budget, Extended, Measure, Player, Problem, Quantity, Stop, Transducer};
use crate::solve::knowledge::credit_lower_bound;

/// Who wins, or why that is not known.
#[derive(Clone, Debug)]
pub struct Ruling {
    pub winner: Result<Player, Stop>,
    /// What is proved of the tightest bound, if the search did not find the winner. If there is one
    /// all the same, it follows from this, and the solution may be unable to judge the start.
    pub bounds: Option<Optimum>,
}

/// [`Solution::winner`] or [`Solution::quick_winner`].
type Search = fn(&mut Solution, &Budget) -> Result<Player, Stop>;

impl Ruling {
    /// Gives `search` the whole budget, unless a bound that is quick to find refutes the objective.
    pub fn by_search(solution: &mut Solution, search: Search, budget: &Budget) -> Self {
        match refutation(solution, budget) {
            Some(bounds) => Self { winner: Ok(Player::Adam), bounds: Some(bounds) },
            None => Self { winner: search(solution, budget), bounds: None },
        }
    }

    /// Like [`Ruling::by_search`], but keeps a part of the time back to prove bounds if that stops.
    pub fn by_all_means(solution: &mut Solution, search: Search, budget: &Budget) -> Self {
        let problem = &solution.referee.problem.clone();
        let Some(quantity) = searched_quantity(problem) else {
            return Self::by_search(solution, search, budget);
        };
        let is_open = open_question(problem).is_some();
        let kept_back = if is_open { INTERVAL_SHARE_IF_OPEN } else { INTERVAL_SHARE };
        let ruling = Self::by_search(solution, search, &budget.leaving(kept_back));
        let Err(stop) = ruling.winner else { return ruling };
        // The search for bounds needs the memory.
        *solution = solution.variant(problem.clone());
        let bounds = optimize(problem, quantity, &budget.share(1, INTERVAL_TIME));
        if let Some(winner) = bounds.winner_of(&problem.goal.objective) {
            return Self { winner: Ok(winner), bounds: Some(bounds) };
        }
        if stop == Stop::Time && budget.check().is_ok() {
            // The bounds have left some of the time.
            return Self { winner: search(solution, budget), bounds: Some(bounds) };
        }
        Self { winner: Err(stop), bounds: Some(bounds) }
    }

    /// For a problem whose domain could not be solved, so that no bound can be proved either.
    pub fn stopped(problem: &Problem, stop: Stop) -> Self {
        let nothing = Optimum::Open { kept: None, lost: None, stop };
        Self { winner: Err(stop), bounds: searched_quantity(problem).and(Some(nothing)) }
    }

    /// The bounds, if the winner is known only from them.
    pub fn settling_bounds(&self, problem: &Problem) -> Option<&Optimum> {
        self.bounds.as_ref().filter(|bounds| bounds.winner_of(&problem.goal.objective).is_some())
    }

    /// Eve's strategy, if she wins. One that keeps a tighter bound will do.
    pub fn strategy(
        &self,
        solution: &mut Solution,
        budget: &Budget,
    ) -> Result<Option<Transducer>, Stop> {
        self.if_won(solution, |won| won.strategy(budget))
    }

    /// If Eve wins, runs `extract` on a solution that knows how: this one, or that of the tighter
    /// bound from which her win follows.
    pub fn if_won<T, Error: From<Stop>>(
        &self,
        solution: &mut Solution,
        extract: impl FnOnce(&mut Solution) -> Result<Option<T>, Error>,
    ) -> Result<Option<T>, Error> {
        if self.winner? == Player::Adam {
            return Ok(None);
        }
        let problem = &solution.referee.problem;
        match self.settling_bounds(problem).and_then(Optimum::kept) {
            Some(kept) => extract(&mut solution.variant(problem.with_objective(kept.clone()))),
            None => extract(solution),
        }
    }
}

/// What to prove bounds on, if an UNKNOWN is likely enough to keep time back for them.
fn searched_quantity(problem: &Problem) -> Option<Quantity> {
    let objective = &problem.goal.objective;
    let is_searched = objective.has_rivals() || problem.model.observations().is_some();
    if is_searched { objective.quantity() } else { None }
}

/// In a hidden game under `sum`: a proof that Eve needs more credit than she has. The search may
/// never find that where she loses only slowly. The search gets a brief try first all the same,
/// since it also gives the moves.
fn refutation(solution: &mut Solution, budget: &Budget) -> Option<Optimum> {
    let referee = solution.referee.clone();
    let Problem { model, goal } = &referee.problem;
    if model.observations().is_none() || goal.measure != Measure::Sum {
        return None;
    }
    let brief = budget.with_work(BRIEF_SEARCH_WORK, Stop::Effort);
    let Err(stop @ Stop::Effort) = solution.winner(&brief) else { return None };
    let budget = &budget.share(INTERVAL_SHARE_IF_OPEN, INTERVAL_TIME);
    match credit_lower_bound(solution.engine(budget).ok()?.game(), model.initial, budget).ok()? {
        Extended::PlusInfinity => Some(Optimum::NoBound),
        Extended::Finite(least) if referee.rule.start < least => {
            Some(Optimum::Open { kept: None, lost: Some(goal.objective.clone()), stop })
        }
        Extended::Finite(_) | Extended::MinusInfinity => None,
    }
}
