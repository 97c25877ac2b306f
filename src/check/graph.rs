//! The graph of all plays of a strategy. An arc is a round, so all take the same number of steps.

use std::hash::Hash;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use petgraph::graph::DiGraph;
use petgraph::visit::{Bfs, Dfs, GraphBase, IntoNeighbors, Walker};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::limits::{BYTES_PER_ARC, BYTES_PER_NODE};
use super::round::Round;
use crate::model::number::ZERO;
use crate::model::{
    Budget, Edge, Folded, IdVec, Interner, Kind, LabelId, Model, Number, SlackRule, Stake, Stop,
    WeightId,
};

/// Nodes are numbered from 0, in the order of their discovery.
pub type NodeId = u32;

/// The weights that a run takes in the first and the second step of a round.
pub type Steps = [Option<WeightId>; 2];

/// The steps of a round of two moves. If only one move of a round is a step, it is the second.
pub fn steps_of_round(kind: &Kind, first: &Edge, second: &Edge) -> Steps {
    if kind.steps_per_round() == 2 {
        [Some(first.weight), Some(second.weight)]
    } else {
        [Some(second.weight), None]
    }
}

/// The weights of Eve's run and of the rival's in one round.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Weights {
    pub own: Steps,
    pub rival: Steps,
}

/// A round, as the exploration of a node describes it.
#[derive(Clone, Copy, Default)]
pub struct Moves<'a> {
    pub adam: Option<&'a str>,
    pub eve: Option<&'a str>,
    /// The output of the rival run, as a label of the model.
    pub rival: Option<LabelId>,
    pub weights: Weights,
}

/// A round, as the graph stores it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Arc {
    pub to: NodeId,
    /// An index into the graph's `weights`.
    pub weights: u32,
    /// The output of the rival run, as a label of the model.
    pub rival: Option<LabelId>,
    adam: Option<LabelId>,
    eve: Option<LabelId>,
}

/// A graph whose paths from a start are plays.
pub struct PlayGraph {
    /// The plays start at the nodes `0..starts`.
    pub starts: NodeId,
    pub steps_per_arc: usize,
    pub weights: IndexSet<Weights, FxBuildHasher>,
    /// A fatal node is wrong whatever the weights.
    stakes: Vec<Stake>,
    numbers: IdVec<WeightId, Number>,
    /// The moves have a table of their own, since a strategy may use letters that the model lacks.
    names: Interner<LabelId>,
    /// The arcs of node `n` are `first_arc[n]..first_arc[n + 1]`.
    first_arc: Vec<u32>,
    arcs: Vec<Arc>,
}

/// What the exploration of one node adds its arcs to.
pub struct Outgoing<'a, Node> {
    nodes: &'a mut IndexSet<Node, FxBuildHasher>,
    graph: &'a mut PlayGraph,
}

impl<Node: Hash + Eq> Outgoing<'_, Node> {
    /// Adds an arc, and its target if that is new.
    pub fn add(&mut self, to: Node, moves: Moves) {
        let arc = Arc {
            to: self.nodes.insert_full(to).0 as NodeId,
            weights: self.graph.weights.insert_full(moves.weights).0 as u32,
            rival: moves.rival,
            adam: moves.adam.map(|name| self.graph.names.intern(name)),
            eve: moves.eve.map(|name| self.graph.names.intern(name)),
        };
        self.graph.arcs.push(arc);
    }
}

impl PlayGraph {
    /// The nodes that `starts` reach. `expand` adds the arcs of a node and returns its stake.
    pub fn explore<Node: Hash + Eq + Copy>(
        starts: &[Node],
        kind: &Kind,
        numbers: IdVec<WeightId, Number>,
        budget: &Budget,
        mut expand: impl FnMut(Node, &mut Outgoing<Node>) -> Stake,
    ) -> Result<Self, Stop> {
        let mut nodes: IndexSet<Node, FxBuildHasher> = starts.iter().copied().collect();
        let mut graph = Self {
            starts: nodes.len() as NodeId,
            steps_per_arc: kind.steps_per_round(),
            weights: IndexSet::default(),
            stakes: Vec::new(),
            numbers,
            names: Interner::default(),
            first_arc: vec![0],
            arcs: Vec::new(),
        };
        while let Some(&node) = nodes.get_index(graph.stakes.len()) {
            budget.check_memory(BYTES_PER_NODE * nodes.len() + BYTES_PER_ARC * graph.arcs.len())?;
            let stake = expand(node, &mut Outgoing { nodes: &mut nodes, graph: &mut graph });
            graph.stakes.push(stake);
            graph.first_arc.push(graph.arcs.len() as u32);
        }
        Ok(graph)
    }

