//! Critical prefix threshold games with perfect information, solved for every slack at once.
//!
//! Eve wins from a vertex exactly if her slack reaches its *need*, and she wins positionally.
//! Adam must look at the slack too: he squeezes it until a straight run to a critical vertex is
//! enough, and then makes that run.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::sync::Arc;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::Attractor;
use super::contested::Contested;
use super::discounted::Discounted;
use super::energy::Energy;
use crate::model::{
    Arena, Budget, Edge, EdgeId, Extended, IdVec, LabelId, Number, Player, Predecessors, Stop,
    VertexId,
};

/// The least slack from which Eve wins. The order is from easiest to hardest.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Need {
    pub slack: Extended,
    /// Whether she must have more than `slack`.
    pub strict: bool,
}

impl Need {
    /// How far `slack` is above this need.
    pub fn margin(&self, slack: &Number) -> Extended {
        (-self.slack.clone()).plus(slack)
    }

    pub fn is_met_by(&self, slack: &Number) -> bool {
        match &self.slack {
            Extended::Finite(least) => slack > least || (slack == least && !self.strict),
            infinite => *infinite == Extended::MinusInfinity,
        }
    }
}

/// How near Adam is to ending the play, nearest first. It falls while he follows his attack,
/// whatever Eve does, so he can always go after the most urgent of several runs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    /// He forces a fatal vertex.
    Doom { rank: u32 },
    /// The slack is low enough to head straight for a critical vertex.
    Rush { rank: u32 },
    /// He must lower the slack first. `layer` is `u32::MAX` unless he can do so for ever.
    Squeeze { layer: u32, surplus: Number, rank: (u32, u32) },
}

#[derive(Clone, Debug)]
pub struct Attack {
    pub urgency: Urgency,
    /// His move, if the vertex is his.
    pub label: Option<LabelId>,
}

enum Values {
    Sum(Energy),
    Dsum(Box<Discounted>),
}

pub struct Threshold {
    arena: Arc<Arena>,
    discount: Option<Number>,
    strict: bool,
    doomed: Attractor,
    game: Contested,
    values: Values,
    /// Where Adam can force a critical moment with slack 0 from a slack equal to the need.
    pinned: OnceCell<Attractor>,
    rush: OnceCell<IdVec<VertexId, Number>>,
}

impl Threshold {
    pub fn solve(
        arena: Arc<Arena>,
        discount: Option<&Number>,
        strict: bool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        budget.report(format!("solving a game of {} vertices", arena.vertex_count()));
        budget.check_memory(Self::bytes_for(&arena))?;
        let doomed = Attractor::to_fatal(&arena);
        let game = Contested::new(&arena, &doomed);
        budget.check()?;
        let values = match discount {
            None => Values::Sum(Energy::solve(&game, budget)?),
            Some(discount) => Values::Dsum(Discounted::solve(&game, discount, budget)?.into()),
        };
        let (pinned, rush) = (OnceCell::new(), OnceCell::new());
        Ok(Self { arena, discount: discount.cloned(), strict, doomed, game, values, pinned, rush })
    }

    /// Solves another arena with the same discount and strictness.
    pub fn solve_alike(&self, arena: Arc<Arena>, budget: &Budget) -> Result<Self, Stop> {
        Self::solve(arena, self.discount(), self.strict, budget)
    }

    pub fn discount(&self) -> Option<&Number> {
        self.discount.as_ref()
    }

    /// About the most memory that solving `arena` takes.
    pub fn bytes_for(arena: &Arena) -> usize {
        100 * arena.vertex_count() + 44 * arena.edge_count()
    }

    pub fn arena(&self) -> &Arc<Arena> {
        &self.arena
    }

    pub fn least_slack(&self, vertex: VertexId) -> Extended {
        match self.game.inner(vertex) {
            Some(inner) if self.pumps(inner) => Extended::PlusInfinity,
            Some(inner) => Extended::Finite(self.potential(inner)),
            None if self.doomed.contains(vertex) => Extended::PlusInfinity,
            None => Extended::MinusInfinity,
        }
    }

    pub fn need(&self, vertex: VertexId) -> Need {
        let strict = self.game.inner(vertex).is_some_and(|inner| self.loses_at_need(inner));
        Need { slack: self.least_slack(vertex), strict }
    }

    pub fn eve_wins(&self, vertex: VertexId, slack: &Number) -> bool {
        let Some(inner) = self.game.inner(vertex) else { return !self.doomed.contains(vertex) };
        let order = match &self.values {
            Values::Sum(_) if self.pumps(inner) => Ordering::Less,
            Values::Sum(energy) => slack.cmp(&energy.potential(inner)),
            Values::Dsum(values) => values.compare_slack(&self.game.arena, slack, inner),
        };
        order.is_gt() || (order.is_eq() && !self.loses_at_need(inner))
    }

    /// Eve's move at a vertex of hers. It wins from every slack from which anything does.
    pub fn defence(&self, vertex: VertexId) -> Option<LabelId> {
        let arena = &self.game.arena;
        let Some(inner) = self.game.inner(vertex).filter(|&inner| !arena.edges(inner).is_empty())
        else {
            let danger = |edge: &&Edge| (self.doomed.contains(edge.to), self.game.inner(edge.to));
            return self.arena.edges(vertex).iter().min_by_key(danger).map(|edge| edge.label);
        };
        let edge = match &self.values {
            Values::Sum(_) => arena.edge_ids(inner).min_by_key(|&edge| {
                let to = arena.edge(edge).to;
                (self.pumps(to), self.potential(to) - arena.weight(edge))
            }),
            Values::Dsum(_) if self.strict && !self.pinned().contains(inner) => {
                self.tight_edges(inner).find(|&edge| !self.pinned().contains(arena.edge(edge).to))
            }
            Values::Dsum(values) => values.choice(inner),
        };
        edge.map(|edge| arena.edge(edge).label)
    }

