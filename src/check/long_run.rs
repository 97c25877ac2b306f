//! The most that any outputs collect in the long run, on an input that repeats itself.
//!
//! The runs on such an input are the paths of a finite graph, whose nodes are a state and a place in
//! the input. What a run collects in each round tends at best to the highest mean of a cycle that it
//! can reach and leave. That cycle is found by asking Bellman-Ford again and again for one with a
//! higher mean than the best so far. Its last answer, that there is none, is the proof.

use dashu_int::IBig;
use indexmap::IndexSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Bfs, EdgeRef, Reversed};
use rustc_hash::FxBuildHasher;

use super::cycles::cycle_among;
use super::limits::{BYTES_PER_NODE, LOOP_WORK};
use crate::model::number::{common_denominator, scaled};
use crate::model::{Budget, EdgeId, LabelId, Lasso, Model, Number, Stop, VertexId};

/// A loop of a run on some whole laps of the input. No other has a higher mean.
pub struct BestLap {
    /// The edges from the initial state to the loop, and round it. Each round has two.
    pub edges: Lasso<EdgeId>,
    pub weight: Number,
}

impl BestLap {
    pub fn weight_per_round(&self) -> Number {
        &self.weight / Number::from(self.edges.cycle.len() / 2)
    }
}

/// An arc is a round. A node has the number of inputs read, counted round the lap.
type Graph = DiGraph<(usize, VertexId), [EdgeId; 2]>;

/// The best loop of a run on `input` that is accepted on `exit` after some lap, or on any input if
/// there is no `exit`. `None` if there is no such loop. The model must have words. A run of a
/// contract counts as accepted where it is critical, and ends at an input that it does not allow.
pub fn best_loop(
    model: &Model,
    input: &Lasso<LabelId>,
    exit: Option<&[LabelId]>,
    budget: &Budget,
) -> Result<Option<BestLap>, Stop> {
    let (graph, parents) = runs(model, input, budget)?;
    let arcs = arcs_on_useful_cycles(model, input, exit, &graph);
    let Some(mut cycle) = best_cycle(&arcs, graph.node_count(), budget)? else { return Ok(None) };
    // Start at the beginning of a lap, and as near to the initial state as that allows.
    let rank = |arc: &Arc| (graph[NodeIndex::new(arc.from)].0 != input.prefix.len(), arc.from);
    let first = (0..cycle.len()).min_by_key(|&index| rank(cycle[index])).unwrap_or(0);
    cycle.rotate_left(first);
    let way_back = std::iter::successors(parents[cycle[0].from], |&(node, _)| parents[node]);
    let mut prefix: Vec<_> = way_back.flat_map(|(_, [input, output])| [output, input]).collect();
    prefix.reverse();
    let cycle: Vec<_> = cycle.iter().flat_map(|arc| arc.edges).collect();
    let weight = cycle.iter().fold(Number::ZERO, |sum, &edge| sum + model.arena.weight(edge));
    Ok(Some(BestLap { edges: Lasso { prefix, cycle }, weight }))
}

/// For each node but the first, the last arc of a shortest path to it.
type Parents = Vec<Option<(usize, [EdgeId; 2])>>;

/// The graph of the runs, with its nodes in breadth-first order.
fn runs(model: &Model, input: &Lasso<LabelId>, budget: &Budget) -> Result<(Graph, Parents), Stop> {
    let (arena, letters) = (&model.arena, [&input.prefix[..], &input.cycle].concat());
    let mut nodes = IndexSet::<_, FxBuildHasher>::from_iter([(0, model.initial)]);
    let (mut graph, mut parents) = (Graph::default(), vec![None]);
    graph.add_node(nodes[0]);
    let mut from = 0;
    while let Some(&(read, state)) = nodes.get_index(from) {
        budget.check_memory(BYTES_PER_NODE * nodes.len())?;
        let next = if read + 1 == letters.len() { input.prefix.len() } else { read + 1 };
        for edges in rounds(model, state, letters[read]) {
            let node = (next, arena.edge(edges[1]).to);
            let (to, is_new) = nodes.insert_full(node);
            if is_new {
                graph.add_node(node);
                parents.push(Some((from, edges)));
            }
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), edges);
        }
        from += 1;
    }
    Ok((graph, parents))
}

