//! The highest average that Eve keeps from each vertex.
//!
//! Against her best positional strategy it is the mean of a simple path or of a simple loop, so
//! its denominator is at most the number of vertices. Bisection on the threshold narrows each
//! vertex down to one such fraction; vertices share a solve until it separates them.

use std::sync::Arc;

use dashu_int::UBig;

use super::Threshold;
use crate::model::number::common_denominator;
use crate::model::{Arena, Budget, Extended, Number, Player, Stop, VertexId};

/// The value of each of `vertices`, in their order.
pub fn values(
    arena: &Arena,
    vertices: &[VertexId],
    budget: &Budget,
) -> Result<Vec<Extended>, Stop> {
    let scale = common_denominator(arena.weights().iter());
    let most_denominator = UBig::from(arena.vertex_count() + 1);
    let resolution = Number::from_parts(1.into(), most_denominator.sqr() * &scale * 2u8);
    let beyond = arena.heaviest() + Number::ONE;

    let mut values = vec![Extended::PlusInfinity; vertices.len()];
    let split = |group: Vec<usize>, threshold: &Number| -> Result<(Vec<_>, Vec<_>), Stop> {
        let drifted = Arc::new(arena.clone().drifted(&-threshold));
        let solution = Threshold::solve(drifted, None, false, budget)?;
        Ok(group.into_iter().partition(|&index| keeps(&solution, vertices[index], threshold)))
    };
    let (_, bounded) = split((0..vertices.len()).collect(), &beyond)?;
    let mut pending = vec![(bounded, -beyond.clone(), beyond)];
    while let Some((group, kept, lost)) = pending.pop() {
        if group.is_empty() {
            continue;
        }
        if &lost - &kept <= resolution {
            let value = Number::simplest_in((kept - &resolution) * &scale, lost * &scale) / &scale;
            group.into_iter().for_each(|index| values[index] = Extended::Finite(value.clone()));
            continue;
        }
        let middle = (&kept + &lost) / Number::from(2);
        let (above, below) = split(group, &middle)?;
        pending.extend([(above, middle.clone(), lost), (below, kept, middle)]);
    }
    Ok(values)
}

/// The empty play is worth 0 and is compared with the threshold itself, so look one step ahead.
fn keeps(solution: &Threshold, start: VertexId, threshold: &Number) -> bool {
    let arena = solution.arena();
    if !arena.is_critical(start) {
        return solution.eve_wins(start, &Number::ZERO);
    }
    let mut outcomes = arena
        .edge_ids(start)
        .map(|edge| solution.eve_wins(arena.edge(edge).to, arena.weight(edge)));
    *threshold <= Number::ZERO
        && match arena.owner(start) {
            Player::Eve if outcomes.len() > 0 => outcomes.any(|wins| wins),
            _ => outcomes.all(|wins| wins),
        }
}
