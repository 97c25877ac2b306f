//! The graph of all plays of a strategy. Every arc takes the same number of steps.

use std::hash::Hash;

use dashu_int::UBig;
use indexmap::IndexSet;
use petgraph::graph::DiGraph;
use petgraph::visit::{Dfs, Walker};
use rustc_hash::FxBuildHasher;

use super::Round;
use crate::model::number::{ZERO, bit_size};
use crate::model::{Budget, Folded, Interner, LabelId, Measure, Number, Stake, Stop, WeightId};

/// The weights that a run takes in the first and the second step of an arc.
pub type Steps = [Option<WeightId>; 2];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Weights {
    pub own: Steps,
    pub rival: Steps,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Arc {
    pub to: u32,
    /// An index into the graph's `weights`.
    pub weights: u32,
    pub adam: Option<LabelId>,
    pub eve: Option<LabelId>,
}

pub struct Graph {
    /// The plays start at the nodes `0..starts`. A fatal node is wrong whatever the weights.
    pub starts: u32,
    pub stakes: Vec<Stake>,
    pub steps_per_arc: usize,
    pub weights: IndexSet<Weights, FxBuildHasher>,
    numbers: Vec<Number>,
    names: Interner<LabelId>,
    first_arc: Vec<u32>,
    arcs: Vec<Arc>,
}

/// What the exploration of one node adds its arcs to.
pub struct Outgoing<'a, Node> {
    nodes: &'a mut IndexSet<Node, FxBuildHasher>,
    graph: &'a mut Graph,
}

impl<Node: Hash + Eq> Outgoing<'_, Node> {
    pub fn add(&mut self, to: Node, weights: Weights, adam: Option<&str>, eve: Option<&str>) {
        let [adam, eve] = [adam, eve].map(|name| name.map(|name| self.graph.names.intern(name)));
        let (to, weights) =
            (self.nodes.insert_full(to).0, self.graph.weights.insert_full(weights).0);
        self.graph.arcs.push(Arc { to: to as u32, weights: weights as u32, adam, eve });
    }
}

impl Graph {
    /// `explore` adds the arcs of a node and returns its stake. Weight ids index `numbers`.
    pub fn explore<Node: Hash + Eq + Copy>(
        starts: &[Node],
        (numbers, steps_per_arc): (Vec<Number>, usize),
        budget: &Budget,
        mut explore: impl FnMut(Node, &mut Outgoing<Node>) -> Stake,
    ) -> Result<Self, Stop> {
        let mut nodes: IndexSet<Node, FxBuildHasher> = starts.iter().copied().collect();
        let mut graph = Self {
            starts: nodes.len() as u32,
            stakes: Vec::new(),
            steps_per_arc,
            weights: IndexSet::default(),
            numbers,
            names: Interner::default(),
            first_arc: vec![0],
            arcs: Vec::new(),
        };
        while let Some(&node) = nodes.get_index(graph.stakes.len()) {
            budget.check_memory(200 * nodes.len() + 60 * graph.arcs.len())?;
            let stake = explore(node, &mut Outgoing { nodes: &mut nodes, graph: &mut graph });
            graph.stakes.push(stake);
            graph.first_arc.push(graph.arcs.len() as u32);
        }
        Ok(graph)
    }

    pub fn arcs(&self, node: u32) -> &[Arc] {
        &self.arcs
            [self.first_arc[node as usize] as usize..self.first_arc[node as usize + 1] as usize]
    }

    /// For each node, whether a critical one can be reached from it.
    pub fn reaches_critical(&self) -> Vec<bool> {
        let sink = self.stakes.len() as u32;
        let critical = (0..sink).filter(|&node| self.stakes[node as usize] == Stake::Critical);
        let backwards =
            (0..sink).flat_map(|from| self.arcs(from).iter().map(move |arc| (arc.to, from)));
        let reversed = DiGraph::<(), ()>::from_edges(
            backwards.chain(critical.chain([sink]).map(|node| (sink, node))),
        );
        let mut reaches = vec![false; self.stakes.len() + 1];
        Dfs::new(&reversed, sink.into())
            .iter(&reversed)
            .for_each(|node| reaches[node.index()] = true);
        reaches.pop();
        reaches
    }

    pub fn number(&self, weight: Option<WeightId>) -> &Number {
        weight.map_or(&ZERO, |weight| &self.numbers[weight.index()])
    }

    pub fn rounds(&self, path: &Folded<Arc>) -> Folded<Round> {
        let name = |label: Option<LabelId>| label.map(|label| self.names.names()[label].to_owned());
        path.flat_map(|arc| [Round { adam: name(arc.adam), eve: name(arc.eve) }]).refolded()
    }

    /// The values of Eve's run and of the rival's along `path`. `None` if a discount makes them
    /// fractions too long to write down.
    pub fn values(&self, path: &Folded<Arc>, measure: &Measure) -> Option<(Number, Number)> {
        const MOST_BITS: usize = 2_000_000;
        let steps = path.len() * self.steps_per_arc;
        if measure.discount().is_some_and(|discount| &steps * bit_size(discount) > MOST_BITS.into())
        {
            return None;
        }
        let discount = measure.discount().cloned().unwrap_or(Number::ONE);
        let value = |side: fn(&Weights) -> &Steps| {
            let prepend = |later: Number, (block, times): &(Vec<Arc>, UBig)| {
                let weights = block.iter().flat_map(|arc| {
                    &side(&self.weights[arc.weights as usize])[..self.steps_per_arc]
                });
                let once = weights
                    .rev()
                    .fold(Number::ZERO, |later, &weight| (later + self.number(weight)) * &discount);
                let Some(times) = isize::try_from(times).ok().filter(|_| !discount.is_one()) else {
                    return later + once * times;
                };
                let shrink = discount.pow((block.len() * self.steps_per_arc) as isize);
                let limit = once / (Number::ONE - &shrink);
                (later - &limit) * shrink.pow(times) + limit
            };
            measure.value(&path.blocks.iter().rev().fold(Number::ZERO, prepend), steps.clone())
        };
        Some((value(|weights| &weights.own), value(|weights| &weights.rival)))
    }
}
