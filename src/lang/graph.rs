//! The graph of an expansion, whose vertices get their edges in any order.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::limits;
use crate::model::rules::Origin;
use crate::model::{
    Arena, ArenaBuilder, Edge, EdgeId, Fault, IdVec, Names, Number, Player, RuleId, Stake, Vertex,
    VertexId, WeightId, enforce,
};

/// The vertices and edges found so far.
#[derive(Default)]
pub struct Graph {
    pub names: Names<VertexId>,
    pub origins: IdVec<VertexId, Origin>,
    /// For each vertex, what is at stake there, and where its edges are in `edges`.
    slots: IdVec<VertexId, (Stake, Range<u32>)>,
    /// Each with the rule behind it.
    edges: Vec<(Edge, Option<RuleId>)>,
    weights: IndexSet<Number, FxBuildHasher>,
}

impl Graph {
    pub fn add_vertex(&mut self, name: &str, origin: Origin) -> Result<VertexId, Fault> {
        enforce(self.slots.len() + 1, limits::STATES, "states")?;
        self.slots.push((Stake::Plain, 0..0));
        self.origins.push(origin);
        Ok(self.names.push(name))
    }

    pub fn set_stake(&mut self, vertex: VertexId, stake: Stake) {
        self.slots[vertex].0 = stake;
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn weight(&mut self, weight: Number) -> WeightId {
        WeightId::new(self.weights.insert_full(weight).0)
    }

    /// Adds all edges of some vertices, each with its source.
    pub fn add_edges(&mut self, edges: &mut Vec<(VertexId, Edge, Option<RuleId>)>) {
        edges.sort_unstable_by_key(|(from, edge, _)| (*from, edge.label));
        for leaving in edges.chunk_by(|a, b| a.0 == b.0) {
            // The limit on transitions keeps this within 32 bits.
            let start = self.edges.len() as u32;
            self.slots[leaving[0].0].1 = start..start + leaving.len() as u32;
            self.edges.extend(leaving.iter().map(|&(_, edge, rule)| (edge, rule)));
        }
        edges.clear();
    }

    /// The arena, and the rule behind each of its edges.
    pub fn arena(&self) -> (Arena, IdVec<EdgeId, Option<RuleId>>) {
        let mut builder = ArenaBuilder::with_capacity(self.slots.len(), self.edges.len());
        let mut rules = IdVec::default();
        for ((stake, edges), origin) in self.slots.iter().zip(self.origins.iter()) {
            let owner = if origin.input.is_some() { Player::Eve } else { Player::Adam };
            builder.add_vertex(Vertex { owner, stake: *stake, timed: true });
            for &(edge, rule) in &self.edges[edges.start as usize..edges.end as usize] {
                builder.add_edge(edge);
                rules.push(rule);
            }
        }
        (builder.finish(self.weights.iter().cloned().collect()), rules)
    }
}