fn rounds(model: &Model, state: VertexId, input: LabelId) -> impl Iterator<Item = [EdgeId; 2]> {
    let arena = &model.arena;
    let with_outputs =
        |first| arena.edge_ids(arena.edge(first).to).map(move |second| [first, second]);
    arena.edge_on(state, input).into_iter().flat_map(with_outputs)
}

fn accepts(model: &Model, state: VertexId, word: &[LabelId]) -> bool {
    let mut states = IndexSet::from([state]);
    for &input in word {
        let edges = states.iter().flat_map(|&state| rounds(model, state, input));
        states = edges.map(|[_, second]| model.arena.edge(second).to).collect();
    }
    states.into_iter().any(|state| model.arena.is_critical(state))
}

struct Arc {
    from: usize,
    to: usize,
    /// Multiplied by the common denominator of the weights.
    weight: IBig,
    edges: [EdgeId; 2],
}

/// The arcs that lie on a cycle after which a run can still be accepted.
fn arcs_on_useful_cycles(
    model: &Model,
    input: &Lasso<LabelId>,
    exit: Option<&[LabelId]>,
    graph: &Graph,
) -> Vec<Arc> {
    let arena = &model.arena;
    let distances = if exit.is_none() { Some(arena.distance_to_critical()) } else { None };
    let may_end = |&node: &NodeIndex| match (graph[node], exit) {
        ((read, state), Some(exit)) => read == input.prefix.len() && accepts(model, state, exit),
        ((_, state), None) => {
            distances.as_ref().is_some_and(|distances| distances[state].is_some())
        }
    };
    let mut is_useful = vec![false; graph.node_count()];
    let mut search = Bfs::new(Reversed(graph), NodeIndex::new(0));
    search.discovered.clear();
    search.stack = graph.node_indices().filter(may_end).collect();
    search.discovered.extend(search.stack.iter().map(|node| node.index()));
    while let Some(node) = search.next(Reversed(graph)) {
        is_useful[node.index()] = true;
    }
    let mut component = vec![0; graph.node_count()];
    for (number, nodes) in kosaraju_scc(graph).into_iter().enumerate() {
        for node in nodes {
            component[node.index()] = number;
        }
    }
    let scale = common_denominator(arena.weights().iter());
    let mut arcs = Vec::new();
    for arc in graph.edge_references() {
        let (from, to, edges) = (arc.source().index(), arc.target().index(), *arc.weight());
        if is_useful[from] && component[from] == component[to] {
            let weight = edges.iter().map(|&edge| scaled(arena.weight(edge), &scale)).sum();
            arcs.push(Arc { from, to, weight, edges });
        }
    }
    arcs
}

/// A cycle with the highest mean, in the order of its arcs. `None` if there are no arcs.
fn best_cycle<'a>(
    arcs: &'a [Arc],
    nodes: usize,
    budget: &Budget,
) -> Result<Option<Vec<&'a Arc>>, Stop> {
    let Some(lightest) = arcs.iter().map(|arc| &arc.weight).min() else { return Ok(None) };
    // The mean to beat is `sum / length`. At first every cycle does.
    let (mut best, mut sum, mut length) = (None, lightest - IBig::ONE, 1);
    let (mut heights, mut last) = (vec![IBig::ZERO; nodes], vec![None; nodes]);
    let budget = budget.with_work(LOOP_WORK, Stop::Size);
    loop {
        budget.charge(arcs.len() + nodes)?;
        let mut has_risen = false;
        for arc in arcs {
            let height = &heights[arc.from] + &arc.weight * length - &sum;
            if height > heights[arc.to] {
                (heights[arc.to], last[arc.to], has_risen) = (height, Some(arc), true);
            }
        }
        if !has_risen {
            // Summing `heights[to] >= heights[from] + weight * length - sum` round any cycle shows
            // that its mean is at most `sum / length`.
            return Ok(best);
        }
        // The arcs that last raised each node form a cycle only if it has a higher mean.
        if let Some(cycle) = cycle_among(&last, |arc: &Arc| arc.from) {
            (sum, length) = (cycle.iter().map(|arc| &arc.weight).sum(), cycle.len());
            best = Some(cycle);
            heights.fill(IBig::ZERO);
            last.fill(None);
        }
    }
}
