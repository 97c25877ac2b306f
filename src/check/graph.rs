//! The graph of all plays of a strategy. An arc is a round, so all take the same number of steps.

use std::collections::VecDeque;
use std::hash::Hash;
use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::limits::{BYTES_PER_ARC, BYTES_PER_NODE};
use super::round::Round;
use crate::model::number::ZERO;
use crate::model::{
    Budget, Edge, Folded, IdVec, Interner, Kind, LabelId, Model, Number, Predecessors, SlackRule,
    Stake, Stop, WeightId,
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

/// A round, as the exploration of a node describes it. A move is given by its name, or by the id
/// that [`PlayGraph::letter`] has for that.
#[derive(Clone, Copy, Default)]
pub struct Moves<Name> {
    pub adam: Option<Name>,
    pub eve: Option<Name>,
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
    pub fn add(&mut self, to: Node, Moves { adam, eve, rival, weights }: Moves<&str>) {
        let [adam, eve] = [adam, eve].map(|name| name.map(|name| self.graph.letter(name)));
        self.add_by_id(to, Moves { adam, eve, rival, weights });
    }

    /// Like [`Outgoing::add`], without looking names up.
    pub fn add_by_id(&mut self, to: Node, Moves { adam, eve, rival, weights }: Moves<LabelId>) {
        let to = self.nodes.insert_full(to).0 as NodeId;
        let weights = self.graph.weights.insert_full(weights).0 as u32;
        self.graph.arcs.push(Arc { to, weights, rival, adam, eve });
    }
}

impl PlayGraph {
    /// A graph without nodes, whose arcs will point into the weights `numbers`.
    pub fn new(kind: &Kind, numbers: IdVec<WeightId, Number>) -> Self {
        Self {
            starts: 0,
            steps_per_arc: kind.steps_per_round(),
            weights: IndexSet::default(),
            stakes: Vec::new(),
            numbers,
            names: Interner::default(),
            first_arc: vec![0],
            arcs: Vec::new(),
        }
    }

    /// The id that this graph has for the move `name`.
    pub fn letter(&mut self, name: &str) -> LabelId {
        self.names.intern(name)
    }

    /// Fills a new graph with the nodes that `starts` reach. `expand` adds the arcs of a node and
    /// returns its stake.
    pub fn explore<Node: Hash + Eq + Copy>(
        mut self,
        starts: &[Node],
        budget: &Budget,
        mut expand: impl FnMut(Node, &mut Outgoing<Node>) -> Stake,
    ) -> Result<Self, Stop> {
        let mut nodes: IndexSet<Node, FxBuildHasher> = starts.iter().copied().collect();
        self.starts = nodes.len() as NodeId;
        while let Some(&node) = nodes.get_index(self.stakes.len()) {
            budget.check_memory(BYTES_PER_NODE * nodes.len() + BYTES_PER_ARC * self.arcs.len())?;
            let stake = expand(node, &mut Outgoing { nodes: &mut nodes, graph: &mut self });
            self.stakes.push(stake);
            self.first_arc.push(self.arcs.len() as u32);
        }
        Ok(self)
    }

    pub fn nodes(&self) -> Range<NodeId> {
        0..self.node_count() as NodeId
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
        let mut reaches: Vec<_> = self.nodes().map(|node| self.is_critical(node)).collect();
        let arcs_of = |from| self.arcs(from).iter().map(move |arc| (from, arc.to));
        let predecessors = Predecessors::new(self.node_count(), self.nodes().flat_map(arcs_of));
        let mut pending: Vec<_> = self.nodes().filter(|&node| self.is_critical(node)).collect();
        while let Some(node) = pending.pop() {
            for &from in predecessors.of(node) {
                if !std::mem::replace(&mut reaches[from as usize], true) {
                    pending.push(from);
                }
            }
        }
        reaches
    }

    /// A path with the fewest arcs from one of `starts` to a node with this stake.
    pub fn shortest_path(&self, starts: &[NodeId], goal: Stake) -> Option<Vec<Arc>> {
        self.shortest_path_to(starts, |node| self.stakes[node as usize] == goal)
    }

    /// A path with the fewest arcs from one of `starts` to a goal.
    pub fn shortest_path_to(
        &self,
        starts: &[NodeId],
        is_goal: impl Fn(NodeId) -> bool,
    ) -> Option<Vec<Arc>> {
        if !self.nodes().any(&is_goal) {
            return None;
        }
        // Breadth first, the first arc into a node lies on a shortest path to it.
        let mut entered_by = vec![None; self.node_count()];
        let mut queue: VecDeque<_> = starts.iter().copied().collect();
        let mut node = queue.pop_front()?;
        while !is_goal(node) {
            for arc in self.arcs(node) {
                if entered_by[arc.to as usize].is_none() && !starts.contains(&arc.to) {
                    entered_by[arc.to as usize] = Some((node, arc));
                    queue.push_back(arc.to);
                }
            }
            node = queue.pop_front()?;
        }
        let way_back = std::iter::successors(entered_by[node as usize], |&(from, _)| {
            entered_by[from as usize]
        });
        let mut path: Vec<_> = way_back.map(|(_, arc)| *arc).collect();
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
