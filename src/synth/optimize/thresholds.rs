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
    let mut is_safe = vec![true; vertices.len()];
    if problem.model.has_words() {
        let mut boolean = solution.variant(problem.with_objective(Objective::Boolean));
        for (is_safe, &vertex) in is_safe.iter_mut().zip(vertices) {
            *is_safe = boolean.decide(&boolean.referee.start_at(vertex), budget)?.threat.is_none();
        }
    }
    let safe = vertices.iter().zip(&is_safe).filter(|(_, is_safe)| **is_safe);
    let safe: Vec<_> = safe.map(|(&vertex, _)| vertex).collect();
    let mut values = of_safe_vertices(solution, &safe, budget)?.into_iter();
    let value = |is_safe| if is_safe { values.next() } else { Some(Extended::MinusInfinity) };
    Ok(is_safe.into_iter().filter_map(value).collect())
}

fn of_safe_vertices(
    solution: &Solution,
    vertices: &[VertexId],
    budget: &Budget,
) -> Result<Vec<Extended>, Stop> {
    let problem = &solution.referee.problem;
    let arena = safe_part(&problem.model, solution.domain.as_deref());
    match &problem.goal.measure {
        Measure::Avg => average::values(&arena, vertices, budget),
        measure @ (Measure::Sum | Measure::Dsum(_)) => {
            let threshold = Threshold::solve(Arc::new(arena), measure.discount(), false, budget)?;
            let value = |&vertex| budget.check().map(|()| -threshold.least_slack(vertex));
            vertices.iter().map(value).collect()
        }
    }
}