    pub fn node_count(&self) -> usize {
        self.stakes.len()
    }

    pub fn is_critical(&self, node: NodeId) -> bool {
        self.stakes[node as usize] == Stake::Critical
    }

    /// The arcs that leave `node`.
    pub fn arcs(&self, node: NodeId) -> &[Arc] {
        let node = node as usize;
        &self.arcs[self.first_arc[node] as usize..self.first_arc[node + 1] as usize]
    }

    /// The weight of a step. A run that takes none gains 0.
    pub fn number(&self, weight: Option<WeightId>) -> &Number {
        weight.map_or(&ZERO, |weight| &self.numbers[weight])
    }

    /// For each entry of `weights`, what such a round adds to a slack of 0.
    pub fn gains(&self, rule: &SlackRule) -> Vec<Number> {
        let gain = |weights: &Weights| {
            let mut slack = Number::ZERO;
            for step in 0..self.steps_per_arc {
                let (own, rival) = (weights.own[step], weights.rival[step]);
                slack = rule.step(&slack, self.number(own), self.number(rival));
            }
            slack
        };
        self.weights.iter().map(gain).collect()
    }

    /// For each node, whether a critical one can be reached from it.
    pub fn reaches_critical(&self) -> Vec<bool> {
        // The graph is turned around, and one more node leads to all the critical ones.
        let mut reversed = DiGraph::<(), ()>::with_capacity(self.node_count() + 1, self.arcs.len());
        for _ in 0..self.node_count() {
            reversed.add_node(());
        }
        let root = reversed.add_node(());
        for from in 0..self.node_count() as NodeId {
            if self.is_critical(from) {
                reversed.add_edge(root, from.into(), ());
            }
            for arc in self.arcs(from) {
                reversed.add_edge(arc.to.into(), from.into(), ());
            }
        }
        let mut reaches = vec![false; self.node_count()];
        for node in Dfs::new(&reversed, root).iter(&reversed).skip(1) {
            reaches[node.index()] = true;
        }
        reaches
    }

    /// A path with the fewest arcs from one of `starts` to a node with this stake.
    pub fn shortest_path(&self, starts: &[NodeId], goal: Stake) -> Option<Vec<Arc>> {
        if !self.stakes.contains(&goal) {
            return None;
        }
        let mut discovered = FixedBitSet::with_capacity(self.node_count());
        discovered.extend(starts.iter().map(|&start| start as usize));
        let mut search = Bfs { stack: starts.iter().copied().collect(), discovered };
        // Breadth first, the first arc into a node lies on a shortest path to it.
        let mut entered_by = FxHashMap::default();
        let mut node = search.next(self)?;
        while self.stakes[node as usize] != goal {
            for arc in self.arcs(node) {
                entered_by.entry(arc.to).or_insert((node, arc));
            }
            node = search.next(self)?;
        }
        let mut path = Vec::new();
        while !starts.contains(&node) {
            let (from, arc) = entered_by[&node];
            path.push(*arc);
            node = from;
        }
        path.reverse();
        Some(path)
    }

    /// The play along `path`.
    pub fn rounds(&self, path: &Folded<Arc>) -> Folded<Round> {
        path.flat_map(|arc| [self.round(arc)]).refolded()
    }

    /// The moves of one arc.
    pub fn round(&self, arc: &Arc) -> Round {
        let name = |label: LabelId| self.names.names()[label].to_owned();
        Round { adam: arc.adam.map(name), eve: arc.eve.map(name) }
    }

    /// The same, with the rival's output in place of Eve's.
    pub fn rivals_round(&self, arc: &Arc, model: &Model) -> Round {
        Round { eve: arc.rival.map(|label| model.labels[label].to_owned()), ..self.round(arc) }
    }
}

impl GraphBase for PlayGraph {
    type NodeId = NodeId;
    type EdgeId = ();
}

impl<'a> IntoNeighbors for &'a PlayGraph {
    type Neighbors = std::iter::Map<std::slice::Iter<'a, Arc>, fn(&Arc) -> NodeId>;

    fn neighbors(self, node: NodeId) -> Self::Neighbors {
        self.arcs(node).iter().map(|arc| arc.to)
    }
}
