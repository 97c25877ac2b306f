//! The game without the vertices whose need follows from another's.
//!
//! Specifications are full of them: a state with one answer only passes the play on, and inputs
//! with the same effect lead to equal states. Every sweep and lift would visit them again.

use std::hash::BuildHasher;
use std::ops::Range;

use dashu_int::IBig;
use rustc_hash::FxBuildHasher;

use super::Pump;
use crate::model::{Arena, Edge, EdgeId, IdVec, Player, Predecessors, VertexId, WeightId};
use crate::solve::bulk::Equations;
use crate::solve::contested::Contested;
use crate::solve::integer::Integer;

/// The node that a vertex's need comes from, and the forced way there.
#[derive(Clone, Default)]
struct StandIn<T> {
    node: u32,
    steps: u32,
    gain: T,
}

pub struct Condensed<T> {
    starts: Vec<u32>,
    /// The target and the weight of each arc.
    arcs: Vec<(u32, T)>,
    pub adams: Vec<bool>,
    /// Each comes after those that it can reach.
    pub components: Vec<Range<usize>>,
    /// A first estimate of each node's need, from below.
    pub rush: Vec<T>,
    stand_ins: IdVec<VertexId, StandIn<T>>,
    table: IdVec<WeightId, T>,
}

impl<T: Integer> Condensed<T> {
    pub fn new(game: &Contested, weights: &IdVec<WeightId, IBig>) -> Self {
        let arena = &game.arena;
        let table: IdVec<WeightId, T> = weights.iter().cloned().map(T::narrowed).collect();
        let twins = first_twins(arena);
        let mut stand_ins = IdVec::filled(StandIn::<T>::default(), arena.vertex_count());
        let (mut kept, mut components) = (Vec::new(), Vec::new());
        for component in &game.components {
            let start = kept.len();
            for vertex in component.clone().map(VertexId::new) {
                if twins[vertex] != vertex {
                    stand_ins[vertex].node = stand_ins[twins[vertex]].node;
                } else if forced_edge(arena, vertex).is_none() {
                    stand_ins[vertex].node = kept.len() as u32;
                    kept.push(vertex);
                }
            }
            components.extend((start < kept.len()).then_some(start..kept.len()));
        }
        // A forced edge leads nearer to a critical vertex, so its target comes first.
        for &vertex in &game.approach {
            if let Some(edge) = forced_edge(arena, vertex) {
                let StandIn { node, steps, gain } = stand_ins[edge.to].clone();
                let gain = gain + table[edge.weight].clone();
                stand_ins[vertex] = StandIn { node, steps: steps + 1, gain };
            }
        }
        let rush = game
            .rush_bounds(T::zero(), |_, edge, after| after.clone() - table[edge.weight].clone());
        let mut condensed = Self {
            starts: vec![0],
            arcs: Vec::with_capacity(kept.iter().map(|&vertex| arena.edges(vertex).len()).sum()),
            adams: kept.iter().map(|&vertex| arena.owner(vertex) == Player::Adam).collect(),
            components,
            rush: kept.iter().map(|&vertex| rush[vertex].clone()).collect(),
            stand_ins,
            table,
        };
        kept.iter().for_each(|&vertex| condensed.add_arcs(arena.edges(vertex)));
        condensed
    }

    fn add_arcs(&mut self, edges: &[Edge]) {
        let start = self.arcs.len();
        for edge in edges {
            let arc = self.arc_of(edge);
            if self.arcs[start..].last() != Some(&arc) {
                self.arcs.push(arc);
            }
        }
        self.starts.push(self.arcs.len() as u32);
    }

    fn arc_of(&self, edge: &Edge) -> (u32, T) {
        let target = &self.stand_ins[edge.to];
        (target.node, self.table[edge.weight].clone() + target.gain.clone())
    }

    #[inline]
    pub fn arcs(&self, node: usize) -> &[(u32, T)] {
        &self.arcs[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    /// The source and weight of the arcs into each node from its own component. The other arcs
    /// are read only once their targets are final.
    pub fn entering(&self) -> Predecessors<(u32, T)> {
        let inner = self.components.iter().flat_map(|range| {
            range.clone().flat_map(move |from| {
                let inside = self.arcs(from).iter().filter(|(to, _)| *to as usize >= range.start);
                inside.map(move |(to, weight)| ((from as u32, weight.clone()), *to))
            })
        });
        Predecessors::new(self.adams.len(), inner)
    }

    /// The potential of each vertex of the whole game, from those of the nodes.
    pub fn all_potentials(&self, potentials: &[T]) -> IdVec<VertexId, IBig> {
        let expand = |StandIn { node, gain, .. }: &StandIn<T>| {
            potentials[*node as usize].clone() - gain.clone()
        };
        self.stand_ins.iter().map(expand).map(T::into).collect()
    }

    /// The pump at a vertex of the whole game.
    pub fn pump(&self, arena: &Arena, vertex: VertexId, drains: &[Drain]) -> Pump {
        let StandIn { node, steps, .. } = self.stand_ins[vertex];
        let Drain { layer, rank, arc } = drains[node as usize];
        let is_drain = |&edge: &EdgeId| {
            steps > 0 || self.arc_of(&arena.edge(edge)) == self.arcs(node as usize)[arc as usize]
        };
        let chooses = layer > 0 && arena.owner(vertex) == Player::Adam;
        let edge = chooses.then(|| arena.edge_ids(vertex).find(is_drain)).flatten();
        Pump { layer, rank: (rank, steps), edge: edge.unwrap_or_default() }
    }
}

impl<T: Integer> Equations<T> for Condensed<T> {
    fn owner(&self, node: usize) -> Player {
        if self.adams[node] { Player::Adam } else { Player::Eve }
    }

    fn arcs(&self, node: usize) -> impl Iterator<Item = (u32, T)> {
        self.arcs(node).iter().cloned()
    }
}

/// A [`Pump`] at a node. `arc` counts from the node's first.
#[derive(Clone, Copy, Default)]
pub struct Drain {
    pub layer: u32,
    pub rank: u32,
    pub arc: u32,
}

/// The only edge of a vertex at which nothing is demanded.
fn forced_edge(arena: &Arena, vertex: VertexId) -> Option<&Edge> {
    match arena.edges(vertex) {
        [only] if !arena.is_critical(vertex) => Some(only),
        _ => None,
    }
}

/// For each vertex with a choice, an equal one that is no later. Others stand for themselves.
fn first_twins(arena: &Arena) -> IdVec<VertexId, VertexId> {
    let moves = |vertex| arena.edges(vertex).iter().map(|edge| (edge.to, edge.weight));
    let fingerprint = |vertex| moves(vertex).fold(0, |hash, to| FxBuildHasher.hash_one((hash, to)));
    let choosers = arena.vertices().filter(|&vertex| arena.edges(vertex).len() > 1);
    // The vertex in the low half makes the first of equal fingerprints the earliest.
    let mut sorted: Vec<u64> =
        choosers.map(|vertex| fingerprint(vertex) << 32 | u64::from(vertex.0)).collect();
    sorted.sort_unstable();
    let mut twins: IdVec<VertexId, VertexId> = arena.vertices().collect();
    for alike in sorted.chunk_by(|left, right| left >> 32 == right >> 32) {
        let first = VertexId(alike[0] as u32);
        for other in alike[1..].iter().map(|&key| VertexId(key as u32)) {
            if arena.vertex(other) == arena.vertex(first) && moves(other).eq(moves(first)) {
                twins[other] = first;
            }
        }
    }
    twins
}
