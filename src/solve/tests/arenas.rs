//! Games for the tests: seeded random ones, and ones that are written out.

use std::ops::RangeInclusive;

use fastrand::Rng;

use crate::model::{
    Arena, ArenaBuilder, Edge, LabelId, Number, Player, Stake, Vertex, VertexId, WeightId,
};
use crate::solve::steps::MOST_EDGES_PER_STEP;

/// The weights of a random game are the multiples of its unit up to this, of both signs.
pub const HEAVIEST: i64 = 6;

pub fn random(seed: u64, sizes: RangeInclusive<usize>, unit: &Number) -> Arena {
    let mut random = Rng::with_seed(seed);
    let count = random.usize(sizes);
    let critical_percent = [15, 50, 100][random.usize(..3)];
    let mut builder = ArenaBuilder::default();
    for _ in 0..count {
        let owner = if random.bool() { Player::Adam } else { Player::Eve };
        let stake = Stake::critical_if(random.u32(..100) < critical_percent);
        builder.add_vertex(Vertex { owner, stake, timed: true });
        for label in 0..[0, 1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 4][random.usize(..12)] {
            let weight = WeightId(random.u32(..=2 * HEAVIEST as u32));
            let to = VertexId::new(random.usize(..count));
            builder.add_edge(Edge { label: LabelId(label), weight, to });
        }
    }
    builder.finish((-HEAVIEST..=HEAVIEST).map(|weight| Number::from(weight) * unit).collect())
}

/// Turns some vertices into copies of earlier ones, which the solver merges.
pub fn with_twins(arena: &Arena, seed: u64) -> Arena {
    let mut random = Rng::with_seed(seed);
    let mut builder = ArenaBuilder::default();
    for vertex in arena.vertices() {
        let original = if random.bool() { vertex } else { VertexId(vertex.0 / 3 * 3) };
        builder.add_vertex(arena.vertex(original));
        for &edge in arena.edges(original) {
            builder.add_edge(edge);
        }
    }
    builder.finish(arena.weights().clone())
}

/// Copies of `arena` that the play passes through in turn. Only the first takes steps.
pub fn with_rare_steps(arena: &Arena) -> Arena {
    let mut builder = ArenaBuilder::default();
    for copy in 0..MOST_EDGES_PER_STEP {
        let next_copy = (copy + 1) % MOST_EDGES_PER_STEP * arena.vertex_count();
        for vertex in arena.vertices() {
            builder.add_vertex(Vertex { timed: copy == 0, ..arena.vertex(vertex) });
            for &edge in arena.edges(vertex) {
                builder.add_edge(Edge { to: VertexId::new(next_copy + edge.to.index()), ..edge });
            }
        }
    }
    builder.finish(arena.weights().clone())
}

/// A vertex, and the label, weight and target of each of its edges.
pub type Row = (Vertex, Vec<(u32, Number, usize)>);

pub fn row(owner: Player, stake: Stake, edges: &[(u32, i64, usize)]) -> Row {
    let edges = edges.iter().map(|&(label, weight, to)| (label, weight.into(), to));
    (Vertex { owner, stake, timed: true }, edges.collect())
}

pub fn from_rows(rows: impl IntoIterator<Item = Row>) -> Arena {
    let (mut builder, mut weights) = (ArenaBuilder::default(), Vec::new());
    for (vertex, edges) in rows {
        builder.add_vertex(vertex);
        for (label, weight, to) in edges {
            let (label, to) = (LabelId(label), VertexId::new(to));
            builder.add_edge(Edge { label, weight: WeightId::new(weights.len()), to });
            weights.push(weight);
        }
    }
    builder.finish(weights.into())
}
