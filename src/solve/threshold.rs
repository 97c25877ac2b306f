//! Critical prefix threshold games with perfect information, solved for every slack at once.
//!
//! Eve wins from a vertex exactly if her slack reaches its *need*, and she wins positionally.
//! Adam must look at the slack too. First he *squeezes*: he keeps the slack below the need, and
//! lowers it. Once a straight run to a critical vertex would end below 0, he *rushes*: he makes that
//! run. Where he can lower the slack without end, he *pumps*, and the need is infinite.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::sync::Arc;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::attractor::Attractor;
use super::contested::Contested;
use super::energy::Energy;
use super::limits::{WORK_PER_EDGE, WORK_PER_VERTEX};
use super::need::Need;
use super::needs::Needs;
use crate::model::{
    Arena, Budget, Edge, EdgeId, Extended, IdVec, LabelId, Number, Player, Stop, VertexId, WeightId,
};

/// The memory that solving takes for a vertex, in all its tables together.
const BYTES_PER_VERTEX: usize = 100;
/// The same for an edge: its copies in the contested and the condensed game, and its reverse.
const BYTES_PER_EDGE: usize = 44;
/// A discounted slack from which Adam may rush is rounded to half this many bits once its
/// denominator is longer. It grows with every step, so a long chain would need quadratic memory.
const LONGEST_RUSH_BITS: usize = 256;
/// A power of two. See [`Threshold::endless_attack`].
const FIRST_DETOUR: u64 = 4;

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

/// How Adam goes on from a position that he wins.
#[derive(Clone, Debug)]
pub struct Attack {
    pub urgency: Urgency,
    /// His move, if the vertex is his.
    pub label: Option<LabelId>,
}

/// What one part of Adam's strategy does at a vertex, whatever the slack is.
#[derive(Clone, Copy, Debug)]
pub enum Course {
    /// The vertex is critical, and he ends the play.
    Stop,
    Take(Edge),
    /// It is Eve's turn.
    Wait,
}

/// What a caller reads of the needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Precision {
    Exact,
    /// Only which are finite, Adam's pumps, and a defence of Eve's that wins with some slack.
    FiniteOrNot,
}

/// A solved game. Its methods take the vertices of the whole arena, unless they are named `inner`.
pub struct Threshold {
    arena: Arc<Arena>,
    discount: Option<Number>,
    strict: bool,
    /// Where Adam can force a fatal vertex.
    doomed: Attractor,
    contested: Contested,
    needs: Needs,
    /// See [`Needs::pinned`].
    pinned: OnceCell<Attractor>,
    /// Where Adam can force a critical vertex and go on pumping after it.
    revisits: OnceCell<Attractor>,
    /// See [`Contested::rush_bounds`].
    rush_bounds: OnceCell<IdVec<VertexId, Number>>,
}

impl Threshold {
    /// Solves the game in which the slack must be at least 0 at every critical vertex, or above 0
    /// if `strict`. Without a discount the weights are summed.
    pub fn solve(
        arena: Arc<Arena>,
        discount: Option<&Number>,
        strict: bool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        budget.report(format!("solving a game of {} vertices", arena.vertex_count()));
        budget.check_memory(Self::bytes_for(&arena))?;
        budget.charge(Self::work_for(&arena))?;
        let doomed = Attractor::to_fatal(&arena, budget)?;
        budget.check()?;
        let contested = Contested::new(&arena, &doomed, budget)?;
        budget.check()?;
        Ok(Self {
            needs: Needs::solve(&contested, discount, budget)?,
            arena,
            discount: discount.cloned(),
            strict,
            doomed,
            contested,
            pinned: OnceCell::new(),
            revisits: OnceCell::new(),
            rush_bounds: OnceCell::new(),
        })
    }

