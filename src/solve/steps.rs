//! How often a play takes a step. The bounds on discounted slacks rest on it.

use crate::model::{Arena, IdVec, VertexId};

/// Of this many edges in a row, at least one is a step. The game on pairs of runs of an automaton
/// comes closest: only Eve's output is a step there, and neither the input nor the rival's output.
pub const MOST_EDGES_PER_STEP: usize = 3;

/// Whether `arena` keeps [`MOST_EDGES_PER_STEP`].
pub fn steps_often_enough(arena: &Arena) -> bool {
    // Whether some path from each vertex has k edges and no step, for k = 0, 1, ...
    let mut idles: IdVec<VertexId, bool> = IdVec::filled(true, arena.vertex_count());
    for _ in 0..MOST_EDGES_PER_STEP {
        let idles_longer = |vertex| {
            !arena.vertex(vertex).timed && arena.edges(vertex).iter().any(|edge| idles[edge.to])
        };
        idles = arena.vertices().map(idles_longer).collect();
    }
    !idles.contains(&true)
}
