//! The highest average that Eve keeps from each vertex.
//!
//! She keeps an average exactly if she wins the sum game with that much taken off each step, and
//! there she is positional. Against a positional strategy, a play to a critical vertex falls into
//! a simple path and simple loops. So the value is the mean of one of those, and its denominator
//! is small. Bisection narrows each vertex down to one such fraction; vertices share a solve until
//! it separates them.

use std::sync::Arc;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use super::bound::bisect;
use super::threshold::Threshold;
use crate::model::number::common_denominator;
use crate::model::{Arena, Budget, Extended, Number, Player, Stop, VertexId};

/// The value of each of `vertices`, in their order. It is infinite where Eve can avoid the
/// critical vertices. Adam must be unable to force a fatal vertex from any of them, and only steps
/// may have weights.
pub fn values(
    arena: &Arena,
    vertices: &[VertexId],
    budget: &Budget,
) -> Result<Vec<Extended>, Stop> {
    debug_assert!(
        (arena.all_edges())
            .all(|(from, edge)| arena.vertex(from).timed || arena.weight(edge).is_zero())
    );
    // Those of `group` that keep the threshold, and the others.
    let split = |group: &[usize], threshold: &Number| -> Result<(Vec<usize>, Vec<_>), Stop> {
        let drifted = Arc::new(arena.clone().drifted(&-threshold));
        let solution = Threshold::solve(drifted, None, false, budget)?;
        Ok(group.iter().partition(|&&index| keeps(&solution, vertices[index], threshold)))
    };
    // No mean is larger than the heaviest weight, so every finite value lies within this of 0.
    let beyond = arena.heaviest() + Number::ONE;
    let (_, finite) = split(&Vec::from_iter(0..vertices.len()), &beyond)?;

    let means = Means::of(arena);
    let mut values = vec![Extended::PlusInfinity; vertices.len()];
    // The thresholds tried are multiples of a unit that is within the resolution.
    let most = IBig::ONE << (&beyond / &means.resolution).ceil().bit_len();
    let threshold = |units: &IBig| &beyond * units / &most;
    // For each vertex of a group, kept <= value < lost.
    let mut pending = vec![(finite, -&most, most.clone())];
    while let Some((mut group, kept, mut lost)) = pending.pop() {
        if group.is_empty() {
            continue;
        }
        // This finds the lowest value in the group, and sets the vertices with higher ones aside.
        bisect(kept, lost.clone(), |middle| {
            let (above, below) = split(&group, &threshold(middle))?;
            if below.is_empty() {
                return Ok(false);
            }
            pending.push((above, middle.clone(), lost.clone()));
            (group, lost) = (below, middle.clone());
            Ok(true)
        })?;
        let value = means.only_one_from(&threshold(&(&lost - 1)), &threshold(&lost));
        for index in group {
            values[index] = Extended::Finite(value.clone());
        }
    }
    Ok(values)
}

/// The fractions that a value can be.
///
/// Times `scale` all weights are integers. A simple path or loop has at most as many steps as there
/// are vertices, and [`keeps`] puts one edge before it. So a scaled value has a denominator of at
/// most D = `most_steps`. Two such fractions differ by at least 1 / D^2, so an open interval of
/// that length holds only one, and no fraction in it has a smaller denominator.
struct Means {
    scale: UBig,
    most_steps: UBig,
    /// Half of that length, unscaled.
    resolution: Number,
}

impl Means {
    fn of(arena: &Arena) -> Self {
        let scale = common_denominator(arena.weights().iter());
        let most_steps = UBig::from(arena.vertex_count() + 1);
        let resolution = Number::from_parts(1.into(), most_steps.sqr() * &scale * 2u8);
        Self { scale, most_steps, resolution }
    }

    /// The value that is at least `kept` and below `lost`, which are within the resolution.
    fn only_one_from(&self, kept: &Number, lost: &Number) -> Number {
        // The interval is open, so the other half of its length goes to taking `kept` in.
        let scaled =
            Number::simplest_in((kept - &self.resolution) * &self.scale, lost * &self.scale);
        debug_assert!(*scaled.denominator() <= self.most_steps);
        let value = scaled / &self.scale;
        debug_assert!(*kept <= value && value < *lost);
        value
    }
}

/// Whether Eve keeps `threshold` from `start`. `solution` has it taken off each step.
fn keeps(solution: &Threshold, start: VertexId, threshold: &Number) -> bool {
    let arena = solution.arena();
    if !arena.is_critical(start) {
        return solution.eve_wins(start, &Number::ZERO);
    }
    // The empty play is worth 0 and is compared with the threshold itself, so look one edge ahead.
    if *threshold > Number::ZERO {
        return false;
    }
    let wins_after = |edge| solution.eve_wins(arena.edge(edge).to, arena.weight(edge));
    match arena.owner(start) {
        Player::Adam => arena.edge_ids(start).all(wins_after),
        Player::Eve => arena.edges(start).is_empty() || arena.edge_ids(start).any(wins_after),
    }
}