    /// Solves the same game with other numbers for the ids of its weights. Where the weights matter
    /// does not depend on them, so that part is kept.
    pub(super) fn reweighted(
        self,
        weights: IdVec<WeightId, Number>,
        precision: Precision,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        budget.charge(Self::work_for(&self.arena))?;
        let Self { arena, discount, strict, doomed, mut contested, needs, .. } = self;
        let earlier = match (needs, precision) {
            (Needs::Sum(energy), Precision::FiniteOrNot) => Some(energy),
            (Needs::Sum(_), Precision::Exact) | (Needs::Dsum(_), _) => None,
        };
        contested.arena = contested.arena.with_weight_table(weights.clone());
        Ok(Self {
            needs: match earlier {
                Some(earlier) => {
                    Needs::Sum(Energy::solve_from(&contested, Some(&earlier), budget)?)
                }
                None => Needs::solve(&contested, discount.as_ref(), budget)?,
            },
            arena: Arc::new(Arc::unwrap_or_clone(arena).with_weight_table(weights)),
            discount,
            strict,
            doomed,
            contested,
            pinned: OnceCell::new(),
            revisits: OnceCell::new(),
            rush_bounds: OnceCell::new(),
        })
    }

    /// Solves another arena with the same discount and strictness.
    pub fn solve_alike(&self, arena: Arc<Arena>, budget: &Budget) -> Result<Self, Stop> {
        Self::solve(arena, self.discount(), self.strict, budget)
    }

    /// `None` if the weights are summed.
    pub fn discount(&self) -> Option<&Number> {
        self.discount.as_ref()
    }

    /// About the most memory that solving `arena` takes.
    pub fn bytes_for(arena: &Arena) -> usize {
        BYTES_PER_VERTEX * arena.vertex_count() + BYTES_PER_EDGE * arena.edge_count()
    }

    /// What solving `arena` is charged.
    pub(super) fn work_for(arena: &Arena) -> usize {
        Self::work_for_size(arena.vertex_count(), arena.edge_count())
    }

    /// The least that solving a game of this size is charged.
    pub fn work_for_size(vertices: usize, edges: usize) -> usize {
        WORK_PER_VERTEX * vertices + WORK_PER_EDGE * edges
    }

    /// The game that was solved.
    pub fn arena(&self) -> &Arc<Arena> {
        &self.arena
    }

    /// The need of `vertex`, without whether it is strict.
    pub fn least_slack(&self, vertex: VertexId) -> Extended {
        match self.contested.inner(vertex) {
            Some(inner) if self.needs.is_infinite(inner) => Extended::PlusInfinity,
            Some(inner) => Extended::Finite(self.needs.potential(&self.contested.arena, inner)),
            None if self.doomed.contains(vertex) => Extended::PlusInfinity,
            None => Extended::MinusInfinity,
        }
    }

    /// The slack from which Eve wins at `vertex`.
    pub fn need(&self, vertex: VertexId) -> Need {
        let strict = self.contested.inner(vertex).is_some_and(|inner| self.loses_at_need(inner));
        Need { slack: self.least_slack(vertex), strict }
    }

    /// Whether `slack` meets the need. That is often far quicker to tell than the need itself.
    pub fn eve_wins(&self, vertex: VertexId, slack: &Number) -> bool {
        let Some(inner) = self.contested.inner(vertex) else {
            return !self.doomed.contains(vertex);
        };
        match self.needs.compare_slack(&self.contested.arena, slack, inner) {
            Ordering::Greater => true,
            Ordering::Equal => !self.loses_at_need(inner),
            Ordering::Less => false,
        }
    }

    /// Whether the weights matter at `vertex`: Adam can force a critical vertex, but no fatal one.
    pub(super) fn is_contested(&self, vertex: VertexId) -> bool {
        self.contested.inner(vertex).is_some()
    }

    /// The edge with which Adam lowers the slack for ever, at a vertex of his where he can.
    pub(super) fn pump_edge(&self, vertex: VertexId) -> Option<EdgeId> {
        let pump = self.needs.pump(self.contested.inner(vertex)?)?;
        let inner = self.contested.arena.edge(pump.edge);
        self.arena.edge_ids(vertex).find(|&id| {
            let edge = self.arena.edge(id);
            self.contested.inner(edge.to).is_some_and(|to| Edge { to, ..edge } == inner)
        })
    }

