//! What Eve can still guarantee from a position of a play.
//!
//! The weights of the play so far count in every value. The critical moments that count are those
//! from the position on, with the position itself.
//!
//! Under `sum` and `dsum` a bound is the first slack, so the tightest one follows from what Eve has
//! to `spare`: how far her slack is above the least that wins.
//! An average or a ratio changes every step, so there the play so far becomes a path into
//! the game (`entry`), and the search of the whole problem starts on it. Where neither works, `probe`
//! solves for one bound after another. A rate does not depend on the play so far.

mod entry;
mod spare;

use std::sync::Arc;

use super::room_test::contract_goes_unjudged;
use super::{Optimum, probe, rate};
use crate::model::{Budget, Extended, Measure, Number, Problem, Quantity, Stop};
use crate::referee::{Ending, Position};
use crate::synth::reduce::work::{self, Work};
use crate::synth::solution::Solution;

/// The game on work functions gets about two seconds and this much memory. It is built beside the
/// solution that plays, and its functions may be infinitely many.
const POSITION_FUNCTIONS_WORK: u64 = 100_000_000;
const POSITION_FUNCTIONS_BYTES: usize = 512 << 20;

/// Answers for the positions of one problem, and keeps what it has solved for the next.
pub struct BoundFromPosition {
    /// For the problem's objective, made non-strict.
    stated: Solution,
    /// For `regret <= 1`, if the objective is `best`, whose game tells no other regret.
    loosened: Option<Solution>,
    /// The game on work functions, once it has been tried.
    work: Option<Result<Box<Work>, Stop>>,
}

impl BoundFromPosition {
    /// Solves the domain. The weights are solved by the first question that needs them.
    pub fn new(problem: &Problem, budget: &Budget) -> Result<Self, Stop> {
        let objective = problem.goal.objective.with_strictness(false);
        let stated = Solution::of(&problem.with_objective(objective.clone()), budget)?;
        let mut loosened = None;
        if objective.asks_for_the_best() {
            let regret = problem.objective_with_room(Quantity::Regret, &Number::ONE);
            loosened = Some(stated.variant(problem.with_objective(regret)));
        }
        Ok(Self { stated, loosened, work: None })
    }

    /// A solution of the same model, whose domain is solved.
    pub fn solution(&self) -> &Solution {
        &self.stated
    }

    /// How much lower Eve's slack could be at a position that she wins, before she would lose it.
    /// The objective must have a bound.
    pub fn spare(&mut self, position: &Position, budget: &Budget) -> Result<Extended, Stop> {
        spare::find(&mut self.stated, position, budget)
    }

    /// The tightest non-strict bound on the objective's quantity that Eve keeps from `position`.
    /// The objective must have a bound, and a move must have been made.
    pub fn tightest(&mut self, position: &Position, budget: &Budget) -> Optimum {
        match self.search(position, budget) {
            Ok(optimum) => optimum,
            Err(stop) => Optimum::Open { kept: None, lost: None, stop },
        }
    }

    fn search(&mut self, position: &Position, budget: &Budget) -> Result<Optimum, Stop> {
        let solution = self.loosened.as_mut().unwrap_or(&mut self.stated);
        let referee = Arc::clone(&solution.referee);
        let Problem { model, goal } = &referee.problem;
        let quantity = goal.objective.quantity().expect("the objective has a bound");
        match referee.ending(position) {
            Some(Ending::LeftDomain) => return Ok(Optimum::Unbounded),
            Some(Ending::Rejected(_)) => return Ok(Optimum::NoBound),
            Some(
                Ending::Violated { .. }
                | Ending::Exhausted
                | Ending::DeadEnd
                | Ending::NoInputAllowed,
            )
            | None => {}
        }
        if solution.is_doomed(position) {
            return Ok(Optimum::NoBound);
        }
        if contract_goes_unjudged(solution, position, budget)? {
            return Ok(Optimum::Unbounded);
        }
        if let (Quantity::Rate, Some(at)) = (quantity, position.at()) {
            return Ok(rate::from_vertex(solution, at, budget).optimum);
        }
        let room = if goal.measure != Measure::Avg && quantity != Quantity::Ratio {
            let spare = spare::find(solution, position, budget)?;
            spare::room_that_leaves_none(&referee, position, spare)
        } else if model.observations().is_some() {
            probe::from_position(solution, position, budget)?
        } else if quantity == Quantity::Value {
            -entry::highest_average(solution, position, budget)?
        } else {
            if matches!(self.work, None | Some(Err(Stop::Cancelled))) {
                self.work = Some(whole_work(solution, budget));
            }
            match &self.work {
                Some(Ok(work)) => entry::least_room(work, &referee, quantity, position, budget)?,
                Some(Err(_)) | None => probe::from_position(solution, position, budget)?,
            }
        };
        Ok(match room {
            Extended::PlusInfinity => Optimum::NoBound,
            Extended::Finite(room) if referee.problem.allows_room(&room) => {
                Optimum::Exact(referee.problem.objective_with_room(quantity, &room))
            }
            Extended::Finite(_) | Extended::MinusInfinity => Optimum::Unbounded,
        })
    }
}

/// The game on work functions with all of Eve's answers, unless the functions are very many.
fn whole_work(solution: &Solution, budget: &Budget) -> Result<Box<Work>, Stop> {
    let domain = solution.domain.as_ref().expect("only a model with words has rivals");
    let budget =
        budget.with_memory(POSITION_FUNCTIONS_BYTES).with_work(POSITION_FUNCTIONS_WORK, Stop::Size);
    let mut work = work::solve(&solution.referee, domain, &budget)?;
    work.make_whole(&solution.referee, domain, &budget)?;
    Ok(work)
}
