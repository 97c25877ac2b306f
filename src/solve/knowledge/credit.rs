//! A lower bound on the slack that Eve needs under `sum`, which can show that none is enough.
//!
//! The *margin* of a cell is its slack minus its floor. A belief is split into its least margin
//! and the *gaps* from that to the other margins. The least margin is then an energy that must
//! stay at least 0, and the gaps are the vertex of an ordinary energy game. Gaps over a cap are
//! forgotten and far beliefs are left unexplored, which only helps Eve.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::model::{
    Arena, ArenaBuilder, Budget, Edge, Extended, LabelId, Number, Player, Stake, Stop, Vertex,
    VertexId, WeightId,
};
use crate::solve::threshold::Threshold;

/// A bound on the credit only starts another search, so its beliefs have at most this many cells.
const MOST_CREDIT_CELLS: usize = 60_000;
/// The widest gaps that it tracks, in heaviest weights. A narrow cap lets those cells reach
/// further, and a wide one forgets less, so both are tried.
const CREDIT_CAPS: [u8; 2] = [1, 4];

/// A vertex of the energy game.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    /// Each vertex has a finite floor. If none is left, Eve is safe.
    Gaps(Vec<(VertexId, Number)>),
    /// The play may be on a vertex at which no slack is enough.
    Hopeless,
}

/// Where one edge takes a cell.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Successor {
    label: LabelId,
    to: VertexId,
    /// Its margin there, if the least margin was 0 before.
    margin: Extended,
}

/// Eve loses from `start` with any lower slack than this. `floor` is the solved game in which she
/// sees everything; its weights are summed.
pub fn credit_lower_bound(
    floor: &Threshold,
    start: VertexId,
    budget: &Budget,
) -> Result<Extended, Stop> {
    debug_assert!(floor.discount().is_none());
    let Extended::Finite(start_floor) = floor.least_slack(start) else {
        return Ok(floor.least_slack(start));
    };
    let heaviest = floor.arena().heaviest();
    let mut margin = Extended::MinusInfinity;
    for cap in CREDIT_CAPS {
        let game = energy_game(floor, start, &(&heaviest * Number::from(cap)), budget)?;
        let solution = Threshold::solve(Arc::new(game), None, false, budget)?;
        margin = margin.max(solution.least_slack(VertexId(0)));
    }
    Ok(margin.plus(&start_floor))
}

/// The game on the gaps of at most `cap`. Its first vertex is the belief in `start` alone.
fn energy_game(
    floor: &Threshold,
    start: VertexId,
    cap: &Number,
    budget: &Budget,
) -> Result<Arena, Stop> {
    let root = Shape::Gaps(vec![(start, Number::ZERO)]);
    let mut shapes = IndexSet::<Shape, FxBuildHasher>::from_iter([root]);
    let mut weights = IndexSet::<Number, FxBuildHasher>::default();
    let (mut game, mut cells) = (ArenaBuilder::default(), 0);
    while let Some(shape) = shapes.get_index(game.vertex_count()).cloned() {
        budget.check()?;
        let (stake, gaps) = match shape {
            Shape::Hopeless => (Stake::Fatal, Vec::new()),
            Shape::Gaps(_) if cells >= MOST_CREDIT_CELLS => (Stake::Critical, Vec::new()),
            Shape::Gaps(gaps) => (Stake::Critical, gaps),
        };
        let owner = gaps.first().map_or(Player::Adam, |&(vertex, _)| floor.arena().owner(vertex));
        game.add_vertex(Vertex { owner, stake, timed: true });
        let successors = successors(floor, &gaps);
        cells += successors.len();
        for alike in successors.chunk_by(|left, right| left.label == right.label) {
            let (least_margin, next) = split(alike, cap);
            game.add_edge(Edge {
                label: alike[0].label,
                weight: WeightId::new(weights.insert_full(least_margin).0),
                to: VertexId::new(shapes.insert_full(next).0),
            });
        }
    }
    Ok(game.finish(weights.into_iter().collect()))
}

/// The least margin for each label and target, sorted by those.
fn successors(floor: &Threshold, gaps: &[(VertexId, Number)]) -> Vec<Successor> {
    let arena = floor.arena();
    let mut successors = Vec::new();
    for (vertex, gap) in gaps {
        let slack = floor.least_slack(*vertex).finite().expect("it has a gap") + gap;
        for edge in arena.edges(*vertex) {
            let margin =
                (-floor.least_slack(edge.to)).plus(&(&slack + &arena.weights()[edge.weight]));
            successors.push(Successor { label: edge.label, to: edge.to, margin });
        }
    }
    successors.sort();
    successors.dedup_by_key(|successor| (successor.label, successor.to));
    successors
}

/// The least margin of a belief, or 0 if that is not finite; and its shape.
fn split(belief: &[Successor], cap: &Number) -> (Number, Shape) {
    let least = match belief.iter().map(|cell| &cell.margin).min() {
        Some(Extended::MinusInfinity) => return (Number::ZERO, Shape::Hopeless),
        Some(Extended::Finite(least)) => least.clone(),
        Some(Extended::PlusInfinity) | None => Number::ZERO,
    };
    let mut gaps = Vec::new();
    for cell in belief {
        if let Extended::Finite(margin) = &cell.margin {
            let gap = margin - &least;
            if gap <= *cap {
                gaps.push((cell.to, gap));
            }
        }
    }
    (least, Shape::Gaps(gaps))
}