    /// Eve's move at a vertex of hers. It wins from every slack from which anything does.
    pub fn defence(&self, vertex: VertexId) -> Option<LabelId> {
        let arena = &self.contested.arena;
        if let Some(inner) = self.contested.inner(vertex)
            && !arena.edges(inner).is_empty()
        {
            return self.contested_defence(inner).map(|edge| arena.edge(edge).label);
        }
        // She leaves the contested part if she can, and keeps out of where Adam forces a fatal vertex.
        let danger = |edge: &&Edge| (self.doomed.contains(edge.to), self.contested.inner(edge.to));
        self.arena.edges(vertex).iter().min_by_key(danger).map(|edge| edge.label)
    }

    fn contested_defence(&self, inner: VertexId) -> Option<EdgeId> {
        let arena = &self.contested.arena;
        if self.strict && !self.loses_at_need(inner) {
            // Exactly the need is enough here, but only while she does not get pinned.
            let mut tight = self.needs.tight_edges(arena, inner);
            return tight.find(|&edge| !self.pinned().contains(arena.edge(edge).to));
        }
        self.needs.cheapest_edge(arena, inner)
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
        let Some(inner) = self.contested.inner(vertex) else {
            let urgency = Urgency::Doom { rank: self.doomed.rank(vertex) };
            return Some(Attack { urgency, label: self.doomed.advance(&self.arena, vertex) });
        };
        let bound = &self.rush_bounds()[inner];
        if slack < bound || (self.strict && slack == bound) {
            Some(self.rush(inner))
        } else {
            Some(self.squeeze(inner, slack))
        }
    }

    /// Adam's plan for lowering the slack below every bound, `steps` steps into the play. `None` if
    /// the need is finite.
    ///
    /// He never leaves the vertices of infinite need. Time is cut into blocks, each long enough to
    /// force a critical one among them where he can. He does so in the blocks 4, 8, 16 and so on,
    /// and pumps in all others. Those detours are ever rarer, so the slack still falls for ever.
    pub fn endless_attack(&self, vertex: VertexId, slack: &Number, steps: u64) -> Option<Attack> {
        let Some(inner) = self.contested.inner(vertex) else { return self.attack(vertex, slack) };
        if !self.needs.is_infinite(inner) {
            return None;
        }
        let (arena, mut attack) = (&self.contested.arena, self.squeeze(inner, slack));
        if attack.label.is_some() && !arena.is_critical(inner) {
            let revisits = self.revisits.get_or_init(|| self.needs.revisits(arena));
            let deepest = revisits.order.last().and_then(|&last| revisits.depth(last));
            let block = steps / (deepest.unwrap_or(0) as u64 + 1);
            if revisits.contains(inner) && block >= FIRST_DETOUR && block.is_power_of_two() {
                attack.label = revisits.advance(arena, inner);
            }
        }
        Some(attack)
    }

    fn rush(&self, inner: VertexId) -> Attack {
        let bounds = self.rush_bounds();
        let options = self.contested.approaching(inner);
        let edge = options.max_by_key(|edge| self.slack_before(inner, edge, &bounds[edge.to]));
        let urgency = Urgency::Rush { rank: self.contested.approach_rank[inner] };
        Attack { urgency, label: edge.map(|edge| edge.label) }
    }

    fn squeeze(&self, inner: VertexId, slack: &Number) -> Attack {
        let arena = &self.contested.arena;
        let (layer, rank) = match self.needs.pump(inner) {
            Some(pump) => (pump.layer, pump.rank),
            None => (u32::MAX, (self.tight_rank(inner), 0)),
        };
        let label = match arena.owner(inner) {
            Player::Adam => self.squeezing_edge(inner).map(|edge| arena.edge(edge).label),
            Player::Eve => None,
        };
        let surplus = slack - self.needs.potential(arena, inner);
        Attack { urgency: Urgency::Squeeze { layer, surplus, rank }, label }
    }

