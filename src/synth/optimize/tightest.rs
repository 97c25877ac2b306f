//! Picks the searches for the tightest bound, and joins what they prove.

use super::by_cycles::{self, Known, Question};
use super::optimum::Optimum;
use super::probe;
use super::rate::{HighestRate, optimize_rate};
use super::room_test::contract_goes_unjudged;
use super::simplest::{simplest_looser, simplest_tighter};
use crate::model::{Budget, LabelId, Lasso, Measure, Number, Objective, Problem, Quantity, Stop};
use crate::solve::parametric::Least;
use crate::synth::engine::Method;
use crate::synth::limits::{SEARCH_TIME, STRICTNESS_SHARE};
use crate::synth::race::{Finish, Raced, race};
use crate::synth::solution::Solution;

/// The work functions are listed up to this many before the search turns to bounds on the game.
/// That takes a tenth of a second on a small model, whose functions are then most likely infinite.
const FIRST_EXACT_FUNCTIONS: usize = 100_000;

/// The tightest bound on `quantity`, which must suit the model, as [`Problem::new`] tells.
pub fn optimize(problem: &Problem, quantity: Quantity, budget: &Budget) -> Optimum {
    optimize_with_loop(problem, quantity, budget).0
}

/// Like [`optimize`]. For a rate, and for a competitive ratio above 1 or none, it also gives the
/// moves of a play in which Adam forces it against Eve's best answers.
pub fn optimize_with_loop(
    problem: &Problem,
    quantity: Quantity,
    budget: &Budget,
) -> (Optimum, Option<Lasso<LabelId>>) {
    if quantity == Quantity::Rate {
        let HighestRate { optimum, lasso, .. } = optimize_rate(problem, budget);
        return (optimum, lasso);
    }
    let typical = problem.with_objective(problem.objective_with_room(quantity, &Number::ONE));
    let base = match Solution::of(&typical, budget) {
        Ok(base) => base,
        Err(stop) => return (Optimum::Open { kept: None, lost: None, stop }, None),
    };
    let is_never_judged = match contract_goes_unjudged(&base, &base.referee.start(), budget) {
        Ok(is_unjudged) => is_unjudged,
        Err(stop) => return (Optimum::Open { kept: None, lost: None, stop }, None),
    };
    let (optimum, lasso) = match base.domain.clone() {
        Some(_) if base.is_doomed(&base.referee.start()) => (Optimum::NoBound, None),
        Some(_) if is_never_judged || problem.model.is_vacuous() => (Optimum::Unbounded, None),
        Some(domain) if by_cycles::applies(quantity, &problem.goal.measure) => {
            let (referee, most_functions) = (base.referee.clone(), FIRST_EXACT_FUNCTIONS);
            let question = Question { referee, domain, quantity, most_functions };
            by_both(base.by(Method::Beliefs), &question, &budget.share(1, SEARCH_TIME))
        }
        Some(_) | None => (probe::by_probing(&base, quantity, budget), None),
    };
    match optimum {
        Optimum::Open { kept, lost, stop } => {
            let (kept, lost) =
                (kept.as_ref().map(simplest_looser), lost.as_ref().map(simplest_tighter));
            // The search's own clock is no deadline of the user's.
            let stop =
                if stop == Stop::Time && !budget.has_deadline() { Stop::Effort } else { stop };
            (Optimum::Open { kept, lost, stop }, None)
        }
        Optimum::Exact(_) | Optimum::Unbounded | Optimum::NoBound => (optimum, lasso),
    }
}

/// Probing needs no work functions, and often ends sooner where they are very many. It cannot find
/// a limit, and it is written for costs with a fixed constant.
fn by_both(
    base: Solution,
    question: &Question,
    budget: &Budget,
) -> (Optimum, Option<Lasso<LabelId>>) {
    let objective = &base.referee.problem.goal.objective;
    let can_probe = question.quantity == Quantity::Regret
        || (question.quantity == Quantity::Ratio && objective.speaks_of_costs());
    let (mut known, mut probed) = (Known::default(), None);
    let mut answer = if can_probe {
        let by_probing = |budget: &Budget| {
            let optimum = probed.insert(probe::by_probing(&base, question.quantity, budget));
            optimum.stop().map_or_else(|| Ok(optimum.clone()), Err)
        };
        let by_cycles = |budget: &Budget| question.answer(&mut known, budget);
        match race(Finish::Soonest, budget, by_probing, by_cycles) {
            Raced::First(optimum) => return (optimum, None),
            Raced::Second(least) => Ok(least),
            Raced::Neither([_, stop]) => Err(stop),
        }
    } else {
        question.answer(&mut known, budget)
    };
    if can_probe && answer.as_ref().is_err_and(|&stop| stop == Stop::Memory) {
        answer = question.answer(&mut known, budget);
    }
    match answer {
        Ok(least) => (exact(&base, question, &least, budget), least.lasso),
        Err(stop) => (open(question, known, probed.as_ref(), stop), None),
    }
}

fn exact(base: &Solution, question: &Question, least: &Least, budget: &Budget) -> Optimum {
    let problem = &base.referee.problem;
    let Some(room) = &least.x else { return Optimum::NoBound };
    if !problem.allows_room(room) {
        return Optimum::Unbounded;
    }
    let kept = question.objective(room, least.need.finite().unwrap_or(&Number::ZERO));
    if problem.goal.measure == Measure::Avg {
        // If Adam only approaches the bound, Eve keeps it strictly. The number is exact either way.
        let strict = kept.with_strictness(true);
        let mut solution = base.variant(problem.with_objective(strict.clone())).by(Method::Either);
        if solution.is_realizable(&budget.share(STRICTNESS_SHARE, SEARCH_TIME)) == Ok(true) {
            return Optimum::Exact(strict);
        }
    }
    Optimum::Exact(kept)
}

/// The tighter of what the two searches have proved.
fn open(question: &Question, known: Known, probed: Option<&Optimum>, stop: Stop) -> Optimum {
    let kept = known.kept.into_iter().chain(probed.and_then(Optimum::kept).cloned());
    let lost = known.lost.filter(|room| question.referee.problem.allows_room(room));
    let lost = lost.map(|room| question.objective(&room, &Number::ZERO)).into_iter();
    let lost = lost.chain(probed.and_then(Optimum::lost).cloned());
    Optimum::Open {
        kept: kept.min_by_key(Objective::room),
        lost: lost.max_by_key(Objective::room),
        stop,
    }
}
