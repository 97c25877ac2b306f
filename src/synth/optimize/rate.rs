//! The highest long-run average that Eve keeps, with perfect information.
//!
//! She keeps the rate t exactly if some credit wins the sum game with t taken off each step. The
//! weights of that game are linear in t, so [`parametric`] finds the highest t as the mean of a
//! loop: the mean-payoff value of the part in which Adam can force a critical vertex.

use super::optimum::Optimum;
use crate::model::{Budget, IdVec, LabelId, Lasso, Number, Objective, Problem, Stop, VertexId};
use crate::solve::bound::Bracket;
use crate::solve::parametric::{self, Family, Line};
use crate::synth::reduce::single_run::safe_part;
use crate::synth::solution::Solution;

/// The highest rate, with what proves it.
#[derive(Clone, Debug)]
pub struct HighestRate {
    /// `Unbounded` if no loop is ever judged, and `NoBound` if Eve cannot even stay safe.
    pub optimum: Optimum,
    /// The least credit, from 0 up, for an exact rate.
    pub credit: Option<Number>,
    /// For an exact rate, the moves of a play in which Adam holds Eve's best answers to it.
    pub lasso: Option<Lasso<LabelId>>,
}

impl From<Optimum> for HighestRate {
    fn from(optimum: Optimum) -> Self {
        Self { optimum, credit: None, lasso: None }
    }
}

/// The highest rate from the start, whatever the objective of `problem` is. A rate must suit the
/// problem, as [`Problem::bounding`] tells.
pub fn optimize_rate(problem: &Problem, budget: &Budget) -> HighestRate {
    match Solution::of(&problem.with_objective(Objective::Boolean), budget) {
        Ok(base) if base.is_doomed(&base.referee.start()) => Optimum::NoBound.into(),
        Ok(base) => from_vertex(&base, problem.model.initial, budget),
        Err(stop) => Optimum::Open { kept: None, lost: None, stop }.into(),
    }
}

/// The highest rate from `start`, where Eve must be able to stay safe.
pub(super) fn from_vertex(base: &Solution, start: VertexId, budget: &Budget) -> HighestRate {
    // No loop has a mean this high, so Eve keeps it only if no loop is judged.
    let beyond = base.referee.arena().heaviest() + Number::ONE;
    let rate = |room: Number| Objective::Rate { bound: -room };
    let mut bounds = Bracket::default();
    match least_room(base, start, &-&beyond, &mut bounds, budget) {
        Ok(least) => match least.x {
            None => Optimum::NoBound.into(),
            Some(room) if room == -beyond => Optimum::Unbounded.into(),
            Some(room) => HighestRate {
                optimum: Optimum::Exact(rate(room)),
                credit: Some(least.need.finite().cloned().unwrap_or_default().max(Number::ZERO)),
                lasso: least.lasso,
            },
        },
        Err(stop) => {
            let (kept, lost) = (bounds.passed.map(rate), bounds.failed.map(rate));
            Optimum::Open { kept, lost, stop }.into()
        }
    }
}

/// The least amount, from `lowest` up, that must be added to each step for some credit to win.
fn least_room(
    base: &Solution,
    start: VertexId,
    lowest: &Number,
    bounds: &mut Bracket,
    budget: &Budget,
) -> Result<parametric::Least, Stop> {
    let arena = safe_part(base.referee.model(), base.domain.as_deref());
    let of_step = |weight: &Number| Line { constant: weight.clone(), slope: Number::ONE };
    let mut lines: IdVec<_, _> = arena.weights().iter().map(of_step).collect();
    // Drifting gives the moves that are no steps a weight of their own, the last in the table.
    let arena = arena.drifted(&Number::ONE);
    lines.push(Line { constant: Number::ZERO, slope: Number::ZERO });
    parametric::least(&Family { arena: &arena, lines, start, credit: None }, lowest, bounds, budget)
}
