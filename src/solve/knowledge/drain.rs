//! A lower bound on the slack that Eve needs under `sum`, which can show that none is enough.
//!
//! A belief is split into its least margin over the floor and the gaps of the other vertices. The
//! least margin is then an energy, and the gaps are the vertex of an ordinary energy game. Gaps
//! over a cap are forgotten and far beliefs are left unexplored, which only helps Eve.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::model::{
    ArenaBuilder, Budget, Edge, Extended, Number, Player, Stake, Stop, Vertex, VertexId, WeightId,
};
use crate::solve::Threshold;

/// The vertices of all explored beliefs together.
const MOST_CELLS: usize = 60_000;
/// In multiples of the heaviest weight.
const CAPS: [u8; 2] = [1, 4];

type Gaps = Vec<(VertexId, Number)>;

pub fn least_credit(floor: &Threshold, start: VertexId, budget: &Budget) -> Result<Extended, Stop> {
    let Extended::Finite(seeing) = floor.least_slack(start) else {
        return Ok(floor.least_slack(start));
    };
    let heaviest = floor.arena().heaviest();
    let bounds =
        CAPS.into_iter().map(|cap| credit(floor, start, &(&heaviest * Number::from(cap)), budget));
    let best = bounds.collect::<Result<Vec<_>, _>>()?.into_iter().max();
    Ok(best.unwrap_or(Extended::MinusInfinity).plus(&seeing))
}

fn credit(
    floor: &Threshold,
    start: VertexId,
    cap: &Number,
    budget: &Budget,
) -> Result<Extended, Stop> {
    let arena = floor.arena();
    // `None` is the belief in which some vertex needs infinitely much.
    let mut beliefs =
        IndexSet::<Option<Gaps>, FxBuildHasher>::from_iter([Some(vec![(start, Number::ZERO)])]);
    let mut weights = IndexSet::<Number, FxBuildHasher>::default();
    let (mut game, mut cells) = (ArenaBuilder::default(), 0);
    while let Some(belief) = beliefs.get_index(game.vertex_count()).cloned() {
        budget.check()?;
        let stake = if belief.is_some() { Stake::Critical } else { Stake::Fatal };
        let gaps = belief.filter(|_| cells < MOST_CELLS).unwrap_or_default();
        let owner = gaps.first().map_or(Player::Adam, |&(vertex, _)| arena.owner(vertex));
        game.add_vertex(Vertex { owner, stake, timed: true });
        let mut steps = Vec::new();
        for (vertex, gap) in &gaps {
            let slack = floor.least_slack(*vertex).plus(gap).finite().cloned().unwrap_or_default();
            let margin = |edge: &Edge| {
                (-floor.least_slack(edge.to)).plus(&(&slack + &arena.weights()[edge.weight]))
            };
            steps.extend(
                arena.edges(*vertex).iter().map(|edge| (edge.label, edge.to, margin(edge))),
            );
        }
        steps.sort();
        steps.dedup_by_key(|&mut (label, to, _)| (label, to));
        cells += steps.len();
        for group in steps.chunk_by(|a, b| a.0 == b.0) {
            let least =
                group.iter().map(|(.., margin)| margin).min().unwrap_or(&Extended::PlusInfinity);
            let change = least.finite().cloned().unwrap_or_default();
            let gaps =
                group.iter().filter_map(|(_, to, margin)| Some((*to, margin.finite()? - &change)));
            let next = (*least != Extended::MinusInfinity)
                .then(|| gaps.filter(|(_, gap)| gap <= cap).collect());
            let (to, weight) = (beliefs.insert_full(next).0, weights.insert_full(change).0);
            game.add_edge(Edge {
                label: group[0].0,
                weight: WeightId::new(weight),
                to: VertexId::new(to),
            });
        }
    }
    let game = Arc::new(game.finish(weights.into_iter().collect()));
    Ok(Threshold::solve(game, None, false, budget)?.least_slack(VertexId(0)))
}
