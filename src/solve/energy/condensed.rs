//! The game without the vertices whose need follows from another's.
//!
//! Specifications are full of them: a state with one answer only passes the play on, and inputs
//! with the same effect lead to equal states. Every sweep and lift would visit them again.

use std::hash::BuildHasher;
use std::ops::Range;

use dashu_int::IBig;
use rustc_hash::FxBuildHasher;

use super::pump::{NodePump, Pump};
use crate::model::{
    Arena, Budget, Edge, EdgeId, IdVec, Pace, Player, Predecessors, Stop, VertexId, WeightId,
};
use crate::solve::contested::Contested;
use crate::solve::integer::Integer;
use crate::solve::value_iteration::WeightedGame;

/// The node that a vertex's need comes from, and the forced way there.
#[derive(Clone, Default)]
struct StandIn<T> {
    node: u32,
    steps: u32,
    gain: T,
}

/// A game on *nodes* and *arcs*. A node is a vertex that is kept, and an arc is one of its edges
/// with the forced edges after it.
pub struct Condensed<T> {
    /// The arcs of node `n` are `starts[n]..starts[n + 1]`.
    starts: Vec<u32>,
    /// The target and the weight of each arc.
    arcs: Vec<(u32, T)>,
    /// For each node.
    pub is_adams: Vec<bool>,
    /// Each comes after those that it can reach.
    pub components: Vec<Range<usize>>,
    /// Unless they are given, what Adam's rush asks at each node. That is at most its need, and 0 if
    /// it is critical. Estimates only rise, so a critical node needs no other mark.
    pub first_estimates: Vec<T>,
    representatives: IdVec<VertexId, StandIn<T>>,
    weights: IdVec<WeightId, T>,
}

impl<T: Integer> Condensed<T> {
    /// `weights` are those of `game` as integers. The weight of any path to a critical vertex,
    /// and of one more edge, must fit into `T`. `start` gives other first estimates.
    pub fn new(
        game: &Contested,
        weights: &IdVec<WeightId, IBig>,
        start: Option<impl Fn(VertexId) -> T>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let arena = &game.arena;
        let mut condensed = Self {
            starts: vec![0],
            arcs: Vec::new(),
            is_adams: Vec::new(),
            components: Vec::new(),
            first_estimates: Vec::new(),
            representatives: IdVec::filled(StandIn::default(), arena.vertex_count()),
            weights: weights.iter().cloned().map(T::narrowed).collect(),
        };
        let kept = condensed.choose_nodes(game);
        budget.check()?;
        condensed.follow_forced_edges(game);
        budget.check()?;
        condensed.first_estimates = match start {
            Some(start) => kept.iter().copied().map(start).collect(),
            None => {
                let rush_bounds = game.rush_bounds(T::zero(), |_, edge, after| {
                    after.clone() - condensed.weights[edge.weight].clone()
                });
                kept.iter().map(|&vertex| rush_bounds[vertex].clone()).collect()
            }
        };
        condensed.is_adams =
            kept.iter().map(|&vertex| arena.owner(vertex) == Player::Adam).collect();
        condensed.arcs.reserve_exact(kept.iter().map(|&vertex| arena.edges(vertex).len()).sum());
        for (node, vertex) in kept.into_iter().enumerate() {
            budget.check_at(node)?;
            condensed.add_arcs(arena.edges(vertex));
        }
        Ok(condensed)
    }

    /// Returns the vertex of each node. Those vertices and their twins get their stand-ins.
    fn choose_nodes(&mut self, game: &Contested) -> Vec<VertexId> {
        let twins = first_twins(&game.arena);
        let mut kept = Vec::new();
        for component in &game.components {
            let start = kept.len();
            for vertex in component.clone().map(VertexId::new) {
                if twins[vertex] != vertex {
                    self.representatives[vertex].node = self.representatives[twins[vertex]].node;
                } else if forced_edge(&game.arena, vertex).is_none() {
                    self.representatives[vertex].node = kept.len() as u32;
                    kept.push(vertex);
                }
            }
            if start < kept.len() {
                self.components.push(start..kept.len());
            }
        }
        kept
    }

