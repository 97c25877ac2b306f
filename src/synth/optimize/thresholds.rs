//! The highest threshold that Eve keeps with perfect information, read off the solved game.

use std::sync::Arc;

use crate::model::{Budget, Extended, Measure, Objective, Stop, VertexId};
use crate::solve::{Threshold, average};
use crate::synth::Solution;
use crate::synth::reduce::single_run::safe_part;

/// The values of `vertices`, whatever the objective of `solution` is. In a specification they must
/// be reachable.
pub fn highest(
    solution: &Solution,
    vertices: &[VertexId],
    budget: &Budget,
) -> Result<Vec<Extended>, Stop> {
    let problem = &solution.referee.problem;
    let arena = safe_part(&problem.model, solution.domain.as_deref());
    let mut values = match &problem.goal.measure {
        Measure::Avg => average::values(&arena, vertices, budget)?,
        measure @ (Measure::Sum | Measure::Dsum(_)) => {
            let threshold = Threshold::solve(Arc::new(arena), measure.discount(), false, budget)?;
            let mut values = Vec::with_capacity(vertices.len());
            for &vertex in vertices {
                budget.check()?;
                values.push(-threshold.least_slack(vertex));
            }
            values
        }
    };
    if problem.model.has_words() {
        let mut boolean = solution.variant(problem.with_objective(Objective::Boolean));
        for (value, &vertex) in values.iter_mut().zip(vertices) {
            if boolean.judge(&boolean.referee.start_at(vertex), budget)?.threat.is_some() {
                *value = Extended::MinusInfinity;
            }
        }
    }
    Ok(values)
}
