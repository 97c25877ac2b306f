//! The highest threshold that Eve keeps from each vertex.

use super::{Optimum, optimize, thresholds};
use crate::model::{Budget, Extended, Model, Problem, Quantity, Stop, VertexId};
use crate::synth::Solution;

/// The values of `vertices`. In a specification they must be reachable.
pub fn values(
    problem: &Problem,
    vertices: &[VertexId],
    budget: &Budget,
) -> Result<Vec<Extended>, Stop> {
    if problem.model.observations().is_some() {
        vertices.iter().map(|&vertex| hidden_value(problem, vertex, budget)).collect()
    } else {
        thresholds::highest(&Solution::of(problem, budget)?, vertices, budget)
    }
}

/// With imperfect information each vertex is a search of its own, in which Eve knows the start.
fn hidden_value(problem: &Problem, initial: VertexId, budget: &Budget) -> Result<Extended, Stop> {
    let problem = problem.with_model(Model { initial, ..Model::clone(&problem.model) });
    match optimize(&problem, Quantity::Value, budget) {
        Optimum::Exact(kept) => {
            Ok(Extended::Finite(kept.threshold().expect("the value was optimized").clone()))
        }
        Optimum::Unbounded => Ok(Extended::PlusInfinity),
        Optimum::NoBound => Ok(Extended::MinusInfinity),
        Optimum::Open { stop, .. } => Err(stop),
    }
}
