//! Whether some credit keeps a rate on all plays of a strategy.
//!
//! Each arc gains its weight, less the rate for each of its steps. Only the nodes from which a
//! critical one can be reached matter. If a cycle among them loses, enough laps use up any credit.
//! Otherwise Bellman-Ford ends with a height of at most 0 for each of them, such that no arc gains
//! less than the rise in height along it. Then no path loses more than the deepest height.

use std::collections::VecDeque;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::cycles::cycle_among;
use super::graph::{Arc, NodeId, PlayGraph};
use crate::model::number::{common_denominator, scaled};
use crate::model::{Budget, Goal, Lasso, Pace, Stake, Stop};

/// A cycle that loses, with a shortest way to it and a shortest way on to a critical node.
pub struct LosingLoop {
    pub lasso: Lasso<Arc>,
    pub exit: Vec<Arc>,
}

/// `None` proves that some credit is enough.
pub fn losing_loop(
    graph: &PlayGraph,
    goal: &Goal,
    budget: &Budget,
) -> Result<Option<LosingLoop>, Stop> {
    const REACHED: &str = "the cycle lies between a start and a critical node";
    let Some(mut cycle) = losing_cycle(graph, goal, budget)? else { return Ok(None) };
    let places: FxHashMap<NodeId, usize> = cycle.iter().map(|&(from, _)| from).zip(0..).collect();
    let starts = Vec::from_iter(0..graph.starts);
    let prefix = graph.shortest_path_to(&starts, |node| places.contains_key(&node)).expect(REACHED);
    let start_on_cycle = starts.into_iter().find(|start| places.contains_key(start));
    let entry = prefix.last().map(|arc| arc.to).or(start_on_cycle).expect(REACHED);
    cycle.rotate_left(places[&entry]);
    let exit = graph.shortest_path(&[entry], Stake::Critical).expect(REACHED);
    let cycle = cycle.into_iter().map(|(_, arc)| *arc).collect();
    Ok(Some(LosingLoop { lasso: Lasso { prefix, cycle }, exit }))
}

/// The arcs of a simple cycle that loses, each with its source.
fn losing_cycle<'a>(
    graph: &'a PlayGraph,
    goal: &Goal,
    budget: &Budget,
) -> Result<Option<Vec<(NodeId, &'a Arc)>>, Stop> {
    let gains = graph.gains(&goal.slack_rule());
    let scale = common_denominator(&gains);
    let gains: Vec<_> = gains.iter().map(|gain| scaled(gain, &scale)).collect();
    let (nodes, matters) = (graph.node_count(), graph.reaches_critical());
    let (mut heights, mut lowered_by) = (vec![IBig::ZERO; nodes], vec![None; nodes]);
    let mut queue: VecDeque<_> = graph.nodes().filter(|&node| matters[node as usize]).collect();
    let (mut is_queued, mut visits) = (matters.clone(), 0_usize);
    while let Some(from) = queue.pop_front() {
        budget.check_at(visits)?;
        is_queued[from as usize] = false;
        for arc in graph.arcs(from) {
            let to = arc.to as usize;
            let height = &heights[from as usize] + &gains[arc.weights as usize];
            if matters[to] && height < heights[to] {
                (heights[to], lowered_by[to]) = (height, Some((from, arc)));
                if !std::mem::replace(&mut is_queued[to], true) {
                    queue.push_back(arc.to);
                }
            }
        }
        // The arcs that last lowered each node form a cycle only if it loses. While they form none,
        // no height is below the weight of every simple path, so the search ends one way or the other.
        visits += 1;
        if visits.is_multiple_of(nodes)
            && let Some(cycle) = cycle_among(&lowered_by, |(from, _)| from as usize)
        {
            return Ok(Some(cycle));
        }
    }
    Ok(None)
}
