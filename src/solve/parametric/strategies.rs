//! The ratio of a positional strategy: the x from which it wins for Eve, or up to which for Adam.

use dashu_int::IBig;

use super::cycles::{Arc, Cycle, Graph, Paths};
use super::family::{Family, Integers};
use crate::model::{Budget, EdgeId, IdVec, Lasso, Number, Pace, Player, Stop, VertexId};
use crate::solve::threshold::Threshold;

/// The part of a game that a strategy lets a play reach. The start is node 0.
struct Plays {
    graph: Graph,
    /// For each node but the start, the arc by which it was first reached.
    reached_by: Vec<usize>,
}

/// `chosen` gives the strategy's edge at the vertices of its player. The other player's edges that
/// leave the contested part are left out: Adam's lead to where he cannot force a critical vertex,
/// and Eve's to where he can force a fatal one, whatever x is.
///
/// With a `credit`, each critical vertex gets an arc back to the start that weighs as much. A path
/// then fails exactly if it closes a negative cycle.
fn plays(
    family: &Family,
    integers: &Integers,
    credit: Option<i64>,
    chosen: impl Fn(VertexId) -> Option<EdgeId>,
    solved: &Threshold,
    budget: &Budget,
) -> Result<Plays, Stop> {
    let arena = family.arena;
    let mut node_of = IdVec::<VertexId, _>::filled(u32::MAX, arena.vertex_count());
    let (mut vertices, mut plays) =
        (vec![family.start], Plays { graph: Graph::default(), reached_by: vec![0] });
    node_of[family.start] = 0;
    while let Some(&vertex) = vertices.get(plays.graph.leaving.len()) {
        budget.check_at(plays.graph.leaving.len())?;
        let (from, arcs) = (node_of[vertex], &mut plays.graph.arcs);
        let first = arcs.len();
        let only = chosen(vertex);
        for id in arena.edge_ids(vertex).filter(|&edge| only.is_none_or(|only| only == edge)) {
            let edge = arena.edge(id);
            if !solved.is_contested(edge.to) {
                continue;
            }
            if node_of[edge.to] == u32::MAX {
                node_of[edge.to] = vertices.len() as u32;
                vertices.push(edge.to);
                plays.reached_by.push(arcs.len());
            }
            let [constant, slope] = integers.lines[edge.weight];
            arcs.push(Arc { from, to: node_of[edge.to], constant, slope, edge: id });
        }
        if let Some(constant) = credit
            && arena.is_critical(vertex)
        {
            arcs.push(Arc { from, to: 0, constant, slope: 0, edge: EdgeId::default() });
        }
        plays.graph.leaving.push(first..arcs.len());
    }
    Ok(plays)
}

/// The x at which a cycle weighs 0. Its slope must not be 0.
fn ratio(cycle: &Cycle) -> Number {
    Number::from(-cycle.constant) / Number::from(cycle.slope)
}

/// The factors that weigh an arc at `x`, multiplied by `sign` and by the denominator of `x`.
fn at(x: &Number, sign: i128) -> Result<[i128; 2], Stop> {
    let part = |part: IBig| i128::try_from(part * sign).map_err(|_| Stop::Overflow);
    Ok([part(x.denominator().clone().into())?, part(x.numerator().clone())?])
}

/// The least x from `lowest` up for which Eve's strategy in `solved`, a game that she wins, does.
pub fn eves_ratio(
    family: &Family,
    integers: &Integers,
    solved: &Threshold,
    lowest: &Number,
    budget: &Budget,
) -> Result<Number, Stop> {
    let arena = family.arena;
    let chosen = |from| match arena.owner(from) {
        Player::Adam => None,
        Player::Eve => {
            let label = solved.defence(from)?;
            arena.edge_ids(from).find(|&edge| arena.edge(edge).label == label)
        }
    };
    let Plays { graph, .. } = plays(family, integers, integers.credit, chosen, solved, budget)?;
    let (mut paths, mut x) = (Paths::new(&graph), lowest.clone());
    // A cycle that is negative here is not so at the x that was solved, so its slope is positive.
    while let Some(worst) = paths.positive_cycles(at(&x, -1)?, budget)?.iter().map(ratio).max() {
        x = worst;
    }
    Ok(x)
}

/// What Adam's pump proves.
pub struct Pumped {
    /// He wins for every x below this, and for all if it is `None`.
    pub ratio: Option<Number>,
    /// A play against Eve's best answers.
    pub lasso: Option<Lasso<EdgeId>>,
}

/// The ratio of the pump in `solved`, which must start at the start. All its cycles are negative
/// at the x that was solved, and they stay so up to the least of their ratios.
pub fn adams_ratio(
    family: &Family,
    integers: &Integers,
    solved: &Threshold,
    budget: &Budget,
) -> Result<Pumped, Stop> {
    let arena = family.arena;
    let chosen = |from| match arena.owner(from) {
        Player::Adam => solved.pump_edge(from),
        Player::Eve => None,
    };
    let plays = plays(family, integers, None, chosen, solved, budget)?;
    let mut paths = Paths::new(&plays.graph);
    // At first x is infinite, and every cycle with a slope is positive.
    let (mut best, mut factors) = (None, [0, 1]);
    while let Some(cycle) = paths.positive_cycles(factors, budget)?.into_iter().min_by_key(ratio) {
        factors = at(&ratio(&cycle), 1)?;
        best = Some(cycle);
    }
    let ratio = best.as_ref().map(ratio);
    if best.is_none() {
        best = paths.positive_cycles([-1, 0], budget)?.into_iter().next();
    }
    Ok(Pumped { ratio, lasso: best.map(|cycle| plays.lasso(cycle.arcs)) })
}

impl Plays {
    /// Enters the cycle where it is nearest to the start.
    fn lasso(&self, mut cycle: Vec<Arc>) -> Lasso<EdgeId> {
        let nearest = (0..cycle.len()).min_by_key(|&index| cycle[index].from).unwrap_or(0);
        cycle.rotate_left(nearest);
        let (mut prefix, mut node) = (Vec::new(), cycle[0].from);
        while node != 0 {
            let arc = &self.graph.arcs[self.reached_by[node as usize]];
            prefix.push(arc.edge);
            node = arc.from;
        }
        prefix.reverse();
        Lasso { prefix, cycle: cycle.iter().map(|arc| arc.edge).collect() }
    }
}