    fn squeezing_edge(&self, inner: VertexId) -> Option<EdgeId> {
        if let Some(pump) = self.needs.pump(inner) {
            return Some(pump.edge);
        }
        let arena = &self.contested.arena;
        self.needs
            .tight_edges(arena, inner)
            .min_by_key(|&edge| self.tight_rank(arena.edge(edge).to))
    }

    /// Whether Adam can lower the slack for ever from `vertex`, and then force a critical one.
    pub fn is_pumped(&self, vertex: VertexId) -> bool {
        self.contested.inner(vertex).is_some_and(|inner| self.needs.is_infinite(inner))
    }

    /// The need of `vertex` up to `tolerance`, or its potential if it is pumped. The slack minus
    /// that never rises while Adam squeezes. `None` where the weights do not matter.
    pub fn potential_within(&self, vertex: VertexId, tolerance: &Number) -> Option<Number> {
        let inner = self.contested.inner(vertex)?;
        Some(self.needs.potential_within(&self.contested.arena, inner, tolerance))
    }

    /// How Adam squeezes a slack that does not meet the need. `None` where the weights do not matter.
    pub fn squeezing_course(&self, vertex: VertexId) -> Option<Course> {
        let (arena, inner) = (&self.contested.arena, self.contested.inner(vertex)?);
        if !self.needs.is_infinite(inner) && self.needs.is_critical_at_zero(arena, inner) {
            return Some(Course::Stop);
        }
        self.course(vertex, || Some(arena.edge(self.squeezing_edge(inner)?)))
    }

    /// How Adam forces a critical vertex. `None` where the weights do not matter.
    pub fn rushing_course(&self, vertex: VertexId) -> Option<Course> {
        let inner = self.contested.inner(vertex)?;
        if self.arena.is_critical(vertex) {
            return Some(Course::Stop);
        }
        self.course(vertex, || self.contested.approaching(inner).next().copied())
    }

    /// The course of a play that goes on. `inner_edge` is Adam's move, if `vertex` is his.
    fn course(&self, vertex: VertexId, inner_edge: impl Fn() -> Option<Edge>) -> Option<Course> {
        if self.arena.owner(vertex) == Player::Eve {
            return Some(Course::Wait);
        }
        let Edge { label, weight, to } = inner_edge()?;
        let is_it = |edge: &&Edge| {
            (edge.label, edge.weight, self.contested.inner(edge.to)) == (label, weight, Some(to))
        };
        self.arena.edges(vertex).iter().find(is_it).copied().map(Course::Take)
    }

    /// What Adam lowers along the tight edges. With a discount a shortfall grows by itself, so
    /// unless he must also win without one, every tight edge makes progress.
    fn tight_rank(&self, inner: VertexId) -> u32 {
        if self.discount.is_some() && !self.strict { 0 } else { self.pinned().rank(inner) }
    }

    /// Sums take only finitely many values below a bound, so their need is always attained. A
    /// discounted need may be a limit that Adam only approaches.
    fn loses_at_need(&self, inner: VertexId) -> bool {
        self.strict && (self.discount.is_none() || self.pinned().contains(inner))
    }

    fn pinned(&self) -> &Attractor {
        self.pinned.get_or_init(|| self.needs.pinned(&self.contested.arena))
    }

    fn rush_bounds(&self) -> &IdVec<VertexId, Number> {
        let before = |from, edge: &Edge, after: &Number| self.slack_before(from, edge, after);
        self.rush_bounds.get_or_init(|| self.contested.rush_bounds(Number::ZERO, before))
    }

    /// A slack before `edge` that gives at most `after`. Long fractions are rounded down, which
    /// only makes Adam squeeze a little longer.
    fn slack_before(&self, inner: VertexId, edge: &Edge, after: &Number) -> Number {
        let arena = &self.contested.arena;
        let mut before = after - &arena.weights()[edge.weight];
        if let Some(discount) = &self.discount
            && arena.vertex(inner).timed
        {
            before *= discount;
            if before.denominator().bit_len() > LONGEST_RUSH_BITS {
                let grid = UBig::ONE << (LONGEST_RUSH_BITS / 2);
                before = Number::from_parts((before * &grid).floor(), grid);
            }
        }
        before
    }
}