    /// Adam's plan against the most urgent of several runs, or `None` if Eve wins them all.
    pub fn most_urgent(&self, runs: &[(VertexId, Number)]) -> Option<Attack> {
        let attacks = runs.iter().filter_map(|(vertex, slack)| self.attack(*vertex, slack));
        attacks.min_by(|left, right| left.urgency.cmp(&right.urgency))
    }

    fn attack(&self, vertex: VertexId, slack: &Number) -> Option<Attack> {
        if self.eve_wins(vertex, slack) {
            return None;
        }
        let Some(inner) = self.game.inner(vertex) else {
            let urgency = Urgency::Doom { rank: self.doomed.rank(vertex) };
            return Some(Attack { urgency, label: self.doomed.advance(&self.arena, vertex) });
        };
        let arena = &self.game.arena;
        let rush = self.rush();
        if *slack < rush[inner] || (self.strict && *slack == rush[inner]) {
            let options = self.game.approaching(inner);
            let edge = options.max_by_key(|edge| self.slack_before(inner, edge, &rush[edge.to]));
            let urgency = Urgency::Rush { rank: self.game.approach_rank[inner] };
            return Some(Attack { urgency, label: edge.map(|edge| edge.label) });
        }
        let pump = match &self.values {
            Values::Sum(energy) => energy.pump(inner),
            Values::Dsum(_) => None,
        };
        let (layer, rank, edge) = match pump {
            Some(pump) => (pump.layer, pump.rank, Some(pump.edge)),
            None => {
                // With a discount, any shortfall grows by itself, so every tight edge makes progress.
                let is_short = self.discount.is_some() && !self.strict;
                let rank = |vertex| if is_short { 0 } else { self.pinned().rank(vertex) };
                let edge = self.tight_edges(inner).min_by_key(|&edge| rank(arena.edge(edge).to));
                (u32::MAX, (rank(inner), 0), edge)
            }
        };
        let label =
            edge.filter(|_| arena.owner(inner) == Player::Adam).map(|e| arena.edge(e).label);
        let surplus = slack - self.potential(inner);
        Some(Attack { urgency: Urgency::Squeeze { layer, surplus, rank }, label })
    }

    fn pumps(&self, inner: VertexId) -> bool {
        matches!(&self.values, Values::Sum(energy) if energy.pump(inner).is_some())
    }

    fn potential(&self, inner: VertexId) -> Number {
        match &self.values {
            Values::Sum(energy) => energy.potential(inner),
            Values::Dsum(values) => values.need(&self.game.arena, inner),
        }
    }

    /// Sums take only finitely many values below a bound, so their need is always attained. A
    /// discounted need may be a limit that Adam only approaches.
    fn loses_at_need(&self, inner: VertexId) -> bool {
        self.strict && (self.discount.is_none() || self.pinned().contains(inner))
    }

    /// The edges that ask exactly as much as the best one.
    fn tight_edges(&self, inner: VertexId) -> impl Iterator<Item = EdgeId> + Clone {
        let arena = &self.game.arena;
        arena.edge_ids(inner).filter(move |&edge| match &self.values {
            Values::Sum(energy) => {
                let to = arena.edge(edge).to;
                !self.pumps(to)
                    && energy.potential(to) - arena.weight(edge) == energy.potential(inner)
            }
            Values::Dsum(values) => values.compare(arena, Some(edge), values.choice(inner)).is_eq(),
        })
    }

    fn pinned(&self) -> &Attractor {
        self.pinned.get_or_init(|| {
            let arena = &self.game.arena;
            let needs_zero = |inner| match &self.values {
                Values::Sum(energy) => energy.potential(inner).is_zero(),
                Values::Dsum(values) => values.compare(arena, None, values.choice(inner)).is_ge(),
            };
            let (mut arcs, mut needed) = (Vec::new(), IdVec::<VertexId, _>::default());
            for inner in arena.vertices() {
                needed.push(if self.pumps(inner) {
                    None
                } else if arena.is_critical(inner) && needs_zero(inner) {
                    Some(0)
                } else {
                    let before = arcs.len();
                    arcs.extend(self.tight_edges(inner).map(|e| (inner.0, arena.edge(e).to.0)));
                    Attractor::options(arena.owner(inner), arcs.len() - before)
                });
            }
            let predecessors = || Predecessors::new(arena.vertex_count(), arcs.iter().copied());
            Attractor::new(arena, predecessors, |inner| needed[inner])
        })
    }

    fn rush(&self) -> &IdVec<VertexId, Number> {
        self.rush.get_or_init(|| {
            self.game
                .rush_bounds(Number::ZERO, |from, edge, after| self.slack_before(from, edge, after))
        })
    }

    /// A slack before `edge` that gives at most `after`. Long fractions are rounded down, which
    /// only makes Adam squeeze a little longer.
    fn slack_before(&self, from: VertexId, edge: &Edge, after: &Number) -> Number {
        let arena = &self.game.arena;
        let before = after - &arena.weights()[edge.weight];
        let Some(discount) = self.discount.as_ref().filter(|_| arena.vertex(from).timed) else {
            return before;
        };
        let before = before * discount;
        if before.denominator().bit_len() <= 256 {
            return before;
        }
        let grid = UBig::ONE << 128;
        Number::from_parts((before * &grid).floor(), grid)
    }
}
