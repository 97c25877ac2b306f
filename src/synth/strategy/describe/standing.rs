//! Bounds on Eve's slack in each state of a transducer, over all plays that lead there.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::extremes::{Effect, Graph};
use super::product::{Product, Round};
use crate::model::{EdgeId, Extended, IdVec, Number, StateId, VertexId, WeightId};
use crate::referee::Referee;
use crate::synth::limits::MOST_DESCRIBED_ROUNDS;

/// How Eve stands in one state.
#[derive(Clone)]
pub enum Standing {
    /// Her least and her greatest slack. The greatest is infinite if it is not known.
    Between(Extended, Extended),
    /// Her least slack against a rival at each state, or at each vertex that a hidden game may be on.
    AtLeast(BTreeMap<VertexId, Extended>),
}

/// `None` if the weights do not matter, or if the bounds take too long.
pub fn of_states(
    product: &Product,
    referee: &Referee,
    states: usize,
) -> Option<IdVec<StateId, Standing>> {
    if !referee.problem.goal.objective.has_bound() {
        return None;
    }
    let (nodes, graph) = slack_graph(product, referee)?;
    let least = graph.least(&referee.rule.start)?;
    let is_single = !referee.has_rivals() && referee.model().observations().is_none();
    let greatest = if is_single { graph.greatest(&referee.rule.start) } else { None };
    let nothing = if is_single {
        Standing::Between(Extended::PlusInfinity, Extended::MinusInfinity)
    } else {
        Standing::AtLeast(BTreeMap::new())
    };
    let mut standings = IdVec::filled(nothing, states);
    for (node, (&(pair, rival), least)) in nodes.iter().zip(least).enumerate() {
        let (state, own) = product.pairs[pair];
        match &mut standings[state] {
            Standing::Between(low, high) => {
                let greatest = greatest.as_ref().map_or(&Extended::PlusInfinity, |all| &all[node]);
                *low = least.min(low.clone());
                *high = greatest.max(high).clone();
            }
            Standing::AtLeast(bounds) => {
                let low = bounds.entry(rival.unwrap_or(own)).or_insert(Extended::PlusInfinity);
                *low = least.min(low.clone());
            }
        }
    }
    Some(standings)
}

/// The index of a pair of the product, and the state of a rival if the objective has rivals.
type Nodes = IndexSet<(usize, Option<VertexId>), FxBuildHasher>;

/// The plays of the product, each beside any one rival. `None` if they are too many.
fn slack_graph(product: &Product, referee: &Referee) -> Option<(Nodes, Graph)> {
    let (arena, initial) = (referee.arena(), referee.model().initial);
    let mut nodes = Nodes::from_iter([(0, referee.has_rivals().then_some(initial))]);
    let mut weights = IndexSet::<_, FxBuildHasher>::default();
    let mut graph = Graph { effects: Vec::new(), arcs: Vec::new() };
    let mut count = 0;
    while let Some(&(pair, rival)) = nodes.get_index(graph.arcs.len()) {
        let mut arcs = Vec::new();
        for round in &product.rounds[pair] {
            for (edges, next) in rival_rounds(referee, rival, round) {
                let taken = [round.edges, edges].map(|run| run.map(|edge| arena.edge(edge).weight));
                let (index, is_new) = weights.insert_full(taken);
                if is_new {
                    graph.effects.push(effect(referee, product.pairs[pair].1, round, taken));
                }
                arcs.push((nodes.insert_full((round.to, next)).0, index));
            }
        }
        count += arcs.len();
        if count > MOST_DESCRIBED_ROUNDS {
            return None;
        }
        graph.arcs.push(arcs);
    }
    Some((nodes, graph))
}

/// The ways in which `rival` goes on with the input of `round`, and where it gets. Without a rival
/// Eve's own edges stand in, since a rival's weights then count for nothing.
fn rival_rounds(
    referee: &Referee,
    rival: Option<VertexId>,
    round: &Round,
) -> Vec<([EdgeId; 2], Option<VertexId>)> {
    let arena = referee.arena();
    let Some(rival) = rival else { return vec![(round.edges, None)] };
    let Some(asked) = arena.edge_on(rival, arena.edge(round.edges[0]).label) else {
        return Vec::new();
    };
    let answers = arena.edge_ids(arena.edge(asked).to);
    let live = answers.filter(|&answer| referee.is_live(arena.edge(answer).to));
    live.map(|answer| ([asked, answer], Some(arena.edge(answer).to))).collect()
}

/// What `round` from the vertex `from` does, if Eve's run and the rival's take these weights.
fn effect(
    referee: &Referee,
    from: VertexId,
    round: &Round,
    [own, rival]: [[WeightId; 2]; 2],
) -> Effect {
    let (arena, weights) = (referee.arena(), referee.arena().weights());
    let sources = [from, arena.edge(round.edges[0]).to];
    let after = |mut slack: Number| {
        for (half, source) in sources.into_iter().enumerate() {
            if arena.vertex(source).timed {
                slack = referee.rule.step(&slack, &weights[own[half]], &weights[rival[half]]);
            }
        }
        slack
    };
    let gain = after(Number::ZERO);
    Effect { growth: after(Number::ONE) - &gain, gain }
}