    /// Gives the other vertices their stand-ins.
    fn follow_forced_edges(&mut self, game: &Contested) {
        // A forced edge leads nearer to a critical vertex, so its target comes first.
        for &vertex in &game.approach {
            if let Some(edge) = forced_edge(&game.arena, vertex) {
                let StandIn { node, steps, gain } = self.representatives[edge.to].clone();
                let gain = gain + self.weights[edge.weight].clone();
                self.representatives[vertex] = StandIn { node, steps: steps + 1, gain };
            }
        }
    }

    /// Adds the arcs of the next node. Equal ones in a row are added once.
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
        let target = &self.representatives[edge.to];
        (target.node, self.weights[edge.weight].clone() + target.gain.clone())
    }

    pub fn node_count(&self) -> usize {
        self.is_adams.len()
    }

    /// The target and the weight of each arc of `node`.
    #[inline]
    pub fn arcs(&self, node: usize) -> &[(u32, T)] {
        &self.arcs[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    /// The source and weight of the arcs into each node from its own component. The other arcs
    /// are read only once their targets are final.
    pub fn entering(&self, budget: &Budget) -> Result<Predecessors<(u32, T)>, Stop> {
        let inner = self.components.iter().flat_map(|range| {
            range.clone().flat_map(move |from| {
                let inside = self.arcs(from).iter().filter(|(to, _)| *to as usize >= range.start);
                inside.map(move |(to, weight)| ((from as u32, weight.clone()), *to))
            })
        });
        Predecessors::within(self.node_count(), inner, budget)
    }

    /// The potential of each vertex of the whole game, from those of the nodes.
    pub fn all_potentials(&self, potentials: &[T]) -> IdVec<VertexId, IBig> {
        let expand = |StandIn { node, gain, .. }: &StandIn<T>| {
            potentials[*node as usize].clone() - gain.clone()
        };
        self.representatives.iter().map(expand).map(T::into).collect()
    }

    /// The pump at a vertex of the whole game, from those of the nodes.
    pub fn pump(&self, arena: &Arena, vertex: VertexId, pumps: &[NodePump]) -> Pump {
        let StandIn { node, steps, .. } = self.representatives[vertex];
        let NodePump { layer, rank, arc } = pumps[node as usize];
        let mut edge = EdgeId::default();
        if layer > 0 && arena.owner(vertex) == Player::Adam {
            let (is_forced, arc) = (steps > 0, &self.arcs(node as usize)[arc as usize]);
            let is_his = |&edge: &EdgeId| is_forced || self.arc_of(&arena.edge(edge)) == *arc;
            edge = arena.edge_ids(vertex).find(is_his).expect("each arc comes from an edge");
        }
        Pump { layer, rank: (rank, steps), edge }
    }
}

impl<T: Integer> WeightedGame<T> for Condensed<T> {
    fn owner(&self, node: usize) -> Player {
        if self.is_adams[node] { Player::Adam } else { Player::Eve }
    }

    fn arcs(&self, node: usize) -> impl Iterator<Item = (u32, T)> {
        self.arcs(node).iter().cloned()
    }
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
    const HALF: u32 = u32::BITS;
    let mut sorted: Vec<u64> =
        choosers.map(|vertex| fingerprint(vertex) << HALF | u64::from(vertex.0)).collect();
    sorted.sort_unstable();
    let mut twins: IdVec<VertexId, VertexId> = arena.vertices().collect();
    for alike in sorted.chunk_by(|left, right| left >> HALF == right >> HALF) {
        let first = VertexId(alike[0] as u32);
        for other in alike[1..].iter().map(|&key| VertexId(key as u32)) {
            if arena.vertex(other) == arena.vertex(first) && moves(other).eq(moves(first)) {
                twins[other] = first;
            }
        }
    }
    twins
}
