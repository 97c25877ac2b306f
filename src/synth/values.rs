//! The highest threshold that Eve keeps from each vertex.

use std::sync::Arc;

use super::engine::safe_part;
use super::optimize::{Quantity, optimize};
use super::{Referee, Solution};
use crate::model::{Budget, Extended, Measure, Model, Number, Objective, Problem, Stop, VertexId};
use crate::solve::{Threshold, average};

/// The values of `vertices`. In a specification they must be reachable.
pub fn values(
    problem: &Problem,
    vertices: &[VertexId],
    budget: &Budget,
) -> Result<Vec<Extended>, Stop> {
    if problem.model.observations().is_some() {
        return vertices.iter().map(|&vertex| hidden_value(problem, vertex, budget)).collect();
    }
    let referee = Arc::new(Referee::new(problem.with_objective(Objective::Boolean)));
    let mut solution = Solution::new(referee.clone(), budget)?;
    let arena = safe_part(&problem.model, solution.domain.as_ref());
    let mut values = match &problem.goal.measure {
        Measure::Avg => average::values(&arena, vertices, budget)?,
        measure => {
            let threshold = Threshold::solve(Arc::new(arena), measure.discount(), false, budget)?;
            let mut values = Vec::with_capacity(vertices.len());
            for &vertex in vertices {
                budget.check()?;
                values.push(-threshold.least_slack(vertex));
            }
            values
        }
    };
    for (value, &vertex) in values.iter_mut().zip(vertices).filter(|_| problem.model.has_words()) {
        if solution.judge(&referee.start_at(vertex), budget)?.threat.is_some() {
            *value = Extended::MinusInfinity;
        }
    }
    Ok(values)
}

/// With imperfect information each vertex is a search of its own, in which Eve knows the start.
fn hidden_value(problem: &Problem, initial: VertexId, budget: &Budget) -> Result<Extended, Stop> {
    let model = Arc::new(Model { initial, ..Model::clone(&problem.model) });
    let optimum = optimize(&Problem { model, goal: problem.goal.clone() }, Quantity::Value, budget);
    match (optimum.stop, optimum.kept) {
        (Some(stop), _) => Err(stop),
        (None, Some(Objective::Value { bound, .. })) => Ok(Extended::Finite(Number::clone(&bound))),
        _ if optimum.is_unbounded => Ok(Extended::PlusInfinity),
        _ => Ok(Extended::MinusInfinity),
    }
}
