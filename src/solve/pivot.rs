//! The component of one vertex, the *pivot*, by passes over all vertices.
//!
//! It is what the pivot reaches and is reached from. A depth-first search waits for memory at each
//! step, while a pass reads the edges in their order. Most of a large game is often one component
//! with short paths, which a few passes find several times faster.

use fixedbitset::FixedBitSet;

use crate::model::{Budget, Edge, Stop, VertexId};

/// After this many passes for one of the two sets, the search would have been faster.
const MOST_PASSES: usize = 20;

/// The sets of a pivot, in a graph whose vertices are the `members`.
pub struct Pivot {
    /// What it reaches.
    pub reached: FixedBitSet,
    /// Those of them that reach it.
    pub component: FixedBitSet,
}

impl Pivot {
    /// For the first of the `members`. `None` if there is none, or it takes too many passes.
    pub fn first<'a>(
        members: &FixedBitSet,
        edges: impl Fn(VertexId) -> &'a [Edge],
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let Some(pivot) = members.minimum() else { return Ok(None) };
        let targets = |from| edges(VertexId::new(from)).iter().map(|edge| edge.to.index());
        let mut component = FixedBitSet::with_capacity(members.len());
        component.insert(pivot);
        let mut reached = component.clone();
        let follow = |from| {
            let is_reached = reached.contains(from);
            if is_reached {
                targets(from).for_each(|to| reached.insert(to));
            }
            is_reached
        };
        if !settle(members.ones(), follow, budget)? {
            return Ok(None);
        }
        reached.intersect_with(members);
        let join = |from| {
            let joins = targets(from).fold(false, |joins, to| joins | component.contains(to));
            if joins {
                component.insert(from);
            }
            joins
        };
        Ok(settle(reached.ones(), join, budget)?.then_some(Self { reached, component }))
    }
}

/// Passes up and down over those of `vertices` for which `finish` has not yet succeeded. Returns
/// whether it got to a pass without any success.
fn settle(
    vertices: impl Iterator<Item = usize>,
    mut finish: impl FnMut(usize) -> bool,
    budget: &Budget,
) -> Result<bool, Stop> {
    let mut waiting: Vec<_> = vertices.map(VertexId::new).collect();
    for _ in 0..MOST_PASSES {
        budget.check()?;
        let count = waiting.len();
        waiting.retain(|vertex| !finish(vertex.index()));
        if waiting.len() == count {
            return Ok(true);
        }
        waiting.reverse();
    }
    Ok(false)
}
